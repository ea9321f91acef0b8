/** Parsers of option values. Each gives undefined for text that is no such value. */
import type { Limits } from '../figure';
import type { Interval } from '../read/evaluation';

export function numberOf(text: string): number | undefined {
  const valid = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
  return valid && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function wholeOf(text: string, least: number, most: number): number | undefined {
  const value = numberOf(text) ?? NaN;
  return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
}

export function limitsOf(text: string): Limits | undefined {
  const ends = text.split(/[:,]/).map(end => (end.trim() ? numberOf(end) : null));
  const [low, high] = ends;
  if (ends.length !== 2 || low === undefined || high === undefined) {
    return undefined;
  }
  return (low ?? -Infinity) < (high ?? Infinity) ? [low, high] : undefined;
}

export function intervalOf(text: string): Interval | undefined {
  const [low, high] = limitsOf(text) ?? [null, null];
  return low === null || high === null || !Number.isFinite(high - low) ? undefined : [low, high];
}

/** A value of the same kind as `example`. A list holds indices. */
export function valueLike(example: unknown, text: string): unknown {
  if (Array.isArray(example)) {
    const items = text.replace(/^\[(.*)\]$/, '$1').split(',');
    const indices = items.map(item => wholeOf(item, 0, Number.MAX_SAFE_INTEGER));
    return indices.includes(undefined) ? undefined : indices;
  }
  if (typeof example === 'boolean') {
    return text === 'true' || text === 'false' ? text === 'true' : undefined;
  }
  return typeof example === 'number' ? numberOf(text) : text;
}

export function describeKind(example: unknown): string {
  if (Array.isArray(example)) {
    return 'indices from 0, as in 5 or 5,2';
  }
  return typeof example === 'boolean' ? 'true or false' : 'a number';
}
