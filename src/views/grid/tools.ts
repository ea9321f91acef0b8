import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { isComplex } from '../../core/data/dtype';
import type { Snapshot } from '../../core/data/snapshot';
import { GRID_PARTS, type GridOptions } from '../../core/plots/grid';
import { element } from '../chart/overlay';

export interface GridActions {
  goTo(index: string): void;
  nextNonFinite(): void;
  copy(): void;
  change(options: Partial<GridOptions>): void;
}

/** The controls above a table. They wrap in a narrow panel. */
export class GridTools extends Widget {
  private readonly index = element('input', 'cellField', this.node);
  private readonly part = element('select', 'cellField', this.node);
  private readonly next: HTMLButtonElement;
  private readonly colored: HTMLButtonElement;

  constructor(trans: TranslationBundle, actions: GridActions) {
    super();
    this.addClass('jp-CppScope-gridTools');
    const { index, part } = this;
    index.placeholder = index.ariaLabel = trans.__('Go to index');
    index.title = trans.__('Type an index, such as 3 or 3, 4, and press Enter');
    index.onkeydown = ({ key }) => void (key === 'Enter' && actions.goTo(index.value));
    part.title = part.ariaLabel = trans.__('Complex part');
    GRID_PARTS.forEach(name => part.add(new Option(trans.__(name), name)));
    part.onchange = () => actions.change({ part: part.value as GridOptions['part'] });
    const button = (textContent: string, title: string, onclick: () => void) =>
      Object.assign(element('button', 'link', this.node), { textContent, title, onclick });
    this.next = button(
      trans.__('Next non-finite'),
      trans.__('Go to the next NaN or infinity'),
      actions.nextNonFinite
    );
    this.colored = button(trans.__('Colour'), trans.__('Colour the cells by value'), () =>
      actions.change({ colored: this.colored.ariaPressed !== 'true' })
    );
    button(trans.__('Copy'), trans.__('Copy the selection, or all, as TSV'), actions.copy);
  }

  present({ dtype }: Snapshot, { part, colored }: GridOptions): void {
    this.part.hidden = !isComplex(dtype);
    this.part.value = part;
    this.next.hidden = !isComplex(dtype) && !dtype.startsWith('float');
    this.colored.ariaPressed = String(colored);
  }
}
