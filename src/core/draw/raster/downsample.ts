import { flagOf, type Numbers } from '../../data/numbers';
import { CHUNK } from '../../data/task';
import { emptyBlocks, type Blocks } from '../lines/pyramid';

/** Where run `i` starts when `length` elements are cut into `runs` of nearly one size. */
export function runStart(i: number, runs: number, length: number): number {
  return i >= runs ? length : Math.floor((i * length) / runs);
}

/** For each run, the indices of its finite extremes (-1 if it has none) and its flags. */
interface Extremes {
  least: Int32Array;
  greatest: Int32Array;
  flags: Uint8Array;
}

export function extremesOfRuns(numbers: Numbers, runs: number): Extremes {
  const [least, greatest] = [0, 1].map(() => new Int32Array(runs).fill(-1));
  const flags = new Uint8Array(runs);
  const found = { least, greatest, flags };
  const scratch = new Float64Array(Math.min(CHUNK, numbers.length));
  // Each piece that is read serves all the runs that it reaches into.
  for (let start = 0, run = 0; start < numbers.length; start += CHUNK) {
    const values = numbers.read(start, Math.min(CHUNK, numbers.length - start), scratch);
    for (let from = 0; from < values.length;) {
      const end = runStart(run + 1, runs, numbers.length) - start;
      const to = Math.min(end, values.length);
      const min = least[run] < 0 ? Infinity : numbers.at(least[run]);
      const max = greatest[run] < 0 ? -Infinity : numbers.at(greatest[run]);
      searchRun(found, run, values, start, from, to, min, max);
      from = to;
      run += to === end ? 1 : 0;
    }
  }
  return found;
}

/** Looks in `values[from:to]` for what passes a run's extremes so far. */
function searchRun(
  { least, greatest, flags }: Extremes,
  run: number,
  values: Float64Array,
  start: number,
  from: number,
  to: number,
  lowest: number,
  highest: number
): void {
  let min = +lowest;
  let max = +highest;
  for (let i = from; i < to; i++) {
    const value = values[i];
    if (value >= min && value <= max) {
      continue;
    }
    if (value - value !== 0) {
      flags[run] |= flagOf(value);
      continue;
    }
    if (value < min) {
      min = value;
      least[run] = start + i;
    }
    if (value > max) {
      max = value;
      greatest[run] = start + i;
    }
  }
}

/** A number of rows and one of columns. */
export type Pair = readonly [number, number];

/** The size of block that leaves at most `count` of them, as many down as across if it can. */
export function blockFor([rows, columns]: Pair, count: number): Pair {
  const most = Math.max(1, Math.floor(count));
  if (rows * columns <= most) {
    return [1, 1];
  }
  const [short, long] = [Math.min(rows, columns), Math.max(rows, columns)];
  const first = Math.ceil(short / Math.floor(Math.sqrt(most)));
  const second = Math.ceil(long / Math.floor(most / Math.ceil(short / first)));
  return rows <= columns ? [first, second] : [second, first];
}

/** How many blocks cover a matrix. The last of each direction may be short. */
export function gridOf([rows, columns]: Pair, block: ArrayLike<number>): Pair {
  return [Math.ceil(rows / block[0]), Math.ceil(columns / block[1])];
}

export function extremesOfBlocks(cells: Numbers, shape: Pair, block: Pair): Blocks {
  const [down, across] = gridOf(shape, block);
  const blocks = emptyBlocks(down * across);
  const scratch = new Float64Array(Math.min(CHUNK, shape[1]));
  for (let row = 0; row < shape[0]; row++) {
    const base = Math.floor(row / block[0]) * across;
    for (let start = 0; start < shape[1]; start += CHUNK) {
      const run = cells.read(row * shape[1] + start, Math.min(CHUNK, shape[1] - start), scratch);
      addRun(blocks, base + Math.floor(start / block[1]), start % block[1], block[1], run);
    }
  }
  return blocks;
}

function addRun(blocks: Blocks, at: number, filled: number, width: number, run: Float64Array) {
  const { min, max, flags } = blocks;
  for (let i = 0, end = width - filled; i < run.length; end += width, at++) {
    let low = min[at];
    let high = max[at];
    for (const to = end < run.length ? end : run.length; i < to; i++) {
      const value = run[i];
      if (value - value === 0) {
        if (value < low) low = value;
        if (value > high) high = value;
      } else {
        flags[at] |= flagOf(value);
      }
    }
    min[at] = low;
    max[at] = high;
  }
}
