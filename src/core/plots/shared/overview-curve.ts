import { grouped } from '../../data/number-format';
import { summarize } from '../../data/numbers';
import { fit, valueAt, type Extent } from '../../data/range';
import type { Arrays, Snapshot } from '../../data/snapshot';
import { finish, type Task } from '../../data/task';
import { decimatePath } from '../../draw/lines/decimate';
import { tracePath } from '../../draw/lines/path';
import { PointMask } from '../../draw/raster/point-mask';
import { Scale } from '../../draw/scale';
import { roughly } from './overview';
import { plainPairs, pointCount, type Pairs } from './pairs';
import { drawBounds, drawPoints, pathOf, type Style, type UnlabelledDrawing } from './points';
import { colorOf } from './style';

/** An index, an x and a y. */
const POINT_BYTES = 20;
/** With fewer columns than this, the runs that were merged would show. */
const LEAST_COLUMNS = 500;
const MOST_CELLS = 1024;
/** The limit on runs of cells, each of which is a box to paint in every frame. */
const MOST_RUNS = 50_000;

/**
 * Keeps the points that give a line its shape. If that takes too many, joining fewer would draw
 * segments that do not exist, so it keeps the grid cells that the line or the points cover.
 */
export function reducePoints(pairs: Pairs, joined: boolean, bytes: number): Arrays {
  const { xs, ys } = pairs;
  const most = bytes / POINT_BYTES;
  const keep = (kept: Int32Array) => ({
    indices: kept.map(pairs.indexOf),
    points: new Float64Array(2 * kept.length).map((_, i) => (i % 2 ? ys : xs).at(kept[i >> 1]))
  });
  if (xs.length <= most) {
    return keep(new Int32Array(xs.length).map((_, i) => i));
  }
  const { extent } = finish(summarize(xs));
  const least = Math.min(LEAST_COLUMNS, most / 8);
  for (let columns = most / 8; joined && columns >= least; columns /= 3) {
    const kept = decimatePath(xs, ys, extent, Math.max(1, columns), most);
    if (kept) {
      return keep(Int32Array.from(kept));
    }
    if (columns < 1) {
      break;
    }
  }
  return cellsOf(pairs, joined, [extent, finish(summarize(ys)).extent], bytes);
}

/** `runs` has the column, row, width and height of each run of cells. */
function cellsOf(pairs: Pairs, joined: boolean, extents: Extent[], bytes: number): Arrays {
  const path = finish(pathOf(pairs));
  const ranges = extents.map(extent => fit(extent, 'linear'));
  const [x, y] = ranges.map(range => new Scale(range, 'linear', MOST_CELLS));
  const plane = { x, y, ratio: 1 };
  let boxes = joined
    ? tracePath(path, plane, 'none', 0).boxes
    : new PointMask(path, plane, 0).boxes(1);
  let side = MOST_CELLS;
  for (; boxes.length > Math.min(bytes / 4, 4 * MOST_RUNS) && side > 8; side /= 2) {
    boxes = halve(boxes, side);
  }
  return { grid: Float64Array.of(...ranges.flat(), side), runs: Int32Array.from(boxes) };
}

/** The runs of a grid with half as many cells a side. The greatest values lie in cell `side`. */
function halve(runs: readonly number[], side: number): number[] {
  const rows = side / 2 + 2;
  const cells = new Uint8Array(rows * rows);
  for (let i = 0; i < runs.length; i += 4) {
    const start = (runs[i] >> 1) * rows;
    cells.fill(1, start + (runs[i + 1] >> 1), start + ((runs[i + 1] + runs[i + 3] + 1) >> 1));
  }
  const halved: number[] = [];
  for (let at = cells.indexOf(1); at >= 0;) {
    const end = cells.indexOf(0, at);
    halved.push(Math.floor(at / rows), at % rows, 1, end - at);
    at = cells.indexOf(1, end);
  }
  return halved;
}

export function holdsPoints({ indices, points, grid, runs }: Arrays): boolean {
  if (points) {
    return points instanceof Float64Array && points.length === 2 * indices?.length;
  }
  const side = grid?.length === 5 && grid.every(Number.isFinite) ? grid[4] : 0;
  if (!(side >= 1 && side <= MOST_CELLS && runs instanceof Int32Array)) {
    return false;
  }
  // Runs in order and apart cover each cell once at most, which bounds the area to paint.
  for (let i = 0, covered = 0; i < runs.length; i += 4) {
    const [column, row, width, height] = runs.subarray(i, i + 4);
    const start = column * (side + 1) + row;
    if (!(start >= covered && column <= side && row >= 0 && width === 1)) {
      return false;
    }
    if (!(height >= 1 && row + height <= side + 1)) {
      return false;
    }
    covered = start + height;
  }
  return runs.length <= 4 * MOST_RUNS;
}

export function* drawReduced(
  snapshot: Snapshot,
  { indices, points, grid, runs }: Arrays,
  style: Style
): Task<{ drawing: UnlabelledDrawing; note: string }> {
  if (points) {
    const describe = (i: number) =>
      `[${indices[i]}] ≈ (${roughly(points[2 * i])}, ${roughly(points[2 * i + 1])}), overview`;
    return {
      drawing: yield* drawPoints(plainPairs(points as Float64Array, describe), style),
      note: `overview: ${grouped(indices.length)} of ${grouped(pointCount(snapshot))} points, with the extremes`
    };
  }
  const corners = (far: number) =>
    new Float64Array(runs.length / 2).map((_, i) => {
      const [run, axis] = [4 * (i >> 1), i % 2];
      const cell = runs[run + axis] + far * runs[run + 2 + axis];
      return valueAt([grid[2 * axis], grid[2 * axis + 1]], 'linear', cell / grid[4]);
    });
  const what = style.line ? 'the curve passes through' : 'hold a point';
  return {
    drawing: yield* drawBounds(corners(0), corners(1), colorOf(style), style.line ? 1.25 : 2),
    note: `overview: the cells of a ${grid[4]}×${grid[4]} grid that ${what}${style.fill ? ', without the fill' : ''}`
  };
}
