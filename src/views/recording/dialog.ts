import { Dialog, showDialog } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import { recordingOf, type Mark, type Recording } from '../../core/session/marks';

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class RecordingForm extends Widget implements Dialog.IBodyWidget<Recording> {
  private readonly every = element('input', { type: 'number', min: '1', required: true });
  private readonly stop = element('input', { type: 'checkbox' });
  private readonly names: HTMLInputElement;
  private readonly problem = element('output', {});

  constructor(mark: Mark, plotted: readonly string[], trans: TranslationBundle) {
    super();
    this.addClass('jp-CppScope-recordingForm');
    this.every.valueAsNumber = mark.every;
    this.stop.checked = mark.stopOnNonFinite;
    this.names = element('input', {
      type: 'text',
      value: mark.expressions.join('; '),
      placeholder: 'u; step; m[:, 3]',
      spellcheck: false
    });
    const summary = plotted.length
      ? trans.__('Each recorded hit takes a snapshot of %1.', plotted.join('; '))
      : trans.__('Nothing is plotted yet. Name what to record, or plot it later.');
    this.node.append(
      element('p', {}, summary),
      element(
        'label',
        {},
        trans.__('Also record (locals too; semicolons between names)'),
        this.names
      ),
      element('label', {}, trans.__('Record every Nth hit'), this.every),
      element('label', {}, this.stop, trans.__('Stop when a value first holds a NaN or infinity')),
      this.problem
    );
  }

  handleEvent(): void {
    try {
      this.getValue();
      this.problem.value = '';
    } catch (error) {
      this.problem.value = messageOf(error);
    }
    this.names.setCustomValidity(this.problem.value);
  }

  getValue(): Recording {
    return recordingOf({
      every: this.every.valueAsNumber,
      stopOnNonFinite: this.stop.checked,
      expressions: this.names.value.split(';').filter(name => name.trim())
    });
  }

  /** The dialog enables its button by the inputs' validity while it captures the event. */
  protected override onAfterAttach(): void {
    document.addEventListener('input', this, true);
  }

  protected override onBeforeDetach(): void {
    document.removeEventListener('input', this, true);
  }
}

/** Null if the user cancels. */
export async function askForRecording(
  mark: Mark,
  plotted: readonly string[],
  trans: TranslationBundle
): Promise<Recording | null> {
  const { value } = await showDialog({
    title: trans.__('Record at line %1', mark.line),
    body: new RecordingForm(mark, plotted, trans),
    focusNodeSelector: plotted.length ? '[type=number]' : '[type=text]',
    buttons: [Dialog.cancelButton(), Dialog.okButton({ label: trans.__('Record') })]
  });
  return value;
}
