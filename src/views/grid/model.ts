import { DataModel } from '@lumino/datagrid';
import { formatValue } from '../../core/format';
import { planeOf, type Plane } from '../../core/plots/common';
import type { Snapshot } from '../../core/snapshot';

/** A snapshot as a table. A vector is one column. Cells are formatted only when they show. */
export class ValuesModel extends DataModel {
  plane: Plane;

  constructor(
    private snapshot: Snapshot,
    slice: readonly number[]
  ) {
    super();
    this.plane = tableOf(snapshot, slice);
  }

  /** The grid keeps its scroll position and selection if the shape is the same. */
  replace(snapshot: Snapshot, slice: readonly number[]): void {
    const { rows, columns } = this.plane;
    this.snapshot = snapshot;
    this.plane = tableOf(snapshot, slice);
    if (rows === this.plane.rows && columns === this.plane.columns) {
      const all = { row: 0, column: 0, rowSpan: rows, columnSpan: columns };
      this.emitChanged({ type: 'cells-changed', region: 'body', ...all });
    } else {
      this.emitChanged({ type: 'model-reset' });
    }
  }

  rowCount(region: DataModel.RowRegion): number {
    return region === 'body' ? this.plane.rows : 1;
  }

  columnCount(region: DataModel.ColumnRegion): number {
    return region === 'body' ? this.plane.columns : 1;
  }

  data(region: DataModel.CellRegion, row: number, column: number): string {
    const { dtype, shape, values } = this.snapshot;
    switch (region) {
      case 'row-header':
        return String(row);
      case 'column-header':
        return shape.length < 2 ? 'value' : String(column);
      case 'corner-header':
        return '';
      default: {
        const index = this.plane.offset + row * this.plane.columns + column;
        return values.data ? formatValue(dtype, values.data, index) : '…';
      }
    }
  }
}

function tableOf({ shape }: Snapshot, slice: readonly number[]): Plane {
  return planeOf(shape.length === 1 ? [shape[0], 1] : shape, slice);
}
