/** Low end first. Arithmetic on ranges halves the ends, since their difference can overflow. */
export type Range = readonly [number, number];

export type ScaleKind = 'linear' | 'log';

/** The finite values of some data. `min > max` when there are none. */
export interface Extent {
  min: number;
  max: number;
  /** The least value above zero, where a logarithmic axis starts. */
  positive: number;
}

/** The limits of a valid range, where zooming stops. */
const MIN_SIZE = 1e-280;
const MAX_END = 1e250;
/** Data beyond those limits is still drawn, in units of a common factor, down to this size. */
const LEAST_DRAWN = 1e-300;
/** Doubles below this have fewer digits. */
const LEAST_NORMAL = 2 ** -1022;
/** A logarithmic range that would reach zero ends at this fraction of its other end. */
const LOG_CUT = 1e-3;
/** Below this, doubles are too coarse to tell pixels and ticks apart. */
const MIN_RELATIVE_SIZE = 1e-13;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function include(extent: Extent, value: number): void {
  if (Number.isFinite(value)) {
    extent.min = value < extent.min ? value : extent.min;
    extent.max = value > extent.max ? value : extent.max;
    extent.positive = value > 0 && value < extent.positive ? value : extent.positive;
  }
}

export function extentOf(values: Iterable<number> = []): Extent {
  const extent = { min: Infinity, max: -Infinity, positive: Infinity };
  for (const value of values) {
    include(extent, value);
  }
  return extent;
}

export function union(extents: readonly Extent[]): Extent {
  return extentOf(extents.flatMap(({ min, max, positive }) => [min, max, positive]));
}

export function normalize([a, b]: Range): Range {
  return a > b ? [b, a] : [a, b];
}

export function mirror([low, high]: Range): Range {
  return [-high, -low];
}

/** Grows to hold a value or another range. An end that is NaN is replaced. */
export function expand([low, high]: Range, other: number | Range): Range {
  const [from, to] = typeof other === 'number' ? [other, other] : normalize(other);
  return [
    from < low || Number.isNaN(low) ? from : low,
    to > high || Number.isNaN(high) ? to : high
  ];
}

/** The ends count as inside. */
export function contains(range: Range, other: number | Range): boolean {
  return typeof other === 'number'
    ? other >= range[0] && other <= range[1]
    : other.every(end => contains(range, end));
}

/** Moves a range within the limits. It keeps its size, unless that is more than theirs. */
export function bound(range: Range, limits: Range): Range {
  const [[low, high], [least, most]] = [normalize(range), normalize(limits)];
  const half = high / 2 - low / 2;
  if (low < least) {
    return [least, Math.min(most, least + half + half)];
  }
  return high > most ? [Math.max(least, most - half - half), most] : [low, high];
}

/** Whether doubles are fine enough to give each pixel its own value, even if it is not valid. */
export function isDrawable([low, high]: Range, kind: ScaleKind): boolean {
  return (
    Number.isFinite(low) &&
    Number.isFinite(high) &&
    (kind === 'linear' || low > 0 || high < 0) &&
    high - low >= Math.max(LEAST_DRAWN, MIN_RELATIVE_SIZE * Math.max(-low, high))
  );
}

const isTiny = ([low, high]: Range) => high - low < MIN_SIZE;
const isHuge = ([low, high]: Range) => Math.max(-low, high) > MAX_END;

export function isValid(range: Range, kind: ScaleKind): boolean {
  return isDrawable(range, kind) && !isTiny(range) && !isHuge(range);
}

/** The nearest valid range. A logarithmic one that reaches zero keeps its wider side. */
export function makeValid(range: Range, kind: ScaleKind): Range {
  const known = range.filter(end => !Number.isNaN(end)).map(end => clamp(end, -MAX_END, MAX_END));
  const [low, high] = normalize([known[0] ?? 0, known.at(-1) ?? 0]);
  if (kind === 'log' && -low > high) {
    return mirror(makeValid(mirror([low, high]), kind));
  }
  const kept = [kind === 'log' && low <= 0 ? Math.min(1, high) * LOG_CUT : low, high] as const;
  if (isValid(kept, kind)) {
    return kept;
  }
  const [from, to] = fit(extentOf(kept), kind);
  return [Math.max(from, -MAX_END), clamp(to, from + 2 * MIN_SIZE, MAX_END)];
}

