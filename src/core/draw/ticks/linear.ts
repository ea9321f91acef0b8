import {
  formatRounded,
  multiple,
  niceStep,
  orderOf,
  plainText,
  scientific,
  shift,
  stepOf,
  unitsOf,
  valueOf,
  type Step
} from '../../data/decimal';
import type { Range } from '../../data/range';
import type { Ticker } from '../../figure/axis';
import type { TickSet } from './type';

/** `spelled` asks for labels in full, with no shared offset or factor. */
export type Options = Omit<Ticker, 'kind'> & { spelled?: boolean };

/** Labels share an offset when their values are this many times the size of the range. */
const OFFSET_DEPTH = 1e5;
/** Labels share a factor from this many powers of ten away from 1. */
const FACTOR_ORDER = 15;
/** A step such as a third is labelled to this many digits. */
const STEP_DIGITS = 6;
const READABLE = [10, 20, 50, 100];
const LESS_READABLE = [25, 40, 30, 15, 60, 80, 12, 35, 45, 70, 90, 18, 22, 11, 14, 13, 16, 17];

/** The size of the range over `count`, which stays finite. */
export function stepFor([low, high]: Range, count: number): number {
  return Math.min(((high / 2 - low / 2) / count) * 2, 1e308);
}

/** The origin plus each multiple of the step that is in the range, in units of a power of ten. */
function multiplesIn([low, high]: Range, step: Step, origin = 0) {
  const own = origin ? stepOf(origin).exponent : Infinity;
  const exponent = Math.min(step.exponent, Math.max(own, step.exponent - STEP_DIGITS));
  const stride = shift(BigInt(step.mantissa), step.exponent - exponent);
  const start = unitsOf(origin, exponent) % stride;
  let at = start + ((unitsOf(low, exponent) - start) / stride) * stride;
  while (valueOf(at, exponent) >= low) {
    at -= stride;
  }
  const units: bigint[] = [];
  for (; valueOf(at, exponent) <= high; at += stride) {
    if (valueOf(at, exponent) >= low) {
      units.push(at);
    }
  }
  return { units, exponent };
}

function stepTicks(range: Range, step: Step, { origin, whole, spelled }: Options): TickSet {
  const [low, high] = range;
  const exact = multiplesIn(range, step, origin);
  const order = step.exponent + String(step.mantissa).length - 1;
  const exponent = Math.max(exact.exponent, order - STEP_DIGITS + 1);
  const size = stepFor(range, 1);
  const far = Math.max(-low, high);
  // An index is easier to read in full.
  const deep = !spelled && far / size > OFFSET_DEPTH && !(whole && far < 1e15);
  const place = Math.max(orderOf(size) + 2, exponent);
  const offset = deep ? shift(unitsOf(low / 2 + high / 2, place), place - exponent) : 0n;
  const base = valueOf(offset, exponent);
  // An offset that was rounded up beyond the largest double could not be written.
  const shared = Number.isFinite(base) ? offset : 0n;
  const units = exact.units.map(at => shift(at, exact.exponent - exponent) - shared);
  const largest = shared ? Math.max(base - low, high - base) : far;
  const plain = largest >= 1e-3 && largest < 1e15 && order < (whole ? 6 : 5);
  const common = !plain && !spelled && (shared || Math.abs(orderOf(largest)) >= FACTOR_ORDER);
  const factor = common ? orderOf(largest) : 0;
  const notes = [
    ...(factor ? [`×1e${factor}`] : []),
    ...(shared ? [`${base < 0 ? '-' : '+'} ${formatRounded(Math.abs(base), 15)}`] : [])
  ];
  const lead = stepOf(multiple({ ...step, exponent: 0 }, 1)).mantissa;
  return {
    ticks: units.map((at, i) => ({
      value: valueOf(exact.units[i], exact.exponent),
      label: plain || factor ? plainText(at, exponent - factor) : scientific(valueOf(at, exponent))
    })),
    note: notes.join(' ') || undefined,
    parts: lead === 1 || lead % 5 === 0 ? 5 : lead === 2 ? 4 : lead < 10 ? lead : 2
  };
}

export function autoTicks(range: Range, count: number, options: Options): TickSet {
  const wanted = Math.max(stepFor(range, count), options.whole ? 1 : 0);
  if (!options.count && options.strategy !== 'count') {
    return stepTicks(range, niceStep(wanted), options);
  }
  const mantissas = options.strategy === 'count' ? [...READABLE, ...LESS_READABLE] : READABLE;
  const steps = mantissas
    .map(mantissa => multiple({ mantissa, exponent: orderOf(wanted) - 1 }, 1))
    .filter(size => Number.isFinite(size) && (!options.whole || Number.isInteger(size)))
    .map(stepOf);
  const misses = steps.map(step =>
    Math.abs(multiplesIn(range, step, options.origin).units.length - Math.round(count))
  );
  return stepTicks(range, steps[misses.indexOf(Math.min(...misses))], options);
}

/** Where there would be more than `count` ticks, only every 2nd, 5th, 10th and so on is kept. */
export function fixedTicks(range: Range, count: number, options: Options): TickSet {
  const { step: size = 1 } = options;
  const own = stepOf(size);
  const every = niceStep(Math.min(Math.max(1, stepFor(range, count) / size), 1e308));
  const step = stepOf(Math.min(multiple(every, 1) * multiple(own, 1), 1e308));
  // A step that is far smaller than the range gives the same ticks as the automatic ticker.
  return multiple(step, 1) < stepFor(range, 2 * count) || every.exponent > 300
    ? autoTicks(range, count, { spelled: options.spelled })
    : stepTicks(range, step, { ...options, whole: false });
}
