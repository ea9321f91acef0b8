import { ScopeError } from '../errors';
import { typeNameOf } from '../spec/names';
import { match } from '../spec/pattern';
import { parseTypeName, type TypeName } from '../spec/typename';
import type { Context } from './context';
import type { CppType, Place } from './inspector';
import type { View } from './view';

/** Code for a layout that no pointer, shape and strides describe. It ranks above spec entries. */
export interface CodeReader {
  pattern: TypeName;
  /** The elements, in as many pieces as it takes. It must also work in a blind context. */
  read(context: Context, object: Place, label: string): Promise<View>;
}

/** The entry for std::vector would otherwise take its words for its elements. */
const packedBits: CodeReader = {
  pattern: parseTypeName('std::vector<bool>'),
  async read(_context, _object, label) {
    throw new ScopeError(
      'unplottable',
      `${label} is a std::vector<bool>, whose packed bits cannot be read. Copy it to a std::vector<char>.`
    );
  }
};

const READERS = [packedBits];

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
