import { contrastColor } from '../../draw/colors';
import type { Color, Mark, Pixels } from '../../draw/marks';
import type { Scale } from '../../draw/scale';
import { SMALL_FONT_SIZE, textWidth } from '../../draw/text';
import type { Viewport } from './drawing';

/** The least size of a cell with a number, which also bounds how many there are. */
const [MIN_WIDTH, MIN_HEIGHT] = [24, 15];
const DIGITS = [5, 4, 3];

/** The cells whose middles are in view, with the pixels of those, if cells are large enough. */
function cellsIn(scale: Scale, count: number, least: number) {
  const size = scale.length / (scale.range[1] - scale.range[0]);
  const first = Math.max(0, Math.ceil(scale.range[0]));
  const last = size < least ? -1 : Math.min(count - 1, Math.floor(scale.range[1]));
  const cells = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => ({
    index: first + i,
    at: scale.pixel(first + i)
  }));
  return { size, cells };
}

/** The number of each cell of an image, with as many digits as all have room for. */
export function cellNumbers(
  { x, y }: Viewport,
  [rows, columns]: readonly [number, number],
  { width, height, rgba }: Pixels,
  format: (row: number, column: number, digits: number) => string
): Mark[] {
  const [down, across] = [cellsIn(y, rows, MIN_HEIGHT), cellsIn(x, columns, MIN_WIDTH)];
  const cells = down.cells.flatMap(row => across.cells.map(column => ({ row, column })));
  const textOf = ({ row, column }: (typeof cells)[number], digits: number) =>
    format(row.index, column.index, digits);
  const digits = DIGITS.find(count =>
    cells.every(cell => textWidth(textOf(cell, count), SMALL_FONT_SIZE) <= across.size - 3)
  );
  const marks = new Map<Color, Extract<Mark, { kind: 'text' }>>();
  for (const cell of digits ? cells : []) {
    const [text, left, top] = [textOf(cell, digits!), cell.column.at, cell.row.at];
    // A number that is cut off at the edge could be misread, so it is left out.
    if (
      2 * Math.min(left, x.length - left) >= textWidth(text, SMALL_FONT_SIZE) &&
      2 * Math.min(top, y.length - top) >= SMALL_FONT_SIZE
    ) {
      const pixel =
        Math.floor((top / y.length) * height) * width + Math.floor((left / x.length) * width);
      const color = contrastColor(rgba.subarray(4 * pixel, 4 * pixel + 4));
      if (!marks.has(color)) {
        marks.set(color, { kind: 'text', points: [], texts: [], size: SMALL_FONT_SIZE, color });
      }
      marks.get(color)!.points.push(left, top);
      marks.get(color)!.texts.push(text);
    }
  }
  return [...marks.values()];
}
