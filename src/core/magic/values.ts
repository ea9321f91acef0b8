/** Parsers of option values. Each gives undefined for text that is no such value. */
import type { Limits } from '../figure/axis';
import type { Interval } from '../inspect/evaluation';
import { numberOf, parseValue } from '../plots/shared/controls';

export function wholeOf(text: string, least: number, most: number): number | undefined {
  const value = numberOf(text) ?? NaN;
  return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
}

export function limitsOf(text: string): Limits | undefined {
  return (parseValue({ kind: 'range', label: '' }, text) as Limits | null) ?? undefined;
}

export function intervalOf(text: string): Interval | undefined {
  const [low, high] = limitsOf(text) ?? [null, null];
  return low === null || high === null || !Number.isFinite(high - low) ? undefined : [low, high];
}
