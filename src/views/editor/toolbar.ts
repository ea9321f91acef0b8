import type { TranslationBundle } from '@jupyterlab/translation';
import type { LabIcon } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import type { ItemKind } from '../../core/figure/items';
import { element } from '../chart/overlay';
import type { Editor } from './editor';
import { deleteIcon, itemIcons, layersIcon, propertiesIcon } from './icons';
import { chooseImage } from './images';
import { kindNames } from './names';

/** The drawing tools, which wrap in a narrow panel, and a line on how to use the chosen one. */
export class AnnotateBar extends Widget {
  private readonly tools = new Map<ItemKind, HTMLButtonElement>();
  private readonly buttons: Record<'properties' | 'remove', HTMLButtonElement>;
  private readonly hint: HTMLElement;

  constructor(
    private readonly trans: TranslationBundle,
    private readonly editor: () => Editor,
    showLayers: () => void
  ) {
    super();
    this.addClass('jp-CppScope-annotate');
    this.node.role = 'toolbar';
    this.node.ariaLabel = trans.__('Annotate');
    for (const [kind, name] of Object.entries(kindNames(trans)) as [ItemKind, string][]) {
      this.tools.set(
        kind,
        this.addButton(itemIcons[kind], name, () => this.choose(kind))
      );
    }
    this.buttons = {
      properties: this.addButton(propertiesIcon, trans.__('Item Properties'), () =>
        editor().showProperties(editor().selected[0])
      ),
      remove: this.addButton(deleteIcon, trans.__('Delete Items'), () => editor().remove())
    };
    this.addButton(layersIcon, trans.__('Layers'), showLayers);
    this.hint = element('span', 'annotateHint', this.node);
    this.hide();
  }

  present(): void {
    const { trans } = this;
    const { tool, selected, chart } = this.editor();
    for (const [kind, button] of this.tools) {
      button.ariaPressed = String(kind === tool);
      button.disabled = !chart.figure?.plots.length;
    }
    this.buttons.properties.disabled = selected.length !== 1;
    this.buttons.remove.disabled = selected.length === 0;
    const hints: Partial<Record<ItemKind, string>> = {
      text: trans.__('Click, then type.'),
      tracer: trans.__('Click a series or a curve.')
    };
    this.hint.textContent = tool ? (hints[tool] ?? trans.__('Drag to draw.')) : '';
  }

  private choose(kind: ItemKind): void {
    const editor = this.editor();
    editor.tool = kind === editor.tool || kind === 'image' ? undefined : kind;
    if (kind === 'image') {
      chooseImage(file => void editor.addImage(file));
    }
  }

  private addButton(icon: LabIcon, title: string, run: () => void): HTMLButtonElement {
    const button = element('button', 'iconButton', this.node);
    icon.element({ container: button, tag: 'span' });
    button.title = button.ariaLabel = title;
    button.onclick = () => {
      // So that Escape, Delete and a paste reach the chart.
      this.editor().chart.node.focus();
      run();
    };
    return button;
  }
}
