import { elementCount } from '../data/dtype';
import { formatBrief, formatShape } from '../data/number-format';
import type { Snapshot } from '../data/snapshot';
import { FONT_SIZE, textWidth, truncate } from '../draw/text';
import type { Theme } from '../draw/theme';
import type { PlotOptions } from '../figure/document';
import type { GridOptions } from '../plots/grid';
import { SliceTable } from '../transform/slice';
import { PADDING } from './rect/margins';
import type { Decorations, Label } from './scene';

/** A value that a picture shows as numbers. */
export interface Table {
  name: string;
  snapshot: Snapshot;
  options?: PlotOptions;
}

const ROW = 19;
const GAP = 14;
const MAX_COLUMNS = 24;

/** The first rows and columns that fit, from (0, 0), under a caption that says which they are. */
export function layOutTable(
  { name, snapshot, options }: Table,
  width: number,
  maxRows: number,
  theme: Theme
): Decorations & { height: number } {
  const { shape, notes } = snapshot;
  const { slice, part } = (options ?? {}) as Partial<GridOptions>;
  const sheet = new SliceTable(snapshot, slice, part);
  const { plane } = sheet;
  const rows = elementCount(shape) ? Math.min(plane.rows, maxRows) : 0;
  const down = (text: (row: number) => string) =>
    Array.from({ length: rows }, (_, row) => text(row));
  const labels: Label[] = [];
  const write = (text: string, x: number, line: number, align: Label['align'], color: string) =>
    labels.push({ text, x, y: 4 + (line + 0.5) * ROW, align, size: FONT_SIZE, color });
  const writeLine = (text: string, line: number, color: string) =>
    write(truncate(text, width - 2 * PADDING), PADDING, line, 'left', color);

  let [x, columns] = [PADDING, 0];
  for (let column = -1; rows && column < Math.min(plane.columns, MAX_COLUMNS); column++) {
    const cell = (row: number) => sheet.text(row, column, formatBrief) ?? '';
    const texts =
      column < 0
        ? ['', ...down(String)]
        : [shape.length > 1 ? `${column}` : 'value', ...down(cell)];
    const right = x + Math.max(...texts.map(text => textWidth(text))) + (column < 0 ? 0 : GAP);
    if (column > 0 && right > width - PADDING) {
      break;
    }
    texts.forEach((text, i) =>
      write(text, right, i + 1, 'right', i && column >= 0 ? theme.text : theme.mutedText)
    );
    [x, columns] = [right, column + 1];
  }
  writeLine(`${name}  (${formatShape(shape)})`, 0, theme.text);
  const shown = formatShape(shape.length > 1 ? [rows, columns] : [rows]);
  const cut =
    rows && (rows < plane.rows || columns < plane.columns) ? [`showing the first ${shown}`] : [];
  const footer = [...cut, ...sheet.notes, ...notes];
  const lines = rows ? rows + 2 : 1;
  footer.forEach((note, i) => writeLine(note, lines + i, theme.mutedText));
  const swatches = Array.from({ length: lines - 1 }, (_, i) => ({
    box: { x: PADDING, y: 4 + (i + 2) * ROW, width: x + 4 - PADDING, height: 1 },
    colors: [i ? theme.gridLine : theme.axis]
  }));
  return { labels, swatches, legend: [], height: (lines + footer.length) * ROW + 12 };
}
