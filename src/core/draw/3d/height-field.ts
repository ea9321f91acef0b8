import type { Numbers } from '../../data/numbers';
import type { Task } from '../../data/task';

/** A coarser grid of a matrix's own elements. */
export interface HeightField {
  columns: number;
  /** The element index of each grid vertex, followed by those of elements drawn as dots. */
  indices: Int32Array;
  heights: Float64Array;
  /** How many of those are in the grid. */
  count: number;
}

export const MOST_VERTICES = 256 * 256;
const LONGEST_SIDE = 2048;
const MOST_DOTS = 0.1;
/** If fewer values than this fraction are not finite, each makes its whole block a hole. */
const RARE = 0.002;
/** A spike differs from the samples around it by this fraction of the whole range. */
const SPIKE = 0.2;

/** The rows and columns of a grid of at most `most` vertices. */
function gridFor(rows: number, columns: number, most: number): [number, number] {
  const fitted = (count: number, room: number) =>
    Math.min(count, LONGEST_SIDE, Math.max(2, Math.floor(room)));
  const down = fitted(rows, Math.max(Math.sqrt(most), most / columns));
  return [down, fitted(columns, most / down)];
}

/**
 * Samples a matrix evenly. An element that stands out from the samples around it takes the place of
 * the nearest, at its own coordinates: every vertex is a true element, and no spike is lost.
 */
export function* sampleField(
  cells: Numbers,
  rows: number,
  columns: number,
  most: number
): Task<HeightField> {
  const [down, across] = gridFor(rows, columns, most);
  const rowStep = (rows - 1) / (down - 1) || 1;
  const columnStep = (columns - 1) / (across - 1) || 1;
  const count = down * across;
  const indices = new Int32Array(count).map(
    (_, i) =>
      Math.round(Math.floor(i / across) * rowStep) * columns + Math.round((i % across) * columnStep)
  );
  const samples = Float64Array.from(indices, index => cells.at(index));
  const [lows, highs] = [Infinity, -Infinity].map(end => new Float64Array(count).fill(end));
  const [lowAt, highAt, holeAt] = [0, 1, 2].map(() => new Int32Array(count).fill(-1));
  let holes = 0;
  const nearest = new Int32Array(columns).map((_, column) => Math.round(column / columnStep));
  yield* cells.scan((run, start) => {
    let row = Math.floor(start / columns);
    let base = Math.round(row / rowStep) * across;
    for (let k = 0, column = start % columns; k < run.length; k++, column++) {
      if (column === columns) {
        column = 0;
        base = Math.round(++row / rowStep) * across;
      }
      const index = start + k;
      const i = base + nearest[column];
      if (run[k] - run[k] !== 0) {
        holeAt[i] = index;
        holes++;
        continue;
      }
      if (run[k] < lows[i]) {
        lows[i] = run[k];
        lowAt[i] = index;
      }
      if (run[k] > highs[i]) {
        highs[i] = run[k];
        highAt[i] = index;
      }
    }
  });
  let [lowest, highest] = [0, 0];
  const excess = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    lowest = lows[i] < lows[lowest] ? i : lowest;
    highest = highs[i] > highs[highest] ? i : highest;
    let [least, greatest] = [Infinity, -Infinity];
    for (let k = 0; k < 9; k++) {
      const column = (i % across) + (k % 3) - 1;
      const other = samples[i + (Math.floor(k / 3) - 1) * across + (k % 3) - 1];
      if (column >= 0 && column < across && Number.isFinite(other)) {
        least = Math.min(least, other);
        greatest = Math.max(greatest, other);
      }
    }
    const [over, under] = [highs[i] - greatest, least - lows[i]];
    if (holeAt[i] >= 0 && holes <= RARE * cells.length) {
      indices[i] = holeAt[i];
    } else if (Number.isFinite(samples[i]) && Math.max(over, under) > 0) {
      indices[i] = over >= under ? highAt[i] : lowAt[i];
      excess[i] = Math.max(over, under);
    }
  }
  // An extreme gets a dot if it lost its vertex, or if it is a spike too thin to see.
  const isLost = (i: number, value: number) =>
    count < cells.length &&
    (cells.at(indices[i]) !== value ||
      excess[i] / 2 > SPIKE * (highs[highest] / 2 - lows[lowest] / 2));
  const dots = new Set([
    isLost(lowest, lows[lowest]) ? lowAt[lowest] : -1,
    isLost(highest, highs[highest]) ? highAt[highest] : -1
  ]);
  // Finite elements amid holes that the samples missed.
  for (let i = 0; i < count && dots.size < MOST_DOTS * count; i++) {
    if (!Number.isFinite(samples[i]) && holes > cells.length / 2 && isAlone(samples, across, i)) {
      dots.add(highAt[i]);
    }
  }
  dots.delete(-1);
  const all = Int32Array.from([...indices, ...dots]);
  return {
    columns: across,
    indices: all,
    heights: Float64Array.from(all, i => cells.at(i)),
    count
  };
}

/** Whether a vertex is a corner of no whole cell, so that a mesh would not show it. */
export function isAlone(heights: Float64Array, columns: number, vertex: number): boolean {
  const column = vertex % columns;
  const has = (step: number) => Number.isFinite(heights[vertex + step]);
  return ![-1, 1].some(
    side =>
      column + side >= 0 &&
      column + side < columns &&
      has(side) &&
      ((has(columns) && has(columns + side)) || (has(-columns) && has(side - columns)))
  );
}
