import type { Dtype } from '../data/dtype';
import type { Origin } from '../data/snapshot';
import type { Copy } from '../data/values';
import type { Interval, Sampling } from './evaluation';

/** A number as it lies in memory. `long double` is converted as it is copied. A `bit` is a packed bool, whose addresses and strides count bits. */
export type Scalar = Dtype | 'longdouble' | 'complexlongdouble' | 'bit';

interface TypeHead {
  /** Opaque. One id means one layout for as long as the bridge lives. */
  id: string;
  /** As the compiler or debugger spells it: no typedefs, and every template argument given. */
  name: string;
  size: number;
}

/** Enums and character types are numbers. `std::complex` is a class; `_Complex` is a number. */
export type CppType = TypeHead &
  (
    | { kind: 'number'; scalar: Scalar }
    | { kind: 'pointer' | 'reference'; target: CppType }
    | { kind: 'array'; target: CppType; length: number }
    | { kind: 'class' | 'function' | 'other' }
  );

/** An object in the program's memory. */
export interface Place {
  type: CppType;
  address: number;
}

/** A variable that is a reference comes resolved: its place is that of the object it names. */
export interface Variable extends Place {
  name: string;
  scope: 'local' | 'global';
  /**
   * When paused: the same at each call of its function, and through edits of its cell. `locate`
   * takes it for a name, and then looks in every frame. A global's is `::` and its full name.
   */
  declaration?: string;
  /** For a local or a member, where it is declared, as in `step()`. */
  owner?: string;
  /** The program has yet to reach its declaration. */
  ahead?: boolean;
}

/** A data member or a base class. A reference member has kind `reference` and holds an address. */
export interface Member {
  name: string;
  type: CppType;
  offset: number;
  /** False through a virtual base, where the offset holds for this one object only. */
  fixed: boolean;
}

/** A class's own data members and its direct bases, as far as the kernel can list them. */
export interface Layout {
  fields: Member[];
  bases: Member[];
}

/** A strided array in the program's memory. Strides are in bytes, and may be zero or negative. */
export interface Block {
  address: number;
  shape: number[];
  strides: number[];
  /** The block fills the copy from this flat index on, in row-major order. */
  at: number;
}

/** Words of 8 bytes that must be as they were. The texts are hexadecimal. */
export interface Expected {
  addresses: number[];
  /** A byte for each word, with a bit for each of its bytes that counts. */
  masks: string;
  bytes: string;
}

export interface CopyRequest {
  scalar: Scalar;
  /** If given, the last axis has two elements, and the second is of this type. */
  secondScalar?: Scalar;
  /** What the numbers are converted to. */
  dtype: Dtype;
  shape: number[];
  /** Elements that no block fills are NaN. */
  blocks: Block[];
  /** If these differ before or after the numbers are read, it rejects with the code `changed`. */
  expected?: Expected;
}

/**
 * The program at one still moment, idle or paused. Nothing above this interface knows which.
 * Once the program runs on, every call rejects with the code `moved`.
 */
export interface Inspector {
  readonly origin: Origin;
  /** The variables in scope, locals first, one per name. */
  variables(): Promise<Variable[]>;
  /** `withPage` may be given the 4 KiB page that holds the variable's address, as it is now. */
  locate(
    name: string,
    withPage?: (address: number, page: Uint8Array) => void
  ): Promise<Variable | null>;
  /** A data member by name, private or inherited ones too. */
  member(object: Place, name: string): Promise<Member | null>;
  layout(object: Place): Promise<Layout>;
  /** A class template's argument, when that is a type. */
  argument(type: CppType, index: number): Promise<CppType | null>;
  /** Rejects with the code `unmapped` unless the whole range can be read. */
  bytes(address: number, length: number): Promise<Uint8Array>;
  mapped(address: number, length: number): Promise<boolean>;
  /** Rejects with the code `unmapped` unless every block can be read. */
  copy(request: CopyRequest): Promise<Copy>;
  /** Is told of each pointer, size or index that a reading depends on. */
  consulted?(address: number, length: number): void;
  /** The only call that runs the user's code. It needs an idle kernel. */
  evaluate?(text: string, sampling: Sampling): Promise<Evaluation>;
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
