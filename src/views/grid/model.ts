import { BasicSelectionModel, DataModel, type SelectionModel } from '@lumino/datagrid';
import type { Block, Span } from '../../core/data/selection';
import type { SliceTable } from '../../core/transform/slice';

/** A sheet for Lumino's grid. Cells are formatted only when they show. */
export class ValuesModel extends DataModel {
  /** `seen` hears the length of each text, so that the columns can grow to hold it. */
  constructor(
    public sheet: SliceTable,
    private readonly seen: (characters: number) => void
  ) {
    super();
  }

  /** The grid keeps its scroll position and selection if the shape is the same. */
  replace(sheet: SliceTable): void {
    const { rows, columns } = this.sheet.plane;
    this.sheet = sheet;
    if (rows === sheet.plane.rows && columns === sheet.plane.columns) {
      const all = { row: 0, column: 0, rowSpan: rows, columnSpan: columns };
      this.emitChanged({ type: 'cells-changed', region: 'body', ...all });
    } else {
      this.emitChanged({ type: 'model-reset' });
    }
  }

  rowCount(region: DataModel.RowRegion): number {
    return region === 'body' ? this.sheet.plane.rows : 1;
  }

  columnCount(region: DataModel.ColumnRegion): number {
    return region === 'body' ? this.sheet.plane.columns : 1;
  }

  data(region: DataModel.CellRegion, row: number, column: number): string {
    const { shape, values, role, extent } = this.sheet.snapshot;
    switch (region) {
      case 'row-header':
        return String(row);
      case 'column-header':
        return shape.length < 2
          ? 'value'
          : role && shape[1] === 2 && !extent
            ? (role === 'map' ? ['key', 'value'] : 'xy')[column]
            : String(column);
      case 'corner-header':
        return '';
      default: {
        const text = this.sheet.text(row, column) ?? (values.data ? '·' : '…');
        this.seen(text.length);
        return text;
      }
    }
  }
}

/** One block at a time, since that is what a chart marks and what TSV can hold. */
export class BlockSelection extends BasicSelectionModel {
  get block(): Block | undefined {
    const chosen = this.currentSelection();
    const span = (a: number, b: number): Span => [Math.min(a, b), Math.max(a, b)];
    return chosen
      ? { rows: span(chosen.r1, chosen.r2), columns: span(chosen.c1, chosen.c2) }
      : undefined;
  }

  set block(block: Block | undefined) {
    if (block) {
      const [[r1, r2], [c1, c2]] = [block.rows, block.columns];
      this.select({ r1, r2, c1, c2, cursorRow: r1, cursorColumn: c1, clear: 'all' });
    } else {
      this.clear();
    }
  }

  override select(args: SelectionModel.SelectArgs): void {
    super.select({ ...args, clear: 'all' });
  }
}
