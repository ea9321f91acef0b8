import { multiple, niceStep } from '../../data/decimal';
import { contains, type Range } from '../../data/range';
import { stepFor } from './linear';
import type { Tick, TickSet } from './type';

const DENOMINATORS = [1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1];
const LARGEST = 1e6;

function fraction(numerator: number, denominator: number): string {
  while (denominator > 1 && numerator % 2 === 0) {
    [numerator, denominator] = [numerator / 2, denominator / 2];
  }
  const times = Math.abs(numerator) === 1 ? '' : Math.abs(numerator);
  const over = denominator > 1 ? `/${denominator}` : '';
  return numerator ? `${numerator < 0 ? '-' : ''}${times}π${over}` : '0';
}

/** Nothing where the fractions would be too long to read. */
export function piTicks(range: Range, count: number): TickSet | undefined {
  const wanted = stepFor(range, count) / Math.PI;
  if (wanted < 0.5 / DENOMINATORS[0] || Math.max(-range[0], range[1]) > LARGEST) {
    return undefined;
  }
  const denominator = DENOMINATORS.find(each => 1 / each >= wanted) ?? 1;
  const stride = multiple(niceStep(Math.max(1, wanted)), 1);
  const [first, last] = range.map(end => ((end / Math.PI) * denominator) / stride);
  const ticks: Tick[] = [];
  for (let k = Math.floor(first); k <= Math.ceil(last); k++) {
    const value = (k * stride * Math.PI) / denominator + 0;
    if (contains(range, value)) {
      ticks.push({ value, label: fraction(k * stride, denominator) });
    }
  }
  return { ticks, parts: stride > 2 ? 5 : 4 };
}
