import { Numbers, summarize } from '../data/numbers';
import type { Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import { localValues } from '../data/values';

let made = 0;

/** A snapshot of computed numbers, made in steps. Its digest equals no other. */
export function* derive(
  dtype: 'float64' | 'complex128',
  shape: readonly number[],
  data: Float64Array
): Task<Snapshot> {
  const numbers = Numbers.of(dtype, data);
  const { extent, mean, count, flags } = yield* summarize(numbers);
  let nan = 0;
  if (flags) {
    yield* numbers.scan(run => run.forEach(value => (nan += Number.isNaN(value) ? 1 : 0)));
  }
  const { min, max } = count ? extent : { min: NaN, max: NaN };
  return {
    cppType: dtype,
    dtype,
    shape,
    values: localValues(data),
    stats: { min, max, mean, nan, infinite: numbers.length - count - nan },
    digest: `derived ${++made}`,
    notes: [],
    origin: { paused: false }
  };
}
