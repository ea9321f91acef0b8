import type { CppType } from '../../inspector';
import { typeNameOf } from '../../spec/names';
import { match } from '../../spec/pattern';
import { bits } from './bits';
import { deque } from './deque';
import { hashTables } from './hashed';
import { forwardList, list } from './list';
import type { CodeReader } from './reader';
import { trees } from './tree';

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
