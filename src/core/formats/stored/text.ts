import { isComplex } from '../../data/dtype';
import { formatShort, formatValue } from '../../data/number-format';
import { Numbers, summarize } from '../../data/numbers';
import type { Snapshot } from '../../data/snapshot';
import { finish } from '../../data/task';

/** Statistics are doubles, which would print a `float` or a 64-bit integer with false digits. */
function extremesOf({ dtype, stats: { min, max }, values: { data } }: Snapshot): string[] {
  if (
    (data instanceof BigInt64Array || data instanceof BigUint64Array) &&
    Math.max(-min, max) >= 2 ** 53
  ) {
    let [low, high] = [data[0], data[0]];
    for (const value of data) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    return [low, high].map(String);
  }
  const ends = dtype === 'float32' ? Float32Array.of(min, max) : Float64Array.of(min, max);
  return [0, 1].map(i =>
    isComplex(dtype) ? formatShort(ends[i], 7) : formatValue('float64', ends, i)
  );
}

/** Statistics over x and y together would describe neither. */
function coordinatesOf({ dtype, shape, role, extent, values }: Snapshot): string | undefined {
  const { data } = values;
  if (!role || extent || !data || shape.length !== 2 || shape[1] < 2 || isComplex(dtype)) {
    return undefined;
  }
  const [x, y] = [0, 1].map(column => {
    const { extent, mean, count } = finish(
      summarize(Numbers.of(dtype, data).slice(column, shape[0], shape[1]))
    );
    const [min, max, average] = [extent.min, extent.max, mean].map(value => formatShort(value, 7));
    return count ? `min ${min}, max ${max}, mean ${average}` : 'no finite values';
  });
  return role === 'map' ? `${y} (of the values; the keys have ${x})` : `${y} (of y; x has ${x})`;
}

/** A value's line in the text form. */
export function summaryOf(name: string, snapshot: Snapshot): string {
  const { cppType, dtype, shape, sparse, stats } = snapshot;
  const [min, max] = extremesOf(snapshot);
  const both = Number.isNaN(stats.min)
    ? 'no finite values'
    : `min ${min}, max ${max}, mean ${formatShort(stats.mean, 7)}`;
  const figures = coordinatesOf(snapshot) ?? both;
  const over = [isComplex(dtype) && 'magnitudes', sparse && 'stored entries'].filter(Boolean);
  const scope = over.length ? ` (of the ${over.join(' of the ')})` : '';
  return `${name}: ${cppType}, shape [${shape.join(', ')}], ${figures}${scope}, non-finite ${stats.nan + stats.infinite}`;
}
