import { Numbers, summarize } from '../math/numbers';
import { nearestPoint, tracePath, type Path } from '../math/path';
import { Pyramid } from '../math/pyramid';
import { clamp, union } from '../math/range';
import type { Scale } from '../math/scale';
import type { Task } from '../math/task';
import type { Snapshot } from '../snapshot';
import { nonFinite } from './common';
import type { Drawing } from './type';

export type Sketch = Omit<Drawing, 'keys' | 'notes'>;

/** The x and the y of pairs. */
export function columnsOf(pairs: Numbers): Numbers[] {
  return [0, 1].map(column => pairs.slice(column, pairs.length / 2, 2));
}

export function* pathOf(pairs: Numbers): Task<Path> {
  const [xs, ys] = columnsOf(pairs);
  return { x: yield* Pyramid.build(xs), y: yield* Pyramid.build(ys) };
}

/** Pairs of x and y, joined in their order. */
export function* drawPoints(pairs: Numbers, describe: (index: number) => string): Task<Sketch> {
  const path = yield* pathOf(pairs);
  return {
    x: (yield* summarize(path.x.numbers)).extent,
    y: (yield* summarize(path.y.numbers)).extent,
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
      return { text: describe(index), distance, box: { x, y, width: 0, height: 0 } };
    }
  };
}

const LEAST_BOX = 1.25;

/** Boxes that hold points whose order is not known, from pairs of their low and high corners. */
export function* drawBounds(lows: Float64Array, highs: Float64Array): Task<Sketch> {
  const extents = [];
  for (const corners of [lows, highs]) {
    for (const column of columnsOf(Numbers.of('float64', corners))) {
      extents.push((yield* summarize(column)).extent);
    }
  }
  const span = (scale: Scale, at: number) => {
    const [a, b] = [lows[at], highs[at]].map(end => clamp(scale.pixel(end), -4, scale.length + 4));
    const size = Math.max(LEAST_BOX, Math.abs(b - a));
    return [(a + b - size) / 2, size];
  };
  return {
    x: union([extents[0], extents[2]]),
    y: union([extents[1], extents[3]]),
    marks: ({ x, y }) => {
      const boxes: number[] = [];
      for (let at = 0; at < lows.length; at += 2) {
        if (x.holds(highs[at]) && y.holds(highs[at + 1])) {
          const [[left, width], [top, height]] = [span(x, at), span(y, at + 1)];
          boxes.push(left, top, width, height);
        }
      }
      return [{ kind: 'boxes', boxes, color: 0, opacity: 1 }];
    }
  };
}

/** Adds what every drawing of a curve says. */
export function asCurve(snapshot: Snapshot, sketch: Sketch, ...notes: string[]): Drawing {
  const { yRange } = snapshot;
  const holes = nonFinite(snapshot);
  return {
    ...sketch,
    y: yRange ? { ...sketch.y, min: yRange[0], max: yRange[1] } : sketch.y,
    keys: [{ suffix: '', colors: [0] }],
    notes: [
      ...notes,
      ...(holes ? [`${holes}, left as gaps`] : []),
      ...(yRange ? ['the largest values are out of view'] : [])
    ]
  };
}
