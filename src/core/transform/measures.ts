/** One number for a whole snapshot. */
import { elementCount } from '../data/dtype';
import { Numbers } from '../data/numbers';
import type { Snapshot, Values } from '../data/snapshot';
import type { Task } from '../data/task';
import { withoutKeys } from '../data/values';

/** Norms take all elements as one vector. */
export type Measures = Record<'norm2' | 'norm1' | 'normMax' | 'min' | 'max' | 'mean', number>;

const cache = new WeakMap<Values, Measures>();

export function knownMeasures({ values }: Snapshot): Measures | undefined {
  return cache.get(values);
}

/**
 * Complex data counts by magnitude, a sparse matrix with its zeros, and a map without its keys. As
 * in NumPy, one NaN makes every measure NaN: leaving it out would draw a healthy line through a
 * broken run.
 */
export function* measuresOf(snapshot: Snapshot): Task<Measures> {
  const { dtype, shape, values } = withoutKeys(snapshot);
  const numbers = Numbers.of(dtype, values.data!);
  const count = elementCount(shape);
  const ends = numbers.length < count ? [0, 0] : [Infinity, -Infinity];
  yield* numbers.scan(run => widen(ends, run));
  const [min, max] = count ? ends : [NaN, NaN];
  const normMax = count ? Math.max(Math.abs(min), Math.abs(max)) : 0;
  // A power of two divides exactly, and keeps the squares from overflow and underflow.
  const unit =
    normMax && normMax < Infinity ? 2 ** Math.min(1023, Math.floor(Math.log2(normMax))) : 1;
  const sums = { plain: 0, lost: 0, sizes: 0, squares: 0 };
  yield* numbers.scan(run => add(sums, run, unit));
  const mean = normMax < Infinity ? ((sums.plain + sums.lost) / count) * unit : min + max;
  const measures = {
    norm2: Math.sqrt(sums.squares) * unit,
    norm1: sums.sizes * unit,
    normMax,
    min,
    max,
    mean: Math.min(max, Math.max(min, mean))
  };
  cache.set(snapshot.values, measures);
  return measures;
}

function widen(ends: number[], run: Float64Array): void {
  let [min, max] = ends;
  for (let i = 0; i < run.length; i++) {
    min = Math.min(min, run[i]);
    max = Math.max(max, run[i]);
  }
  [ends[0], ends[1]] = [min, max];
}

/** The plain sum is compensated, since a conserved quantity may be the small rest of large terms. */
function add(
  sums: Record<'plain' | 'lost' | 'sizes' | 'squares', number>,
  run: Float64Array,
  unit: number
): void {
  let { plain, lost, sizes, squares } = sums;
  for (let i = 0; i < run.length; i++) {
    const value = run[i] / unit;
    const next = plain + value;
    lost += Math.abs(plain) >= Math.abs(value) ? plain - next + value : value - next + plain;
    plain = next;
    sizes += Math.abs(value);
    squares += value * value;
  }
  Object.assign(sums, { plain, lost, sizes, squares });
}
