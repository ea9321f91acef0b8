import type { NumericArray } from '../../data/dtype';

/** A browser copies what it stores within one task, so no more than this goes in at once. */
export const PIECE_BYTES = 4 * 2 ** 20;

function isArray(value: unknown): value is NumericArray {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return !!value && Object.getPrototypeOf(value) === Object.prototype;
}

function mapValues(record: Record<string, unknown>, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
}

export interface Cut {
  /** It has `{ pieces: [first, end] }` in the place of each large array. */
  rest: unknown;
  /** Views of those arrays, which must be copied to be stored alone. */
  pieces: NumericArray[];
  /** The bytes of all arrays, cut or not. */
  size: number;
}

export function cut(whole: unknown, bytes = PIECE_BYTES): Cut {
  const pieces: NumericArray[] = [];
  let size = 0;
  const visit = (value: unknown): unknown => {
    size += isArray(value) ? value.byteLength : 0;
    if (!isArray(value) || value.byteLength <= bytes) {
      return isPlain(value) ? mapValues(value, visit) : value;
    }
    const [first, step] = [pieces.length, bytes / value.BYTES_PER_ELEMENT];
    for (let at = 0; at < value.length; at += step) {
      pieces.push(value.subarray(at, at + step));
    }
    return { pieces: [first, pieces.length] };
  };
  return { rest: visit(whole), pieces, size };
}

/** Undoes `cut`. Where pieces are missing or damaged their mark stays, which is no valid array. */
export function join(rest: unknown, pieces: readonly unknown[]): unknown {
  if (!isPlain(rest)) {
    return rest;
  }
  if (!Array.isArray(rest.pieces)) {
    return mapValues(rest, value => join(value, pieces));
  }
  const [first, end] = rest.pieces;
  const own = pieces.slice(first, end).filter(isArray);
  const kinds = new Set(own.map(piece => piece.constructor));
  if (own.length !== end - first || kinds.size !== 1) {
    return rest;
  }
  const Kind = own[0].constructor as new (length: number) => NumericArray;
  const whole = new Kind(own.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of own) {
    whole.set(piece as never, at);
    at += piece.length;
  }
  return whole;
}
