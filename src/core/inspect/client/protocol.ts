/**
 * The messages between the core and the bridge; docs/protocol.md says how they work together.
 * Python's types are generated from these, so run `npm run build:protocol` after a change.
 */
import type { Dtype } from '../../data/dtype';
import type { ErrorCode } from '../../data/errors';
import type { Bindings, Origin } from '../../data/snapshot';
import type { Sampling } from '../evaluation';
import type {
  Conversion,
  CopyRequest,
  CppType,
  Layout,
  Member,
  Place,
  Variable
} from '../inspector';
import type { Blocks } from './blocks';

export const PROTOCOL = 1;

/** A `float` in Python, where a plain `number` is an `int`. */
export type Real = number;
export type Empty = Record<string, never>;

/** By name, the arguments of each request and the body of its reply. */
export interface Requests {
  state: { args: Empty; body: Moment };
  still: { args: { after?: number }; body: Moment };
  specs: { args: Empty; body: { stamp: string; own: string; files: SentSpecFile[] } };
  addSpec: { args: { extension: string; content: string }; body: Empty };
  saveSpec: { args: { stamp: string; content: string }; body: Empty };
  part: { args: { id: string; start: number; text: string; epoch?: number }; body: Empty };

  variables: { args: At; body: { variables: Variable[] } };
  locate: { args: At & { name: string }; body: { variable: Variable | null } };
  member: { args: At & ObjectAt & { name: string }; body: { member: Member | null } };
  layout: { args: At & ObjectAt; body: Layout };
  argument: { args: At & { type: string; index: number }; body: { type: CppType | null } };
  bytes: { args: At & { address: number; length: number }; body: Empty };
  mapped: { args: At & { address: number; length: number }; body: { mapped: boolean } };
  copy: { args: At & SentCopyRequest; body: Copied };
  range: { args: { handle: string; start: number; length: number }; body: Empty };
  release: { args: { handle: string }; body: Empty };

  budget: { args: { bytes: number }; body: Empty };
  fed: { args: Position & { now?: boolean }; body: { pending: boolean } };
  frames: { args: Position & { page: string; wait?: boolean }; body: SentBatch };
  record: { args: { path: string; marks: Mark[] }; body: { marks: Mark[] } };
  plotted: {
    args: {
      expressions: string[];
      bindings?: Record<string, Bindings | undefined>;
      maxBytes?: number;
    };
    body: Empty;
  };

  evaluate: { args: At & Sampling & { text: string }; body: Evaluated };
  convert: { args: At; body: Conversion };
  discard: { args: { evaluation?: number }; body: Empty };

  // Only the core inside the bridge can make these.
  save: { args: { path: string; file: number }; body: Empty };
  load: { args: { path: string }; body: Empty };
  /** Another request, answered for the hit that is being recorded. */
  atHit: { args: { name: string; args: object }; body: object };
  /** At a hit, the bytes of the nth copy. */
  data: { args: { handle: number }; body: Empty };
}

/** The bodies of the bridge's own `debug_event`s. */
export interface Events {
  'cppscope/notice': { message: string };
}

/** What the bridge adds to the reply to `debugInfo`. */
export interface DebugInfo {
  /** By the path of a cell. */
  cppscopeMarks: Record<string, Mark[]>;
}

/** The body of a reply without success. */
export interface Refusal {
  code: ErrorCode;
}

/** Stands for long arguments, which went ahead in `part` requests. */
export interface Parted {
  parts: Parts;
}

export interface Parts {
  id: string;
  length: number;
}

export interface Moment {
  protocol: number;
  bridge: string;
  busy: boolean;
  epoch: number;
  origin: Origin;
  /** The number of the newest frame. */
  frames?: number;
  specs: string;
}

/** The still moment, the stack frame and the fork that a request is about. */
export interface At {
  epoch: number;
  frame?: number;
  evaluation?: number;
}

interface ObjectAt {
  /** A `CppType.id`. */
  type: string;
  address: number;
}

export interface SentSpecFile {
  path: string;
  error?: string;
}

export interface SentCopyRequest extends Omit<CopyRequest, 'blocks'> {
  blocks: Blocks[];
}

/** JSON has no NaN, so null stands for it. */
export interface SentStats {
  min: Real | null;
  max: Real | null;
  mean: Real | null;
  nan: number;
  infinite: number;
}

export interface Copied {
  digest: string;
  stats: SentStats;
  unsteady?: boolean;
  /** These two come together, for a copy that stays in the bridge. */
  handle?: string;
  overview?: { block: number[]; shape: number[] };
}

export interface Evaluated {
  evaluation: number;
  typeName: string;
  place?: Place;
}

/** A page's cursor. That of another bridge counts as 0. */
interface Position {
  bridge?: string;
  after?: number;
}

export interface SentBatch {
  bridge: string;
  frames: SentFrame[];
  /** The number of the bridge's newest frame. */
  newest: number;
  /** By name, how many kept values the bridge has dropped in all. */
  dropped: [name: string, count: number][];
}

export interface SentFrame {
  number: number;
  origin: Origin;
  kept: boolean;
  items: SentItem[];
}

/** The fields of a `Snapshot` that travel beside its numbers. */
export interface ValueHead {
  cppType: string;
  dtype: Dtype;
  shape: readonly number[];
  stats: SentStats;
  digest: string;
  notes: readonly string[];
  role?: 'versus' | 'function' | 'map';
  bindings?: Bindings;
}

/** It has all of a `ValueHead` if its item has parts. */
export interface ItemHead extends Partial<ValueHead> {
  problem?: string;
  source?: WatchSource;
  /** At the end of a cell: the calls in all, and the path by which the result was read. */
  calls?: number;
  expression?: string;
}

export interface SentItem extends ItemHead {
  name: string;
  origin: Origin;
  parts: ItemPart[];
}

/** Bytes from `start` on in the reply's buffer, or else held by the bridge under `handle`. */
export interface ItemPart {
  length: number;
  start?: number;
  handle?: string;
}

/** What a call of `cppscope::watch` was given: an object, or else a pointer with a shape. */
export interface WatchSource {
  address: number;
  pointer: boolean;
  /** With a shape, `address` is that of the numbers, and this is that of the argument itself. */
  holder?: number;
}

/** A breakpoint that records. Lines count from 1. */
export interface Mark {
  line: number;
  every: number;
  stopOnNonFinite: boolean;
  /** What to read besides the plotted components, until each is one of them. */
  expressions: string[];
}
