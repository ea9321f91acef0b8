import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { element } from '../chart/overlay';

/** "Show values", and the choice of the plot whose table shows. */
export class ValuesSwitch extends Widget {
  private readonly chooser = element('select', 'cellField', this.node);
  private readonly button = element('button', 'link', this.node);
  /** It shows with the next `offer`. */
  open = false;

  constructor(
    private readonly trans: TranslationBundle,
    changed: () => void
  ) {
    super();
    this.addClass('jp-CppScope-valuesSwitch');
    this.node.dataset.lmSuppressShortcuts = 'true';
    this.chooser.ariaLabel = trans.__('Plot whose values show');
    this.chooser.onchange = changed;
    this.button.onclick = () => {
      this.open = !this.open;
      changed();
    };
  }

  /** Returns the name whose table is wanted: `preferred` if it is among them, or the last choice. */
  offer(names: readonly string[], preferred?: string): string | undefined {
    const { chooser, button, trans, open } = this;
    const chosen =
      [preferred, chooser.value].find(name => name && names.includes(name)) ?? names[0];
    if (JSON.stringify([...chooser.options].map(({ value }) => value)) !== JSON.stringify(names)) {
      chooser.replaceChildren(...names.map(name => new Option(name, name)));
    }
    chooser.value = chosen;
    chooser.hidden = !open || names.length < 2;
    button.textContent = open ? trans.__('Hide values') : trans.__('Show values');
    this.setHidden(names.length === 0);
    return open ? chosen : undefined;
  }
}
