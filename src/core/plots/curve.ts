import { formatValue } from '../format';
import { Numbers, summarize } from '../math/numbers';
import { nearestPoint, tracePath } from '../math/path';
import { Pyramid } from '../math/pyramid';
import { clamp, extentOf, union } from '../math/range';
import type { Scale } from '../math/scale';
import type { Task } from '../math/task';
import type { Overview, Snapshot } from '../snapshot';
import { blank, denseRank, EMPTY, nonFinite, OVERVIEW, WAITING } from './common';
import type { Drawing, PlotType } from './type';

export const curve: PlotType = {
  id: 'curve',
  label: 'Curve',
  session: 'curve',
  defaults: {},
  accepts: outline => !!outline.role && denseRank(outline) === 2 && outline.shape[1] === 2,
  chart: {
    frame: {
      id: 'plane',
      shared: true,
      x: { padding: 0.02, wheel: true },
      y: { padding: 0.05, wheel: true }
    },
    prepare
  }
};

const KEYS = [{ suffix: '', colors: [0] }];
const LEAST_BOX = 1.5;

function* prepare(snapshot: Snapshot): Task<Drawing> {
  const { dtype, shape, yRange } = snapshot;
  const { data, overview } = snapshot.values;
  const holes = nonFinite(snapshot);
  const notes = holes ? [`${holes}, left as gaps`] : [];
  if (!shape[0]) {
    return blank(EMPTY);
  }
  if (!data) {
    // A block that spans both columns mixes x with y.
    return overview?.block[1] === 1
      ? { ...(yield* drawBlocks(overview)), keys: KEYS, notes: [OVERVIEW, ...notes] }
      : blank(WAITING);
  }
  const [xs, ys] = [0, 1].map(column => Numbers.of(dtype, data).slice(column, shape[0], 2));
  const path = { x: yield* Pyramid.build(xs), y: yield* Pyramid.build(ys) };
  const { extent } = yield* summarize(ys);
  return {
    x: (yield* summarize(xs)).extent,
    y: yRange ? { ...extent, min: yRange[0], max: yRange[1] } : extent,
    keys: KEYS,
    notes: yRange ? [...notes, 'the largest values are out of view'] : notes,
    marks: view => {
      const { points, dots, boxes } = tracePath(path, view);
      return [
        { kind: 'path', points, color: 0, width: points.length > 8000 ? 1 / view.ratio : 1.6 },
        { kind: 'dots', points: dots, color: 0, radius: 2.75 },
        { kind: 'boxes', boxes, color: 0, opacity: 1 }
      ];
    },
    read: (view, atX, atY) => {
      const found = atY === undefined ? undefined : nearestPoint(path, view, atX, atY);
      if (!found) {
        return undefined;
      }
      const { index, distance, x, y } = found;
      const point = [0, 1].map(column => formatValue(dtype, data, 2 * index + column)).join(', ');
      return { text: `[${index}] = (${point})`, distance, box: { x, y, width: 0, height: 0 } };
    }
  };
}

/** The box around each block of points. Their order within it is not known, so none is drawn. */
function* drawBlocks({ min, max, shape }: Overview): Task<Pick<Drawing, 'x' | 'y' | 'marks'>> {
  const extents = [];
  for (const column of [0, 1]) {
    const [lows, highs] = [min, max].map(ends =>
      Numbers.of('float64', ends).slice(column, shape[0], 2)
    );
    extents.push(union([(yield* summarize(lows)).extent, (yield* summarize(highs)).extent]));
  }
  const span = (scale: Scale, at: number) => {
    const ends = extentOf(
      [min[at], max[at]].map(end => clamp(scale.pixel(end), -4, scale.length + 4))
    );
    const size = Math.max(LEAST_BOX, ends.max - ends.min);
    return [(ends.min + ends.max - size) / 2, size];
  };
  return {
    x: extents[0],
    y: extents[1],
    marks: ({ x, y }) => {
      const boxes: number[] = [];
      for (let at = 0; at < min.length; at += 2) {
        if (x.holds(max[at]) && y.holds(max[at + 1])) {
          const [[left, width], [top, height]] = [span(x, at), span(y, at + 1)];
          boxes.push(left, top, width, height);
        }
      }
      return [{ kind: 'boxes', boxes, color: 0, opacity: 1 }];
    }
  };
}
