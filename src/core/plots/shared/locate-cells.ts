import { clamp } from '../../data/range';
import { clip, type Block, type Span } from '../../data/selection';
import type { Scale } from '../../draw/scale';
import type { Highlight, Viewport } from './drawing';

/** The outline of a block of a matrix whose cells are centred on their indices. */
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
  const [[x, width], [y, height]] = [along(view.x, inside.columns), along(view.y, inside.rows)];
  return { boxes: [x, y, width, height] };
}

/** An edge that is out of view stays just outside, where the canvas is still exact. */
function along(scale: Scale, [first, last]: Span): [number, number] {
  const [a, b] = [first - 0.5, last + 0.5].map(at => clamp(scale.pixel(at), -8, scale.length + 8));
  return [Math.min(a, b), Math.abs(b - a)];
}
