/** How two snapshots of one shape differ. */
import { elementCount, isComplex } from '../data/dtype';
import { ScopeError } from '../data/errors';
import { formatBrief, formatShort, formatValue, grouped } from '../data/number-format';
import type { Numbers } from '../data/numbers';
import type { Snapshot } from '../data/snapshot';
import { CHUNK, type Task } from '../data/task';
import { complexPart } from './complex';
import { derive } from './derive';
import { SliceTable, type Address } from './slice';

/** A difference is held in doubles, and must keep to the limit of a snapshot. */
const MAX_DIFFERENCE_BYTES = 2 ** 30;
/** Up to this many cells, the difference of sparse matrices is dense, so that its signs show. */
const MAX_FILLED = 2 ** 22;

/** Where a change is largest. */
export interface Peak {
  address: Address;
  /** The magnitude: exact for integers, and else to four digits. */
  size: string;
  /** Shortened, unless the two would then read the same. */
  from: string;
  to: string;
}

export interface Change {
  /** How many elements differ. NaN equals NaN, and -0 equals 0. */
  count: number;
  /** |new - old|. Absent if nothing differs. */
  absolute?: Peak;
  /** |new - old| / |old|. */
  relative?: Peak;
}

/** The elements of two snapshots, by their indices in the data. -1 is a zero that is not stored. */
class ElementPairs {
  private readonly reals: Numbers[];
  private readonly imaginaries: (Numbers | undefined)[];
  private readonly wide: (BigInt64Array | BigUint64Array)[];

  constructor(old: Snapshot, now: Snapshot) {
    const both = [old, now];
    this.reals = both.map(one => complexPart(one, 'real'));
    this.imaginaries = both.map(one =>
      isComplex(one.dtype) ? complexPart(one, 'imaginary') : undefined
    );
    this.wide = both
      .map(({ values }) => values.data)
      .filter(data => data instanceof BigInt64Array || data instanceof BigUint64Array);
  }

  differs(i: number, j: number): boolean {
    return this.step(this.reals, i, j) !== 0 || this.imaginary(i, j) !== 0 || !!this.exact(i, j);
  }

  /** The difference of 64-bit integers, which doubles would round. */
  exact(i: number, j: number): bigint | undefined {
    const { wide } = this;
    return wide.length < 2 ? undefined : (j < 0 ? 0n : wide[1][j]) - (i < 0 ? 0n : wide[0][i]);
  }

  real(i: number, j: number, scale = 1): number {
    const exact = this.exact(i, j);
    return exact === undefined ? this.step(this.reals, i, j, scale) : Number(exact) * scale;
  }

  imaginary(i: number, j: number, scale = 1): number {
    return this.step(this.imaginaries, i, j, scale);
  }

  size(i: number, j: number, scale = 1): number {
    return magnitude(this.real(i, j, scale), this.imaginary(i, j, scale));
  }

  oldSize(i: number, scale = 1): number {
    return magnitude(at(this.reals[0], i) * scale, at(this.imaginaries[0], i) * scale);
  }

  private step(parts: (Numbers | undefined)[], i: number, j: number, scale = 1): number {
    const from = at(parts[0], i);
    const to = at(parts[1], j);
    return from === to || Object.is(from, to) ? 0 : to * scale - from * scale;
  }
}

function at(numbers: Numbers | undefined, index: number): number {
  return numbers && index >= 0 ? numbers.at(index) : 0;
}

function magnitude(real: number, imaginary: number): number {
  return imaginary === 0 ? Math.abs(real) : Math.hypot(real, imaginary);
}

/** Visits each place that either snapshot stores, in row-major order. */
function* walk(old: Snapshot, now: Snapshot, visit: (i: number, j: number) => void): Task<void> {
  const [a, b] = [old.sparse, now.sparse];
  const ends = [a, b].map(sparse => sparse?.rows.length ?? elementCount(now.shape));
  let [i, j] = [0, 0];
  const run = (): void => {
    for (let left = CHUNK; left && (i < ends[0] || j < ends[1]); left--) {
      let order = i === ends[0] ? 1 : j === ends[1] ? -1 : 0;
      if (a && b) {
        order ||= a.rows[i] - b.rows[j] || a.columns[i] - b.columns[j];
      }
      visit(order > 0 ? -1 : i++, order < 0 ? -1 : j++);
    }
  };
  while (i < ends[0] || j < ends[1]) {
    run();
    yield;
  }
}

/** Whether their elements can be paired. */
export function comparable(old: Snapshot, now: Snapshot): boolean {
  return `${old.shape}` === `${now.shape}` && !old.sparse === !now.sparse;
}

/** Tells whether a cell of a sheet differs from that of a comparable snapshot. Both need their data. */
export function changedCells(
  old: SliceTable,
  now: SliceTable
): (row: number, column: number) => boolean {
  const pair = new ElementPairs(old.snapshot, now.snapshot);
  return (row, column) => pair.differs(old.indexOf(row, column), now.indexOf(row, column));
}