/**
 * Where a value lies in a range: 0 at the low end and 1 at the high end. What a logarithmic range
 * cannot hold is infinitely far away, on the side of zero.
 */
export function fractionIn(range: Range, kind: ScaleKind): (value: number) => number {
  const [low, high] = range;
  if (kind === 'linear') {
    const half = high / 2 - low / 2;
    return value => (value / 2 - low / 2) / half;
  }
  if (high < 0) {
    const mirrored = fractionIn(mirror(range), kind);
    return value => 1 - mirrored(-value);
  }
  const start = Math.log(low);
  // The ratio comes first, since subtracting the logarithms of close values loses digits.
  const log =
    high < 2 * low
      ? (value: number) => Math.log(value / low)
      : (value: number) => Math.log(value) - start;
  const size = log(high);
  return value => (value > 0 ? log(value) / size : value <= 0 ? -Infinity : NaN);
}

/** The inverse of `fractionIn`. It stays finite. */
export function valueAt([low, high]: Range, kind: ScaleKind, fraction: number): number {
  if (fraction === 0 || fraction === 1) {
    return fraction ? high : low;
  }
  if (kind === 'log') {
    if (high < 0) {
      return -valueAt([-high, -low], kind, 1 - fraction);
    }
    const value =
      high < 2 * low
        ? low * (high / low) ** fraction
        : Math.exp(Math.log(low) + fraction * (Math.log(high) - Math.log(low)));
    return clamp(value, Number.MIN_VALUE, Number.MAX_VALUE);
  }
  const value = 2 * (low / 2 + fraction * (high / 2 - low / 2));
  return clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE);
}

/** The range between two fractions of it, which may exceed 0 to 1. Unchanged if not drawable. */
export function part(range: Range, kind: ScaleKind, from: number, to: number): Range {
  const next = [valueAt(range, kind, from), valueAt(range, kind, to)] as const;
  return isDrawable(next, kind) ? next : range;
}

/**
 * As `part`, but returns the range unchanged if the result would not be valid. Where the data's own
 * range, `home`, already exceeds a limit, only the limit of doubles applies.
 */
export function move(range: Range, kind: ScaleKind, from: number, to: number, home = range): Range {
  const next = part(range, kind, from, to);
  const ranOut = (end: number) =>
    Math.abs(end) === Number.MAX_VALUE || (kind === 'log' && Math.abs(end) < LEAST_NORMAL);
  const stopped =
    (from < 0 && ranOut(next[0])) ||
    (to > 1 && ranOut(next[1])) ||
    [isTiny, isHuge].some(beyond => beyond(next) && !beyond(home) && !beyond(range));
  return stopped ? range : next;
}

/** Scales the size by `factor`, and keeps the value at the fraction `about` still. */
export function zoom(
  range: Range,
  kind: ScaleKind,
  about: number,
  factor: number,
  home = range
): Range {
  return move(range, kind, about * (1 - factor), about + (1 - about) * factor, home);
}

/** A drawable range that holds the extent, with `padding` of its size added at each end. */
export function fit(extent: Extent, kind: ScaleKind, padding = 0): Range {
  const low = kind === 'log' ? extent.positive : extent.min;
  const high = extent.max;
  if (!(low <= high)) {
    return kind === 'log' ? [1, 10] : [0, 1];
  }
  if (isDrawable([low, high], kind)) {
    return part([low, high], kind, -padding, 1 + padding);
  }
  if (kind === 'log') {
    return [low / 10 || low, clamp(high * 10, 10 * LEAST_DRAWN, Number.MAX_VALUE)];
  }
  const margin = low === 0 && high === 0 ? 1 : Math.max(Math.abs(high) / 10, LEAST_DRAWN);
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}
