/** The bridge's calls into the core. Run `npm run build:protocol` after a change. */
import type { Bindings } from '../core/data/snapshot';
import type * as bridge from '../core/inspect/client/protocol';
import type { Watched, WatchedPlan } from '../core/inspect/client/watched';
import type { ReadOptions } from '../core/inspect/evaluation';
import type { Completion } from '../core/magic/complete';

/** By name, the arguments and the result of each entry. */
export interface Entries {
  /** A request of the Debug Adapter Protocol, and the body of its response. */
  debugVariables: { args: { command: string; arguments: object }; body: object };
  findWatched: {
    args: { watches: Watched[] };
    body: { epoch: number; plans: (SentPlan | null)[] };
  };
  checkSpecs: { args: bridge.Empty; body: CheckedSpecFile[] };
  checkMagic: { args: { line: string }; body: null };
  /** The MIME bundle of an output, or text for `--help`. */
  magic: { args: { line: string }; body: { bundle?: object; metadata?: object; text?: string } };
  completeMagic: { args: { line: string; cursor: number; names: string[] }; body: Completion };
  readAtHit: {
    args: {
      expression: string;
      bound: Bindings | null;
      moment: bridge.Moment;
      maxBytes: number | null;
    };
    body: HitReading;
  };
  /** The result of the command `cppscope:read`. */
  read: { args: ReadOptions & { expression: string; frame?: number | null }; body: object };
}

export type Entry<N extends keyof Entries> = (
  args: Entries[N]['args']
) => Promise<Entries[N]['body']>;

export interface SentPlan extends Omit<WatchedPlan, 'request'> {
  request: bridge.SentCopyRequest;
}

export interface CheckedSpecFile {
  path: string;
  entries: string[];
  problems: string[];
}

/** It has either `copy` and `words`, or `parts`. */
export interface HitReading {
  head: bridge.ValueHead;
  /** Which of the read's copies holds the numbers. */
  copy?: number;
  /** The pointers, sizes and indices that the read followed. Null if there were too many. */
  words?: [address: number, length: number][] | null;
  /** In base64: the values, and then a sparse matrix's rows and columns. */
  parts?: string[];
}

/** All that scripts/build-protocol.mjs turns into Python. */
export interface Protocol {
  requests: bridge.Requests;
  events: bridge.Events;
  entries: Entries;
  others: [bridge.DebugInfo, bridge.Refusal, bridge.Parted, bridge.ItemHead];
}
