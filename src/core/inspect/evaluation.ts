import type { Snapshot } from '../data/snapshot';

export type Interval = readonly [number, number];

/** The even samples of f(x), and along each axis of f(x, y), unless the user chooses. */
export const DEFAULT_SAMPLES = { samples: 1001, side: 101 };

/** Where a function is sampled. `samples` counts the even samples along each axis. */
export interface Domain {
  x?: Interval;
  y?: Interval;
  samples?: number;
  /** Takes the place of `samples` for f(x, y). */
  side?: number;
}

export interface ReadOptions {
  /** Allows running C++. Set it only when the user has just asked for this expression. */
  evaluate?: boolean;
  domain?: Domain;
}

/** `samples` is for f(x), and `side` for each axis of f(x, y). */
export interface Sampling {
  x: Interval;
  y: Interval;
  samples: number;
  side: number;
}

/** Where a function was sampled, or what a matrix spans. */
export function domainOf({ extent, role, values: { data } }: Snapshot): Domain | undefined {
  if (role === 'function' && !extent && data?.length) {
    return { x: [Number(data[0]), Number(data[data.length - 2])] };
  }
  return extent;
}
