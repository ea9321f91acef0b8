import type { Range } from '../math/range';
import { Scale } from '../math/scale';
import type { Snapshot } from '../snapshot';
import type { Drawing, Frame, Viewport } from './type';

/** Coordinates rise upwards. A matrix that has only its row numbers keeps row 0 on top. */
export function placedFrame(frame: Frame, { extent, role, shape }: Snapshot): Frame {
  const byRow = !role && extent?.y[0] === 0 && extent.y[1] === shape[shape.length - 2] - 1;
  return {
    ...frame,
    x: { ...frame.x, whole: false },
    y: byRow ? frame.y : { ...frame.y, whole: false, reversed: false }
  };
}

function along([first, last]: Range, count: number) {
  const step = (last - first) / Math.max(1, count - 1);
  const index = (value: number) => (value - first) / step;
  const [min, max] = [first - step / 2, first + (count - 0.5) * step];
  return {
    extent: { min, max, positive: min > 0 ? min : Infinity },
    indices: ({ range, kind, length, flipped }: Scale) =>
      new Scale([index(range[0]), index(range[1])], kind, length, flipped)
  };
}

/** Moves a drawing of a matrix's cells from their indices to the snapshot's `extent`. */
export function placed(drawing: Drawing, { extent, shape }: Snapshot): Drawing {
  const [rows, columns] = shape.slice(-2);
  if (!extent || !rows || !columns) {
    return drawing;
  }
  const [x, y] = [along(extent.x, columns), along(extent.y, rows)];
  const inCells = (view: Viewport) => ({ ...view, x: x.indices(view.x), y: y.indices(view.y) });
  return {
    ...drawing,
    x: x.extent,
    y: y.extent,
    marks: view => drawing.marks(inCells(view)),
    locate: drawing.locate && ((view, block) => drawing.locate!(inCells(view), block)),
    read: (view, atX, atY) => drawing.read?.(inCells(view), atX, atY)
  };
}
