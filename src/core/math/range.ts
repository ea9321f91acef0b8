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

const MIN_SIZE = 1e-300;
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

export function isValid([low, high]: Range, kind: ScaleKind): boolean {
  return (
    Number.isFinite(low) &&
    Number.isFinite(high) &&
    (kind === 'linear' || low > 0) &&
    high - low >= Math.max(MIN_SIZE, MIN_RELATIVE_SIZE * Math.max(-low, high))
  );
}

/** Where a value lies in a range: 0 at the low end and 1 at the high end. */
export function fractionIn([low, high]: Range, kind: ScaleKind): (value: number) => number {
  if (kind === 'log') {
    const start = Math.log(low);
    const size = Math.log(high) - start;
    return value => (value > 0 ? (Math.log(value) - start) / size : value <= 0 ? -Infinity : NaN);
  }
  const half = high / 2 - low / 2;
  return value => (value / 2 - low / 2) / half;
}

/** The inverse of `fractionIn`. It stays finite. */
export function valueAt([low, high]: Range, kind: ScaleKind, fraction: number): number {
  if (fraction === 0 || fraction === 1) {
    return fraction ? high : low;
  }
  if (kind === 'log') {
    const exponent = Math.log(low) + fraction * (Math.log(high) - Math.log(low));
    return clamp(Math.exp(exponent), Number.MIN_VALUE, Number.MAX_VALUE);
  }
  const value = 2 * (low / 2 + fraction * (high / 2 - low / 2));
  return clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE);
}

/** The part between two fractions, which may lie outside. Unchanged where doubles run out. */
export function part(range: Range, kind: ScaleKind, from: number, to: number): Range {
  const next = [valueAt(range, kind, from), valueAt(range, kind, to)] as const;
  return isValid(next, kind) ? next : range;
}

/** Scales the size by `factor`, and keeps the value at the fraction `about` still. */
export function zoom(range: Range, kind: ScaleKind, about: number, factor: number): Range {
  return part(range, kind, about * (1 - factor), about + (1 - about) * factor);
}

/** A valid range that holds the extent, with `padding` of its size added at each end. */
export function fit(extent: Extent, kind: ScaleKind, padding = 0): Range {
  const low = kind === 'log' ? extent.positive : extent.min;
  const high = extent.max;
  if (!(low <= high)) {
    return kind === 'log' ? [1, 10] : [0, 1];
  }
  if (isValid([low, high], kind)) {
    return part([low, high], kind, -padding, 1 + padding);
  }
  if (kind === 'log') {
    return [low / 10 || low, clamp(high * 10, 10 * MIN_SIZE, Number.MAX_VALUE)];
  }
  const margin = low === 0 && high === 0 ? 1 : Math.max(Math.abs(high) / 10, MIN_SIZE);
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}
