import type { CppType } from '../inspector';
import { SpecMismatch } from '../memory/mismatch';
import { filledCount, span, type Contents } from '../memory/view';

/** Where elements start. A plain number has no type, and only a container knows its end. */
export interface Pointer {
  target?: CppType;
  address: number;
  end?: number;
}

/** A container as a pointer to its first element, as C++ lets an array decay. */
export function startOf(contents: Contents): Pointer {
  const { type, pieces, role } = contents;
  const address = pieces[0]?.address ?? 0;
  if (role === 'pointer') {
    return { target: type, address };
  }
  const length = filledCount(contents) * type.size;
  const [low, spanned] = pieces.length ? span(pieces[0], type.size) : [0, 0];
  if (pieces.length > 1 || low !== address || spanned !== length) {
    throw new SpecMismatch(`It takes the start of a container whose elements are not consecutive.`);
  }
  return { target: type, address, end: address + length };
}
