import { Numbers, summarize } from '../../math/numbers';
import { tracePath } from '../../math/path';
import { fit, valueAt, type Extent } from '../../math/range';
import { Scale } from '../../math/scale';
import { finish } from '../../math/task';
import { thinPath } from '../../math/thin-path';
import type { Arrays } from '../../snapshot';
import { grouped } from '../common';
import { asCurve, columnsOf, drawBounds, drawPoints, pathOf } from '../points';
import type { Reducer } from '../type';
import { roughly } from './common';

/** An index, an x and a y. */
const POINT_BYTES = 20;
/** With fewer columns than this, the runs that were merged would show. */
const LEAST_COLUMNS = 500;
const MOST_CELLS = 1024;

/**
 * Keeps the points that shape the curve. Where no few points do, joining some would draw chords
 * that are not there, so it keeps the cells of a grid that the curve passes through.
 */
export const curveReducer: Reducer = {
  reduce({ dtype, values }, _, bytes): Arrays {
    const pairs = Numbers.of(dtype, values.data!);
    const [xs, ys] = columnsOf(pairs);
    const { extent } = finish(summarize(xs));
    const most = bytes / POINT_BYTES;
    for (let columns = most / 8; columns >= Math.min(LEAST_COLUMNS, most / 8); columns /= 3) {
      const kept = thinPath(xs, ys, extent, Math.max(1, columns), most);
      if (kept) {
        const points = Float64Array.from(kept.flatMap(index => [xs.at(index), ys.at(index)]));
        return { indices: Int32Array.from(kept), points };
      }
      if (columns < 1) {
        break;
      }
    }
    return cellsOf(pairs, [extent, finish(summarize(ys)).extent], bytes);
  },
  holds: (_, __, { indices, points, grid, runs }) =>
    points
      ? points.length === 2 * indices?.length
      : grid?.length === 5 && grid.every(Number.isFinite) && grid[4] > 0 && runs?.length % 4 === 0,
  *prepare(snapshot, _, { indices, points, grid, runs }) {
    if (points) {
      const describe = (i: number) =>
        `[${indices[i]}] ≈ (${roughly(points[2 * i])}, ${roughly(points[2 * i + 1])}), overview`;
      const note = `overview: ${grouped(indices.length)} of ${grouped(snapshot.shape[0])} points, with the extremes`;
      return asCurve(snapshot, yield* drawPoints(Numbers.of('float64', points), describe), note);
    }
    const corners = (far: number) =>
      new Float64Array(runs.length / 2).map((_, i) => {
        const [run, axis] = [4 * (i >> 1), i % 2];
        const cell = runs[run + axis] + far * runs[run + 2 + axis];
        return valueAt([grid[2 * axis], grid[2 * axis + 1]], 'linear', cell / grid[4]);
      });
    const note = `overview: the cells of a ${grid[4]}×${grid[4]} grid that the curve passes through`;
    return asCurve(snapshot, yield* drawBounds(corners(0), corners(1)), note);
  }
};

/** `runs` has the column, row, width and height of each run of cells. */
function cellsOf(pairs: Numbers, extents: Extent[], bytes: number): Arrays {
  const path = finish(pathOf(pairs));
  const ranges = extents.map(extent => fit(extent, 'linear'));
  for (let side = MOST_CELLS; ; side /= 2) {
    const [x, y] = ranges.map(range => new Scale(range, 'linear', side));
    const runs = Int32Array.from(tracePath(path, { x, y, ratio: 1 }, 0).boxes);
    if (runs.byteLength <= bytes || side <= 8) {
      return { grid: Float64Array.of(...ranges.flat(), side), runs };
    }
  }
}
