import type { Inspector, Place } from './inspector';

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

/** A function's values, as packed float64. */
export interface Samples {
  arity: 1 | 2;
  address: number;
  shape: number[];
  yRange?: Interval;
}

/** What the compiler made of a value. It is empty if the compiler knows no more than the specs. */
export interface Conversion {
  place?: Place;
  /** Given when `place` holds the elements as one run. */
  shape?: number[];
  samples?: Samples;
}

/** The value of a C++ expression, in a copy of the program that lasts until `discard`. */
export interface Evaluation {
  typeName: string;
  /** The value as it is, unless there is no point in showing that to the specs. */
  place?: Place;
  /** Reads the copy of the program. */
  inspector: Inspector;
  convert(): Promise<Conversion>;
  discard(): Promise<void>;
}
