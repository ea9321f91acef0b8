import { Emitter } from './emitter';

/** The first and the last index. */
export type Span = readonly [number, number];

/** Elements by their place in the table of the slice on show. A vector is one column. */
export interface Block {
  rows: Span;
  columns: Span;
}

/** A component, and perhaps some of its elements. */
export interface Selection {
  name: string;
  block?: Block;
}

export function cellAt(row: number, column = 0): Block {
  return { rows: [row, row], columns: [column, column] };
}

/** The part of a block that lies in a table, which may have shrunk since it was chosen. */
export function clip({ rows, columns }: Block, height: number, width: number): Block | undefined {
  return rows[0] < height && columns[0] < width
    ? {
        rows: [rows[0], Math.min(rows[1], height - 1)],
        columns: [columns[0], Math.min(columns[1], width - 1)]
      }
    : undefined;
}

export function sizeOf([first, last]: Span): number {
  return last - first + 1;
}

/** Evenly spaced indices with both ends, for marking a span that may be huge. */
export function spread(span: Span, most: number): number[] {
  const count = Math.min(sizeOf(span), most);
  return Array.from(
    { length: count },
    (_, i) => span[0] + Math.round((i * (span[1] - span[0])) / (count - 1) || 0)
  );
}

/** What is selected in a figure and the tables beside it. */
export class SelectionModel {
  readonly changed = new Emitter();
  private selection: Selection | undefined;

  get current(): Selection | undefined {
    return this.selection;
  }

  select(selection: Selection | undefined): void {
    if (JSON.stringify(selection) !== JSON.stringify(this.selection)) {
      this.selection = selection;
      this.changed.emit();
    }
  }
}
