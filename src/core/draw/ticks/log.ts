import { formatRounded, multiple, niceStep, scientific } from '../../data/decimal';
import { contains, type Range } from '../../data/range';
import { autoTicks, type Options } from './linear';
import type { Tick, TickSet } from './type';

/** Ticks at the powers of a base. A range that holds too few gets even steps. */
export function logTicks(range: Range, count: number, options: Options): TickSet {
  const { base = 10, whole } = options;
  const negative = range[1] <= 0;
  const [near, high] = negative ? [-range[1], -range[0]] : range;
  // Only a linear axis reaches zero, and there the lower powers lie on top of each other.
  const low = near > 0 ? near : high / 100;
  const [first, last] = [low, high].map(end => Math.log10(end) / Math.log10(base));
  const powers = last - first;
  if (!(powers >= 1)) {
    return autoTicks(range, count, { whole, spelled: options.spelled });
  }
  const every = multiple(niceStep(Math.max(1, powers / count)), 1);
  const at = (mantissa: number, exponent: number) =>
    base === 10 ? multiple({ mantissa, exponent }, 1) : mantissa * base ** exponent;
  const plain = low > 1e-4 && high < 1e5;
  const name = Math.abs(base - Math.E) < 1e-3 ? 'e' : formatRounded(base);
  const labelOf = (value: number, exponent: number) => {
    if (base === 10) {
      return plain ? String(value) : scientific(value);
    }
    const short = plain && Number(formatRounded(value)) === value;
    return short ? String(value) : `${name}^${exponent}`;
  };
  // The automatic ticker fills a short range in, and the logarithmic one keeps to powers.
  const mantissas = options.base === undefined && powers * 3 <= count ? [1, 2, 5] : [1];
  const ticks: Tick[] = [];
  const between: number[] = [];
  for (let exponent = Math.floor(first / every) * every; exponent <= last + 1; exponent += every) {
    for (const mantissa of mantissas) {
      const value = at(mantissa, exponent);
      if (contains([low, high], value) && (!whole || value >= 1)) {
        ticks.push({ value, label: labelOf(value, exponent) });
      }
    }
    const stride = Math.ceil(every / 10);
    for (let skipped = stride; skipped < every; skipped += stride) {
      between.push(at(1, exponent + skipped));
    }
    for (let mantissa = 2; every === 1 && base <= 16 && mantissa < base; mantissa++) {
      between.push(at(mantissa, exponent));
    }
  }
  return negative
    ? {
        ticks: ticks.map(({ value, label }) => ({ value: -value, label: `-${label}` })).reverse(),
        subTicks: between.map(value => -value).reverse()
      }
    : { ticks, subTicks: between };
}
