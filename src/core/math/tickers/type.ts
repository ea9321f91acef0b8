export type TickerKind = 'auto' | 'fixed' | 'log' | 'pi' | 'text' | 'date' | 'span';

/** Where the ticks of an axis go, and what they say. A kind ignores the options of the others. */
export interface Ticker {
  kind: TickerKind;
  /** Ticks only at whole numbers, for indices and counts. */
  whole?: boolean;
  /** The wanted number of ticks. Without it, as many as suit the length. */
  count?: number;
  /** Whether round steps, or meeting `count`, come first. */
  strategy?: 'readable' | 'count';
  /** A value that the steps are counted from. */
  origin?: number;
  step?: number;
  base?: number;
  labels?: { value: number; text: string }[];
  format?: string;
  /** What 1 on the axis stands for. Dates count from 1970-01-01 UTC. */
  unit?: 'ns' | 'us' | 'ms' | 's' | 'min' | 'h' | 'd';
  /** Minutes ahead of UTC. */
  utcOffset?: number;
  subTicks?: boolean;
  /** Between two ticks. Without it, as many as fall on round values. */
  subTickCount?: number;
}

const SUB_TICKS = ['subTicks', 'subTickCount'] as const;

/** The options that each kind heeds. */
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

/** What a ticker gives, in rising order. */
export interface Ruler {
  ticks: Tick[];
  /** What all labels share, such as `×1e308`. They are not true without it. */
  note?: string;
  /** Into how many parts sub-ticks cut a step. */
  parts?: number;
  /** Sub-ticks that are not evenly spaced. */
  subTicks?: number[];
}
