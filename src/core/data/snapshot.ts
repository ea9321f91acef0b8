import type { Dtype, NumericArray } from './dtype';
import type { Emitter } from './emitter';

/** Over the finite values, and over magnitudes for complex data. NaN when none is finite. */
export interface Stats {
  min: number;
  max: number;
  mean: number;
  nan: number;
  infinite: number;
}

/** Bits of `Overview.flags`. */
export const HAS_NAN = 1;
export const HAS_INFINITY = 2;
export const HAS_MINUS_INFINITY = 4;

/**
 * The extremes of equal blocks of an array, so that no spike is lost before the data arrives.
 * Complex data is summarised by magnitude.
 */
export interface Overview {
  /** Elements per block along each dimension. The last block may be shorter. */
  block: number[];
  /** Blocks along each dimension. The three arrays are row-major in this shape. */
  shape: number[];
  /** Over a block's finite values; NaN when it has none. */
  min: Float64Array;
  max: Float64Array;
  flags: Uint8Array;
}

/** A snapshot's numbers. Large ones arrive after their overview. */
export interface Values {
  /** All of them, once they are here. */
  readonly data: NumericArray | undefined;
  /** Always present while `data` is not, unless they are `reduced`. */
  readonly overview: Overview | undefined;
  /** They were too large to store, so the data will never arrive. */
  readonly reduced?: boolean;
  /** The fraction that has arrived, from 0 to 1. */
  readonly progress: number;
  /** Fires as ranges arrive, and when the transfer ends for any reason. */
  readonly changed: Emitter;
  /** Starts or joins the transfer. */
  load(): Promise<NumericArray>;
  /** Stops the transfer; `load` takes it up again. */
  cancel(): void;
  /** Stops the transfer for good and frees the bridge's copy. Data that has arrived stays. */
  release(): void;
}

export type Arrays = Readonly<
  Record<string, Float64Array | Float32Array | Int32Array | Uint8Array>
>;

/** By expression: a snapshot whose data has arrived, or why there is none. */
export type Inputs = ReadonlyMap<string, Snapshot | string>;

/** Where the program stood. */
export interface Origin {
  paused: boolean;
  /** The id of the kernel's bridge, since a new kernel counts its cells from 1 again. */
  bridge?: string;
  /** The execution count of the cell that was running, or that ran last. */
  cell?: number;
  /** That cell's source path, by which it is found when counts repeat after a restart. */
  running?: string;
  /** When paused: the cell's source path, the line in it, and the number of the stop. */
  path?: string;
  line?: number;
  stop?: number;
  /** For a recording, or a stop at one of its hits: the hit of its breakpoint, from 1. */
  hit?: number;
  /** For `cppscope::watch`: the call with this name in this cell, from 1. */
  call?: number;
  /** A watched variable, read once more when its cell had ended. */
  final?: boolean;
  /** The bridge's number for the frame that brought it, if it came while the program ran. */
  frame?: number;
}

/** The variable that a name stood for. */
export interface Binding {
  /** As `Variable.declaration` gives it. */
  declaration: string;
  /** For a local or a member, where it is declared. */
  owner?: string;
  /** Where the variable was when it was last read. */
  address?: number;
  /** The name means another variable where the program stands. */
  hidden?: boolean;
  /** It is a reference that has ended, and the notebook's variable that it named is read instead. */
  outlived?: boolean;
}

/** By name. A name that is not listed is the notebook's variable. */
export type Bindings = Readonly<Record<string, Binding>>;

/** An immutable copy of a value. */
export interface Snapshot {
  readonly cppType: string;
  readonly dtype: Dtype;
  readonly shape: readonly number[];
  readonly values: Values;
  /**
   * For a sparse matrix, the place of each of `values`, in row-major order. A sparse vector counts
   * as one column. `stats` then cover the stored entries only.
   */
  readonly sparse?: { rows: Int32Array; columns: Int32Array };
  /**
   * `versus` marks `y vs x`, which has shape `[n, 2]` with x first, as has the `function` f(x).
   * `y vs x by t` has t in a third column. A `map` of numbers has its keys first, then its values.
   */
  readonly role?: 'versus' | 'function' | 'map';
  /** The coordinates of a matrix's first and last column, and of its first and last row. */
  readonly extent?: { x: readonly [number, number]; y: readonly [number, number] };
  /** For f(x) with a pole: the range that holds y over 95% of the domain. */
  readonly yRange?: readonly [number, number];
  /** It came from running C++, so it is read again only when the user asks. */
  readonly evaluated?: boolean;
  /** Further values that were read at the same moment. They are not in its digest. */
  readonly inputs?: Inputs;
  readonly stats: Stats;
  /** Equal for equal data of one dtype and shape. */
  readonly digest: string;
  /** What the user must be told about the reading, such as "long double is shown as float64". */
  readonly notes: readonly string[];
  readonly origin: Origin;
  /** The variables that it was read from. A watch gives none. */
  readonly bindings?: Bindings;
}

/** What is known of a value without copying it. */
export type Outline = Pick<Snapshot, 'cppType' | 'dtype' | 'shape' | 'role'> & {
  readonly values?: Values;
  readonly sparse?: unknown;
  /** How many entries a sparse matrix stores. */
  readonly stored?: number;
};

/** Those of its inputs that could be read, each with its expression. */
export function inputsIn({ inputs }: Snapshot): [expression: string, value: Snapshot][] {
  return [...(inputs ?? [])].filter((one): one is [string, Snapshot] => typeof one[1] !== 'string');
}

/** Whether a value has coordinates of its own. A map may also be drawn as a plain N x 2 matrix. */
export function hasCoordinates({ role }: Pick<Outline, 'role'>): boolean {
  return role === 'versus' || role === 'function';
}
