import { extentOf, type Extent, type Range } from '../../data/range';
import { hasCoordinates, type Snapshot } from '../../data/snapshot';
import { Scale } from '../../draw/scale';
import type { Limits } from '../../figure/axis';
import type { PlotOptions } from '../../figure/document';
import type { Controls } from './controls';
import type { Drawing, Viewport } from './drawing';
import type { Frame } from './type';

/** These options override a matrix's own `extent`. */
export type ExtentOptions = { xExtent: Limits | null; yExtent: Limits | null };

export const EXTENT_DEFAULTS: ExtentOptions = { xExtent: null, yExtent: null };

export const EXTENT_CONTROLS: Controls<ExtentOptions> = {
  xExtent: {
    kind: 'range',
    label: 'X extent',
    hint: 'The x of the first and the last column.',
    applies: outline => !hasCoordinates(outline)
  },
  yExtent: {
    kind: 'range',
    label: 'Y extent',
    hint: 'The y of the first and the last row.',
    applies: outline => !hasCoordinates(outline)
  }
};

/** Where a matrix lies. A function stays where it was sampled, whatever the options say. */
export function extentFor(
  { extent, role, shape }: Snapshot,
  { xExtent, yExtent }: Partial<ExtentOptions>
): Snapshot['extent'] {
  if (hasCoordinates({ role }) || !(xExtent || yExtent)) {
    return extent;
  }
  const [rows, columns] = shape.slice(-2).map(count => Math.max(1, count - 1));
  // An end that is left out keeps the size that the matrix had.
  const ends = (given: Limits | null | undefined, [from, to]: Range): Range => {
    const [first, last] = given ?? [null, null];
    const start = first ?? (last !== null && last <= from ? last - (to - from) : from);
    return [start, last ?? start + (to - from)];
  };
  return { x: ends(xExtent, extent?.x ?? [0, columns]), y: ends(yExtent, extent?.y ?? [0, rows]) };
}

/**
 * Coordinates rise upwards, and a matrix that has only its row numbers keeps the frame's direction.
 * The option `origin` overrules both.
 */
export function placedFrame(frame: Frame, snapshot: Snapshot, options: PlotOptions = {}): Frame {
  const { role, shape } = snapshot;
  const extent = extentFor(snapshot, options);
  const byRow =
    !extent ||
    (!hasCoordinates({ role }) && extent.y[0] === 0 && extent.y[1] === shape[shape.length - 2] - 1);
  const y = byRow ? frame.y : { ...frame.y, whole: false, reversed: false };
  const { origin = 'auto' } = options;
  return {
    ...frame,
    x: extent ? { ...frame.x, whole: false } : frame.x,
    y: origin === 'auto' ? y : { ...y, reversed: origin === 'top' }
  };
}

function along([first, last]: Range, count: number) {
  const step = (last - first) / Math.max(1, count - 1);
  const index = (value: number) => (value - first) / step;
  const value = (at: number) => (at === count - 1 && at ? last : first + at * step);
  return {
    extent: ({ min, max }: Extent) => extentOf([value(min), value(max)]),
    indices: ({ range, kind, length, flipped }: Scale) =>
      new Scale([index(range[0]), index(range[1])], kind, length, flipped)
  };
}

/** Moves a drawing of a matrix from its indices to its extent. */
export function placed(drawing: Drawing, snapshot: Snapshot, options: PlotOptions = {}): Drawing {
  const extent = extentFor(snapshot, options);
  const [rows, columns] = snapshot.shape.slice(-2);
  // A 3-D drawing already has its coordinates.
  if (!extent || !rows || !columns || drawing.solid) {
    return drawing;
  }
  const [x, y] = [along(extent.x, columns), along(extent.y, rows)];
  const inCells = (view: Viewport) => ({ ...view, x: x.indices(view.x), y: y.indices(view.y) });
  return {
    ...drawing,
    x: x.extent(drawing.x),
    y: y.extent(drawing.y),
    marks: view => drawing.marks(inCells(view)),
    locate: drawing.locate && ((view, block) => drawing.locate!(inCells(view), block)),
    read: (view, atX, atY) => drawing.read?.(inCells(view), atX, atY)
  };
}
