import { flagOf, type Numbers } from './numbers';
import { emptyBlocks, type Blocks } from './pyramid';
import { CHUNK, finish } from './task';

/** Where run `i` starts when `length` elements are cut into `runs` of nearly one size. */
export function runStart(i: number, runs: number, length: number): number {
  return i >= runs ? length : Math.floor((i * length) / runs);
}

/** For each run, the indices of its finite extremes (-1 if it has none) and its flags. */
export function extremesOfRuns(
  numbers: Numbers,
  runs: number
): { least: Int32Array; greatest: Int32Array; flags: Uint8Array } {
  const [least, greatest] = [0, 1].map(() => new Int32Array(runs).fill(-1));
  const flags = new Uint8Array(runs);
  const state = { run: -1, end: 0, min: 0, max: 0 };
  const scanning = numbers.scan((values, start) => {
    let { run, end, min, max } = state;
    for (let i = 0; i < values.length; i++) {
      while (start + i >= end) {
        end = runStart(++run + 1, runs, numbers.length);
        min = Infinity;
        max = -Infinity;
      }
      const value = values[i];
      if (!Number.isFinite(value)) {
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
    Object.assign(state, { run, end, min, max });
  });
  finish(scanning);
  return { least, greatest, flags };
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
  for (let i = 0; i < run.length; i++) {
    const value = run[i];
    if (Number.isFinite(value)) {
      if (value < min[at]) min[at] = value;
      if (value > max[at]) max[at] = value;
    } else {
      flags[at] |= flagOf(value);
    }
    if (++filled === width) {
      filled = 0;
      at++;
    }
  }
}
