import { Dialog, showDialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { dataFormats } from '../../core/formats/arrays';
import type { Component, Instant } from '../../core/session/components/component';
import { DEFAULT_SCALE, MAX_SCALE, MIN_SCALE } from '../../core/session/export/request';
import { instantOf, revisionAt } from '../../core/session/history/timeline';
import { labelOf } from '../timeline/label';

export interface Question {
  trans: TranslationBundle;
  /** The notebook's path without its extension. The suggested path starts from it. */
  stem: string;
  extension: string;
  /** Whether all revisions are wanted, rather than the one at `position`. */
  history: boolean;
  position?: Instant;
  components: readonly Component[];
  size: { width: number; height: number };
  /** The answer that led to no file. The form starts from it. */
  earlier?: Answer;
}

export interface Answer {
  /** Those of `cppscope:export`. */
  args: { path: string; scale?: number; name?: string; revision?: number | string };
  /** The text of the fields for the path and the scale. */
  typed: { path: string; scale: string };
  /** Why no file can be written. */
  problem?: string;
}

class ExportForm extends Widget implements Dialog.IBodyWidget<Answer> {
  private readonly path = document.createElement('input');
  private readonly scale = document.createElement('input');
  private readonly name = document.createElement('select');
  private readonly revision = document.createElement('select');
  private listed: { component: Component; dropped: number } | undefined;

  constructor(private readonly question: Question) {
    super();
    const { trans, stem, extension } = question;
    this.addClass('jp-CppScope-exportForm');
    this.path.value = stem + (extension === '.json' ? '.figure.json' : extension);
    this.addField(trans.__('File, from the workspace’s root'), this.path);
    if (extension === '.png') {
      this.addScale();
    } else if (extension in dataFormats) {
      this.addComponent();
    }
    if (question.earlier) {
      this.resume(question.earlier);
    }
  }

  getValue(): Answer {
    const { extension } = this.question;
    const typed = this.path.value.trim();
    const revision = this.revision.value;
    // The program may have run on, and each snapshot that was dropped renumbers the rest.
    const lost = this.listed ? this.listed.component.dropped - this.listed.dropped : 0;
    const args = {
      path: !typed || typed.toLowerCase().endsWith(extension) ? typed : typed + extension,
      scale: extension === '.png' ? this.scale.valueAsNumber : undefined,
      name: this.name.value || undefined,
      revision: /^\d/.test(revision) ? Number(revision) - lost : revision || undefined
    };
    const fields = { path: this.path.value, scale: this.scale.value };
    return { args, typed: fields, problem: this.problemOf(args) };
  }

  /** The command's own messages speak of its arguments, which this form does not show. */
  private problemOf({ path, name, revision }: Answer['args']): string | undefined {
    const { trans, extension } = this.question;
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    if (path.length - folder.length <= extension.length) {
      return trans.__('Enter a name for the file, such as %1.', `${folder}plot${extension}`);
    }
    return typeof revision === 'number' && revision < 0
      ? trans.__('That revision of %1 has left the history meanwhile. Choose another.', name)
      : undefined;
  }

  private resume({ args: { name, revision = '' }, typed, problem }: Answer): void {
    const choose = (select: HTMLSelectElement, value?: string): void => {
      if ([...select.options].some(option => option.value === value)) {
        select.value = value!;
        select.dispatchEvent(new Event('change'));
      }
    };
    choose(this.name, name);
    choose(this.revision, `${revision}`);
    this.path.value = typed.path;
    this.scale.value = typed.scale;
    this.scale.dispatchEvent(new Event('input'));
    if (problem) {
      this.node.append(
        Object.assign(document.createElement('div'), { role: 'alert', textContent: problem })
      );
    }
  }

  private addField(text: string, control: HTMLElement): void {
    const label = this.node.appendChild(document.createElement('label'));
    label.append(text, control);
    control.ariaLabel = text;
  }

  private addScale(): void {
    const { trans, size } = this.question;
    const limits = { min: MIN_SCALE, max: MAX_SCALE, step: 'any', value: DEFAULT_SCALE };
    this.addField(trans.__('Scale'), Object.assign(this.scale, { type: 'number' }, limits));
    const pixels = this.node.appendChild(document.createElement('output'));
    const show = (): void => {
      const sides = [size.width, size.height].map(n => Math.round(n * this.scale.valueAsNumber));
      pixels.value = sides[0] > 0 ? trans.__('%1 × %2 pixels', ...sides) : '';
    };
    this.scale.oninput = show;
    show();
  }

  private addComponent(): void {
    const { trans, stem, extension, history, position, components } = this.question;
    components.forEach(({ name }) => this.name.add(new Option(name, name)));
    this.addField(trans.__('Component'), this.name);
    this.addField(trans.__('Revision'), this.revision);
    let suggested = this.path.value;
    const follow = (): void => {
      const component = components[this.name.selectedIndex];
      if (!component) {
        return;
      }
      const { name, snapshots, dropped } = component;
      const { length } = snapshots;
      this.revision.replaceChildren(new Option(trans.__('Newest'), ''));
      if ((length > 1 || history) && extension === '.npy') {
        this.revision.add(new Option(trans.__('All %1, stacked', length), 'all'));
      }
      for (let i = length - 2; i >= 0; i--) {
        const number = i ? `${i}` : trans.__('0, the oldest kept');
        const label = labelOf(instantOf(component, i).origin, trans);
        this.revision.add(new Option(trans.__('%1: %2', number, label), `${i}`));
      }
      const shown = revisionAt(component, position);
      this.revision.value = history ? 'all' : shown >= 0 && shown < length - 1 ? `${shown}` : '';
      this.listed = { component, dropped };
      if (this.path.value === suggested) {
        const word = name.match(/[\p{L}\p{N}_]+/gu)?.join('-') ?? 'values';
        this.path.value = suggested = `${stem}-${word.slice(0, 60)}${extension}`;
      }
    };
    this.name.onchange = follow;
    follow();
  }
}

/** Null if the user cancels. */
export async function askForExport(question: Question): Promise<Answer | null> {
  const { trans, extension } = question;
  const { value } = await showDialog({
    title: trans.__('Export as %1', extension.slice(1).toUpperCase()),
    body: new ExportForm(question),
    focusNodeSelector: 'input',
    buttons: [Dialog.cancelButton(), Dialog.okButton({ label: trans.__('Export') })]
  });
  return value;
}

export async function askToOverwrite(path: string, trans: TranslationBundle): Promise<boolean> {
  const { button } = await showDialog({
    title: trans.__('Overwrite the file?'),
    body: trans.__('%1 already exists.', path),
    buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: trans.__('Overwrite') })],
    defaultButton: 0
  });
  return button.accept;
}
