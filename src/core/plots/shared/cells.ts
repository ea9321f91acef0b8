/** The geometry of a matrix whose cells are centred on their indices. */
import { clamp, extentOf } from '../../data/range';
import { clip, type Block, type Span } from '../../data/selection';
import { boxBetween } from '../../draw/box';
import type { Scale } from '../../draw/scale';
import type { Plane } from '../../transform/slice';
import { aspectOf } from './common';
import type { Drawing, Highlight, Reading, Viewport } from './drawing';
import { spanText } from './overview';

const AXIS = { whole: true, linear: true, padding: 0, wheel: true };

export const CELL_AXES = { x: AXIS, y: { ...AXIS, reversed: true } };

export function cellLayout(plane: Plane): Pick<Drawing, 'x' | 'y' | 'aspect' | 'locate'> {
  const { rows, columns } = plane;
  return {
    x: extentOf([-0.5, columns - 0.5]),
    y: extentOf([-0.5, rows - 0.5]),
    aspect: aspectOf(rows, columns),
    locate: (view, block) => locateCells(view, block, rows, columns)
  };
}

/** Reads out the block of this size that is under the pointer. `i` and `j` count blocks. */
export function blockReader(
  { rows, columns, subscript }: Plane,
  [height, width]: Iterable<number>,
  describe: (place: string, i: number, j: number) => Pick<Reading, 'text' | 'block'>
): Drawing['read'] {
  return (view, x, y) => {
    const [row, column] = [Math.round(view.y.value(y ?? NaN)), Math.round(view.x.value(x))];
    if (!(row >= 0 && row < rows && column >= 0 && column < columns)) {
      return undefined;
    }
    const [i, j] = [Math.floor(row / height), Math.floor(column / width)];
    const [top, left] = [i * height, j * width];
    const [bottom, right] = [Math.min(rows, top + height), Math.min(columns, left + width)];
    const across = [left, right].map(at => view.x.pixel(at - 0.5));
    const down = [top, bottom].map(at => view.y.pixel(at - 0.5));
    const place = subscript(spanText(top, bottom), spanText(left, right));
    return { ...describe(place, i, j), distance: 0, box: boxBetween(across, down) };
  };
}

/** The outline of a selected block. */
export function locateCells(
  view: Viewport,
  block: Block,
  rows: number,
  columns: number
): Highlight {
  const inside = clip(block, rows, columns);
  if (!inside) {
    return {};
  }
  const box = boxBetween(edges(view.x, inside.columns), edges(view.y, inside.rows));
  return { boxes: [box.x, box.y, box.width, box.height] };
}

/** An edge that is out of view stays just outside, where the canvas is still exact. */
function edges(scale: Scale, [first, last]: Span): number[] {
  return [first - 0.5, last + 0.5].map(at => clamp(scale.pixel(at), -8, scale.length + 8));
}
