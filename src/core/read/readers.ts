import { typeNameOf } from '../spec/names';
import { match } from '../spec/pattern';
import type { TypeName } from '../spec/typename';
import type { Context } from './context';
import type { CppType, Place } from './inspector';
import { bits } from './std/bits';
import { deque } from './std/deque';
import { hashTables } from './std/hashed';
import { forwardList, list } from './std/list';
import { trees } from './std/tree';
import type { View } from './view';

/** Code for a layout that no pointer, shape and strides describe. It ranks above spec entries. */
export interface CodeReader {
  pattern: TypeName;
  /** The elements, in any number of pieces, also in a blind context. See `open` for `most`. */
  read(context: Context, object: Place, label: string, most?: number): Promise<View>;
}

const READERS = [bits, deque, list, forwardList, ...trees, ...hashTables];

const chosen = new WeakMap<CppType, CodeReader | undefined>();

export function readerFor(type: CppType): CodeReader | undefined {
  if (!chosen.has(type)) {
    const name = typeNameOf(type.name);
    chosen.set(
      type,
      READERS.find(reader => match(reader.pattern, name))
    );
  }
  return chosen.get(type);
}
