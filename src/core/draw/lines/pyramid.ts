import { flagOf, type Numbers } from '../../data/numbers';
import type { Task } from '../../data/task';

/** Finite extremes, with `min > max` when there are none, and the flags of the other values. */
export interface Extremes {
  min: number;
  max: number;
  flags: number;
}

/** The extremes of many blocks. */
export interface Blocks {
  min: Float64Array;
  max: Float64Array;
  flags: Uint8Array;
}

export function emptyBlocks(count: number): Blocks {
  return {
    min: new Float64Array(count).fill(Infinity),
    max: new Float64Array(count).fill(-Infinity),
    flags: new Uint8Array(count)
  };
}

/** Adds `run[i]` to the block `base + ((start + i) >> shift)`. */
export function addValues(
  { min, max, flags }: Blocks,
  base: number,
  start: number,
  shift: number,
  run: Float64Array
): void {
  for (let i = 0; i < run.length; i++) {
    const value = run[i];
    const block = base + ((start + i) >> shift);
    if (Number.isFinite(value)) {
      if (value < min[block]) min[block] = value;
      if (value > max[block]) max[block] = value;
    } else {
      flags[block] |= flagOf(value);
    }
  }
}

/** Adds the block `from + i` of `finer` to the block `base + (i >> shift)`. */
export function addBlocks(
  { min, max, flags }: Blocks,
  base: number,
  shift: number,
  finer: Blocks,
  from: number,
  count: number
): void {
  for (let i = 0; i < count; i++) {
    const block = base + (i >> shift);
    if (finer.min[from + i] < min[block]) min[block] = finer.min[from + i];
    if (finer.max[from + i] > max[block]) max[block] = finer.max[from + i];
    flags[block] |= finer.flags[from + i];
  }
}

/** The first level has blocks of 32 samples, or 64 of one byte, so all levels take under half the data. */
function baseShift(numbers: Numbers): number {
  return numbers.itemSize > 1 ? 5 : 6;
}

const SHIFT = 2;
const STEP = 1 << 16;

/** Gives the exact extremes of any run of samples in logarithmic time. */
export class Pyramid {
  private constructor(
    readonly numbers: Numbers,
    private readonly levels: Blocks[]
  ) {}

  static *build(numbers: Numbers): Task<Pyramid> {
    const shift = baseShift(numbers);
    let level = emptyBlocks(Math.ceil(numbers.length / 2 ** shift));
    const levels = [level];
    yield* numbers.scan((run, start) => addValues(levels[0], 0, start, shift, run));
    while (level.min.length > 1) {
      const count = level.min.length;
      const next = emptyBlocks(Math.ceil(count / 2 ** SHIFT));
      for (let from = 0; from < count; from += STEP) {
        addBlocks(next, from >> SHIFT, SHIFT, level, from, Math.min(STEP, count - from));
        yield;
      }
      levels.push((level = next));
    }
    return new Pyramid(numbers, levels);
  }

  /** Over the samples from `from` up to, but without, `to`. */
  extremes(from: number, to: number): Extremes {
    const found = { min: Infinity, max: -Infinity, flags: 0 };
    for (let depth = -1; from < to; depth++) {
      const shift = depth < 0 ? baseShift(this.numbers) : SHIFT;
      const mask = (1 << shift) - 1;
      while (from < to && from & mask) {
        this.add(found, depth, from++);
      }
      while (from < to && to & mask) {
        this.add(found, depth, --to);
      }
      from >>= shift;
      to >>= shift;
    }
    return found;
  }

  private add(found: Extremes, depth: number, index: number): void {
    if (depth >= 0) {
      const level = this.levels[depth];
      found.min = Math.min(found.min, level.min[index]);
      found.max = Math.max(found.max, level.max[index]);
      found.flags |= level.flags[index];
      return;
    }
    const value = this.numbers.at(index);
    if (Number.isFinite(value)) {
      found.min = Math.min(found.min, value);
      found.max = Math.max(found.max, value);
    } else {
      found.flags |= flagOf(value);
    }
  }
}
