import type { ScaleKind } from '../data/range';

export type Side = 'left' | 'right' | 'top' | 'bottom';

/** An end that is null follows the data. */
export type Limits = readonly [number | null, number | null];

export interface Axis {
  /** Unique in the figure. */
  id: string;
  side: Side;
  scale: ScaleKind;
  reversed: boolean;
  range: Limits;
  /** The fraction of the data's extent that is added at an end that follows the data. */
  padding: number;
  label: string;
  ticker: Ticker;
  /** Whether the wheel acts on it from inside the axis rect. */
  wheel: boolean;
  /** Whether dragging moves it. If absent, it does once the wheel can or did zoom it. */
  drag?: boolean;
  /** The id of the one plot whose data the range follows. Absent or hidden, all plots count. */
  fit?: string;
  /** The side of zero that a logarithmic axis shows, unless its range says so. */
  sign?: 'auto' | 'positive' | 'negative';
  /** Axes with the same link and scale have one range, and zoom together. */
  link?: string;
}

/** How an axis rect looks, and which gestures it allows. All are allowed if absent. */
export interface RectOptions {
  /** Draws a line with ticks on each side that has no axis. */
  fullBox?: boolean;
  background?: Background;
  dragX?: boolean;
  dragY?: boolean;
  zoomX?: boolean;
  zoomY?: boolean;
  /** What one notch of the wheel multiplies the size of a range by. */
  zoomFactorX?: number;
  zoomFactorY?: number;
}

export interface Background {
  color?: string;
  /** Embedded as a data URL, and drawn over the colour. */
  image?: string;
  /** `none` keeps the image's size. The others say what becomes of its aspect ratio. */
  scaling?: 'none' | 'ignore' | 'fit' | 'fill';
}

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