/** Keeps the first of the largest, where NaN beats infinity, as in NumPy's `argmax`. */
class ArgMax {
  size = -1;
  /** Decides between sizes that doubles cannot tell apart. */
  fine: number | bigint = 0;
  i = -1;
  j = -1;

  offer(size: number, fine: number | bigint, i: number, j: number): void {
    if (
      !Number.isNaN(this.size) &&
      (!(size <= this.size) || (size === this.size && fine > this.fine))
    ) {
      this.size = size;
      this.fine = fine;
      this.i = i;
      this.j = j;
    }
  }
}

/** The difference of two finite complex numbers cannot overflow once they are scaled by this. */
const QUARTER = 0.25;

/** Both must be comparable, and have their data. */
export function* changeBetween(old: Snapshot, now: Snapshot): Task<Change> {
  const pair = new ElementPairs(old, now);
  const [absolute, relative] = [new ArgMax(), new ArgMax()];
  let count = 0;
  yield* walk(old, now, (i, j) => {
    const size = pair.size(i, j);
    if (size !== 0) {
      count++;
      const exact = pair.exact(i, j);
      const base = pair.oldSize(i);
      const scale = size === Infinity || base === Infinity ? QUARTER : 1;
      const scaled = scale === 1 ? size : pair.size(i, j, scale);
      const beyond = size === Infinity ? scaled : 0;
      absolute.offer(size, exact === undefined ? beyond : exact < 0 ? -exact : exact, i, j);
      relative.offer(scaled / (scale === 1 ? base : pair.oldSize(i, scale)), 0, i, j);
    }
  });
  const peak = ({ i, j }: ArgMax, size: string): Peak => {
    const text = ({ dtype, values }: Snapshot, index: number, format: typeof formatValue) =>
      index < 0 ? '0' : format(dtype, values.data!, index);
    const alike = text(old, i, formatBrief) === text(now, j, formatBrief);
    const format = alike ? formatValue : formatBrief;
    const address = j < 0 ? new SliceTable(old).addressOf(i) : new SliceTable(now).addressOf(j);
    return { address, size, from: text(old, i, format), to: text(now, j, format) };
  };
  return count
    ? {
        count,
        absolute: peak(absolute, sizeText(absolute, now.dtype.includes('int'))),
        relative: peak(relative, formatShort(relative.size))
      }
    : { count };
}

function sizeText({ size, fine }: ArgMax, whole: boolean): string {
  if (typeof fine === 'bigint') {
    return String(fine);
  }
  if (size === Infinity && fine < Infinity) {
    return `${formatShort(fine / 1e308 / QUARTER)}e308`;
  }
  return whole ? String(size) : formatShort(size);
}

/** New minus old, in doubles. It is 0 wherever nothing changed, also at a NaN or an infinity. */
export function* differenceOf(old: Snapshot, now: Snapshot): Task<Snapshot> {
  const { shape, extent } = now;
  const pair = new ElementPairs(old, now);
  const each = isComplex(now.dtype) ? 2 : 1;
  const dtype = each === 2 ? 'complex128' : 'float64';
  const thin = !!now.sparse && elementCount(shape) > MAX_FILLED;
  const room = thin ? old.sparse!.rows.length + now.sparse!.rows.length : elementCount(shape);
  if (8 * each * room > MAX_DIFFERENCE_BYTES) {
    throw new ScopeError(
      'limit',
      `The difference of ${grouped(room)} values would take more than 1 GiB. Plot a slice to see its difference.`
    );
  }
  const all = new Float64Array(each * room);
  const [rows, columns] = [0, 0].map(() => new Int32Array(thin ? room : 0));
  let count = 0;
  yield* walk(old, now, (i, j) => {
    if (!pair.differs(i, j)) {
      return;
    }
    let place = j;
    if (now.sparse) {
      const [sparse, index] = j < 0 ? [old.sparse!, i] : [now.sparse, j];
      const [row, column] = [sparse.rows[index], sparse.columns[index]];
      place = thin ? count++ : row * (shape[1] ?? 1) + column;
      if (thin) {
        [rows[place], columns[place]] = [row, column];
      }
    }
    all[each * place] = pair.real(i, j);
    if (each === 2) {
      all[2 * place + 1] = pair.imaginary(i, j);
    }
  });
  const made = yield* derive(dtype, shape, thin ? all.subarray(0, each * count) : all);
  const { min, max } = made.stats;
  const rounded = now.dtype.endsWith('int64') && Math.max(-min, max) >= 2 ** 53;
  return {
    ...made,
    extent,
    ...(thin && { sparse: { rows: rows.subarray(0, count), columns: columns.subarray(0, count) } }),
    notes: rounded ? ['differences beyond 2^53 are rounded'] : []
  };
}
