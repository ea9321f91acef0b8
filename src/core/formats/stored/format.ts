import type { Dtype } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { Snapshot, Stats } from '../../data/snapshot';
import type { Size } from '../../draw/box';
import type { Figure, Plot } from '../../figure/document';
import type { Display } from '../../plots/shared/display';
import type { View } from './view';

/** The JSON of an output or a figure file, as `stored.schema.json` has it. */
export interface Stored {
  version: number;
  line: string;
  dock: boolean;
  size: Size;
  view?: View;
  display: Display;
  figure: Figure;
  /** Each names its value by `key`. */
  parts: (Use & { name: string; hidden: boolean })[];
  data: StoredValue[];
}

/** It has either `whole` or `overview`. */
export interface StoredValue extends Pick<
  Snapshot,
  'cppType' | 'dtype' | 'shape' | 'role' | 'extent' | 'yRange' | 'evaluated' | 'notes'
> {
  key: string;
  sparse: boolean;
  whole?: { values: Packed; rows?: Packed; columns?: Packed };
  /** Beside `whole`: the inputs of its plots, each whole, with its expression as key. */
  inputs?: StoredValue[];
  overview?: {
    /** Null stands for NaN. */
    stats: Record<keyof Stats, number | null>;
    reductions: StoredReduction[];
  };
}

/** How a value is shown. */
export type Use = Pick<Plot, 'type' | 'options'>;

export interface StoredReduction extends Use {
  arrays: Record<string, Packed>;
}

export interface Packed {
  dtype: Dtype;
  /** In elements. */
  length: number;
  checksum: string;
  bytes: string;
}

export function damaged(cause: string): ScopeError {
  const message = `This figure is damaged: ${cause}. Plot it again to replace it.`;
  return Object.assign(new ScopeError('damaged', message), { cause });
}
