import { Clipboard } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Panel, Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import { formatShape, grouped } from '../../core/data/number-format';
import { cellAt, sizeOf, type Block, type SelectionModel } from '../../core/data/selection';
import type { FigurePart } from '../../core/edit/compose';
import { grid, type GridOptions } from '../../core/plots/grid';
import { nonFinite } from '../../core/plots/shared/common';
import { changedCells } from '../../core/transform/difference';
import { SliceTable, type Address } from '../../core/transform/slice';
import { runInSlices } from '../time-slicing';
import { ValuesTable } from './table';
import { tintFor } from './tint';
import { GridTools } from './tools';

export interface GridHost {
  trans: TranslationBundle;
  selection: SelectionModel;
  /** Asks for other options. They take effect when the owner presents them. */
  change(name: string, options: Partial<GridOptions>): void;
}

/** A component's exact values, in a table that draws only the cells in view. */
export class GridView extends Panel {
  private readonly caption = new Widget();
  private readonly message = new Widget();
  private readonly tools: GridTools;
  private readonly table: ValuesTable;
  private unlisten: (() => void)[] = [];
  /** The same cells of the snapshot that it is compared with. */
  private earlier: SliceTable | undefined;
  private shown = '';

  constructor(
    private readonly host: GridHost,
    private part: FigurePart
  ) {
    super();
    const { trans, selection } = host;
    this.addClass('jp-CppScope-grid');
    // Keys belong to the table, not to the notebook's command mode.
    this.node.dataset.lmSuppressShortcuts = 'true';
    this.caption.addClass('jp-CppScope-gridCaption');
    this.message.addClass('jp-CppScope-gridMessage');
    this.message.node.ariaLive = 'polite';
    this.tools = new GridTools(trans, {
      goTo: index => this.attempt(() => this.visit(this.table.sheet.find(index))),
      nextNonFinite: () => this.attempt(() => this.nextNonFinite()),
      copy: () => this.attempt(() => this.copy()),
      change: options => host.change(this.part.name, options)
    });
    this.table = new ValuesTable(new SliceTable(part.snapshot));
    this.table.selected.on(block => selection.select(block && { name: this.part.name, block }));
    this.table.copyRequested.on(() => this.attempt(() => this.copy()));
    this.disposed.connect(selection.changed.on(() => this.follow()));
    this.disposed.connect(() => this.unlisten.forEach(remove => remove()));
    [this.caption, this.tools, this.table, this.message].forEach(w => this.addWidget(w));
  }

  present(part: FigurePart, colorMap: string): void {
    const { snapshot, baseline } = part;
    const options = { ...grid.defaults, ...part.options };
    const shown = JSON.stringify([
      part.name,
      options,
      colorMap,
      part.history?.limits?.color,
      !!snapshot.values.data,
      !!baseline?.values.data
    ]);
    const changed =
      shown !== this.shown || snapshot !== this.part.snapshot || baseline !== this.part.baseline;
    [this.part, this.shown] = [part, shown];
    if (changed) {
      const paired = baseline?.values.data && snapshot.values.data;
      this.earlier = paired && new SliceTable(baseline, options.slice, options.part);
      this.fill(new SliceTable(snapshot, options.slice, options.part), options.colored && colorMap);
      this.unlisten.forEach(remove => remove());
      this.unlisten = [snapshot, baseline].flatMap(
        one => one?.values.changed.on(() => this.present(this.part, colorMap)) ?? []
      );
      this.tools.present(snapshot, options);
    }
    const { trans } = this.host;
    this.caption.node.textContent = this.caption.node.title = [
      part.live ? part.name : trans.__('%1 (not live)', part.name),
      `${snapshot.dtype}, ${formatShape(snapshot.shape)}`,
      ...(snapshot.values.reduced
        ? [trans.__('only an overview is stored; plot a slice to see values')]
        : this.table.sheet.notes),
      nonFinite(snapshot),
      this.earlier && trans.__('changed cells are marked'),
      ...snapshot.notes
    ]
      .filter(Boolean)
      .join(' · ');
  }

  protected override onResize(message: Widget.ResizeMessage): void {
    super.onResize(message);
    this.table.fit();
  }

  private fill(sheet: SliceTable, colorMap: string | false): void {
    const { table } = this;
    table.sheet = sheet;
    const changed = this.earlier && changedCells(this.earlier, sheet);
    table.decorate(changed);
    const { numbers } = sheet;
    if (colorMap && numbers) {
      const wanted = () => table.sheet === sheet && !this.isDisposed;
      void runInSlices(tintFor(numbers, colorMap, this.part.history?.limits?.color), wanted).then(
        tint => wanted() && table.decorate(changed, tint)
      );
    }
    this.follow();
  }

  private follow(): void {
    const { current } = this.host.selection;
    this.table.mark(current?.name === this.part.name ? current.block : undefined);
    const { block } = this.table;
    this.say(block ? this.describe(block) : '');
  }

  /** The cells are on a canvas, so this is also what a screen reader gets. */
  private describe({ rows, columns }: Block): string {
    const { sheet } = this.table;
    const { shape, values } = sheet.snapshot;
    const [down, across] = [rows, columns].map(([a, b]) => (a < b ? `${a}:${b + 1}` : `${a}`));
    const subscript = shape.length > 1 ? sheet.plane.subscript(down, across) : `[${down}]`;
    const count = sizeOf(rows) * sizeOf(columns);
    const { earlier, host } = this;
    if (count > 1) {
      return host.trans.__('%1, %2 values', subscript, grouped(count));
    }
    const [row, column] = [rows[0], columns[0]];
    const text = `${subscript} = ${sheet.text(row, column) ?? (values.data ? '0' : '…')}`;
    return earlier && changedCells(earlier, sheet)(row, column)
      ? host.trans.__('%1, was %2', text, earlier.text(row, column) ?? '0')
      : text;
  }

  private visit({ slice, row, column }: Address): void {
    const { name } = this.part;
    if (slice.length) {
      this.host.change(name, { slice });
    }
    // Anew, so that the table scrolls back to a cell that is selected already.
    this.host.selection.select(undefined);
    this.host.selection.select({ name, block: cellAt(row, column) });
  }

  private async nextNonFinite(): Promise<void> {
    const { sheet, block } = this.table;
    const wanted = () => this.table.sheet === sheet && !this.isDisposed;
    const after = block && { row: block.rows[0], column: block.columns[0] };
    const found = await runInSlices(sheet.nextNonFinite(after), wanted);
    if (found) {
      this.visit(found);
    } else if (wanted()) {
      this.say(this.host.trans.__('All values are finite.'));
    }
  }

  private copy(): void {
    const { sheet, block } = this.table;
    const { rows, columns } = sheet.plane;
    const chosen = block ?? { rows: [0, rows - 1], columns: [0, columns - 1] };
    Clipboard.copyToSystem(sheet.copy(chosen));
    const count = sizeOf(chosen.rows) * sizeOf(chosen.columns);
    this.say(this.host.trans._n('Copied %2 value.', 'Copied %2 values.', count, grouped(count)));
  }

  private attempt(action: () => void | Promise<void>): void {
    (async () => action())().catch(error => this.say(messageOf(error), true));
  }

  private say(text: string, problem = false): void {
    this.message.node.textContent = this.message.node.title = text;
    this.message.toggleClass('jp-mod-problem', problem);
  }
}
