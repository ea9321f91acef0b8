import type { Range } from './range';
import type { Scale } from './scale';

export interface Tick {
  value: number;
  label: string;
}

/** `mantissa` times ten to the `exponent`, kept apart so that multiples are exact decimals. */
export interface Step {
  mantissa: number;
  exponent: number;
}

/** The least of 1, 2 and 5 times a power of ten that is at least `size`. */
export function niceStep(size: number): Step {
  const [digits, exponent] = size.toExponential(6).split('e').map(Number);
  const mantissa = [1, 2, 5].find(candidate => candidate >= digits);
  return mantissa ? { mantissa, exponent } : { mantissa: 1, exponent: exponent + 1 };
}

export function multiple({ mantissa, exponent }: Step, count: number): number {
  return Number(`${count * mantissa}e${exponent}`);
}

function scientific(value: number): string {
  return value === 0 ? '0' : value.toExponential().replace('e+', 'e');
}

/** A short form of a computed number, such as a bin edge or the end of a range. */
export function formatRounded(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  return String(Number.isFinite(rounded) ? rounded : value).replace('e+', 'e');
}

function linearTicks([low, high]: Range, count: number, whole: boolean): Tick[] {
  const wanted = Math.min(((high / 2 - low / 2) / count) * 2, 1e308);
  const step = niceStep(whole ? Math.max(wanted, 1) : wanted);
  const size = multiple(step, 1);
  const values: number[] = [];
  for (let k = Math.floor(low / size); k <= Math.ceil(high / size); k++) {
    const value = multiple(step, k);
    if (value >= low && value <= high) {
      values.push(value);
    }
  }
  const largest = Math.max(-low, high);
  const plain = largest >= 1e-3 && largest < 1e15 && step.exponent < (whole ? 6 : 5);
  const decimals = Math.max(0, -step.exponent);
  return values.map(value => ({
    value,
    label: plain ? decimal(value, decimals) : scientific(value)
  }));
}

/** Pads the shortest form, because `toFixed` would show the binary error in late digits. */
function decimal(value: number, decimals: number): string {
  const text = String(value);
  if (text.includes('e')) {
    return value.toFixed(decimals);
  }
  const [whole, fraction = ''] = text.split('.');
  return decimals ? `${whole}.${fraction.padEnd(decimals, '0')}` : whole;
}

function logTicks(range: Range, count: number, whole: boolean): Tick[] {
  const [first, last] = range.map(Math.log10);
  const decades = last - first;
  if (decades < 1) {
    return linearTicks(range, count, whole);
  }
  const every = multiple(niceStep(Math.max(1, decades / count)), 1);
  const mantissas = decades * 3 <= count ? [1, 2, 5] : [1];
  const ticks: Tick[] = [];
  for (let exponent = Math.floor(first / every) * every; exponent <= last + 1; exponent += every) {
    for (const mantissa of mantissas) {
      const value = multiple({ mantissa, exponent }, 1);
      if (value >= range[0] && value <= range[1] && (!whole || value >= 1)) {
        ticks.push({ value, label: first > -4 && last < 5 ? String(value) : scientific(value) });
      }
    }
  }
  return ticks;
}

export interface TickRules {
  /** The wanted least distance between ticks, in pixels. */
  spacing: number;
  /** Pixels that a label takes along the axis, with its gap. */
  room: (label: string) => number;
  /** Ticks only at whole numbers, for indices and counts. */
  whole?: boolean;
}

/** Ticks at readable values, whose labels do not overlap. */
export function ticksFor(scale: Scale, { spacing, room, whole = false }: TickRules): Tick[] {
  const generate = scale.kind === 'log' ? logTicks : linearTicks;
  const apart = (a: Tick, b: Tick) =>
    Math.abs(scale.pixel(a.value) - scale.pixel(b.value)) >= (room(a.label) + room(b.label)) / 2;
  let denser: Tick[] = [];
  for (let count = Math.min(Math.max(scale.length / spacing, 5), 20); count >= 1; count /= 1.25) {
    const ticks = generate(scale.range, count, whole);
    if (ticks.length && ticks.every((tick, i) => i === 0 || apart(ticks[i - 1], tick))) {
      return ticks;
    }
    denser = ticks.length ? ticks : denser;
  }
  return denser.slice(denser.length >> 1, (denser.length >> 1) + 1);
}
