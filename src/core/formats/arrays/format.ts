import type { NumericArray } from '../../data/dtype';
import type { Snapshot } from '../../data/snapshot';

export interface Encoded {
  /** The file's bytes. Each is made when it is asked for, and may be a view of the data. */
  parts: Iterable<Uint8Array>;
  /** What the user must be told about how the value was written. */
  note?: string;
}

/** `data` is all of the snapshot's values. A refusal comes at once, before any part. */
export type Encoder = (name: string, snapshot: Snapshot, data: NumericArray) => Encoded;
