import type { Ticker, TickerKind } from '../../figure/axis';

const SUB_TICKS = ['subTicks', 'subTickCount'] as const;

/** The options that each kind of ticker uses. */
export const TICKER_OPTIONS: Record<TickerKind, readonly (keyof Ticker)[]> = {
  auto: ['count', 'strategy', 'origin', 'whole', ...SUB_TICKS],
  fixed: ['step', 'origin', ...SUB_TICKS],
  log: ['base', 'count', ...SUB_TICKS],
  pi: ['count', ...SUB_TICKS],
  text: ['labels', ...SUB_TICKS],
  date: ['format', 'unit', 'utcOffset', 'count', ...SUB_TICKS],
  span: ['format', 'unit', 'count', ...SUB_TICKS]
};

export interface Tick {
  value: number;
  label: string;
}

/** The ticks of one axis, in rising order. */
export interface TickSet {
  ticks: Tick[];
  /** A factor or offset that applies to all labels, such as `×1e308`. It must be shown. */
  note?: string;
  /** Into how many parts sub-ticks cut a step. */
  parts?: number;
  /** Sub-ticks that are not evenly spaced. */
  subTicks?: number[];
}
