/** The keys of the standard maps. */
import { readerFor } from '.';
import type { CppType, Place } from '../../inspector';
import type { Context } from '../../memory/context';
import type { Key } from '../../memory/literals';
import { NeedsCpp } from '../../memory/messages';
import { hasBareBases, isInteger, scalarOf } from '../../memory/types';
import { positions } from '../../memory/view';
import { typeNameOf } from '../../spec/names';
import { argumentsOf, templateOf } from '../../spec/typename';
import { need } from './members';
import { MAX_NODES } from './nodes';
import { charactersOf, isString } from './string';
import { searchTree } from './tree';

/** No expression holds a longer key. */
const LONGEST_KEY = 4096;

/** A `std::map` or `std::unordered_map`. A multimap has neither `at` nor a subscript. */
export interface StdMap {
  object: Place;
  hashed: boolean;
  /** The types of its pairs, and of their members. */
  entry: CppType;
  key: CppType;
  value: CppType;
}

/** The map that an object is, or derives from unless a spec says otherwise. */
export async function mapOf(context: Context, object: Place): Promise<StdMap | undefined> {
  const { type } = object;
  if (type.kind !== 'class' || scalarOf(type) || hasBareBases(type)) {
    return undefined;
  }
  const reader = readerFor(type);
  if (reader) {
    const template = templateOf(typeNameOf(type.name));
    if (!/^std::(unordered_)?map$/.test(template)) {
      return undefined;
    }
    const blind = context.blinded();
    const entry = { type: (await reader.read(blind, object, '')).type, address: 0 };
    const [key, value] = [await need(blind, entry, 'first'), await need(blind, entry, 'second')];
    const hashed = template !== 'std::map';
    return { object, hashed, entry: entry.type, key: key.type, value: value.type };
  }
  if (context.specs.matches(type.name).length) {
    return undefined;
  }
  const found: StdMap[] = [];
  for (const base of (await context.inspector.layout(object)).bases) {
    const map = await mapOf(context, await context.placeOf(object, base));
    found.push(...(map ? [map] : []));
  }
  return found.length === 1 ? found[0] : undefined;
}

function isReal(type: CppType): boolean {
  return type.kind === 'number' && type.scalar.startsWith('float');
}

/** The value of a number or a `std::string`, and undefined for any other type. */
export async function keyAt(context: Context, place: Place): Promise<Key | undefined> {
  const { type } = place;
  if (isInteger(type)) {
    return context.integer(place);
  }
  if (isReal(type)) {
    const { buffer } = BigUint64Array.of(await context.integer(place));
    return new (type.size === 4 ? Float32Array : Float64Array)(buffer)[0];
  }
  if (!isString(type)) {
    return undefined;
  }
  if (context.blind) {
    return '';
  }
  const [start, length] = (await charactersOf(context, place)) ?? [];
  return start === undefined || length === undefined || length > LONGEST_KEY
    ? undefined
    : String.fromCharCode(...(await context.memory.bytes(start, length)));
}

/** As C++ converts an argument to the type of the keys. Undefined where only a compiler can. */
export function asKeyOf({ key: type }: StdMap, given: Key): Key | undefined {
  if (typeof given === 'string') {
    return isString(type) ? given : undefined;
  }
  if (isReal(type)) {
    return type.size === 4 ? Math.fround(Number(given)) : Number(given);
  }
  if (typeof given === 'number' || !isInteger(type)) {
    return undefined;
  }
  const scalar = scalarOf(type)!;
  return scalar === 'bool'
    ? BigInt(given !== 0n)
    : BigInt[scalar.startsWith('u') ? 'asUintN' : 'asIntN'](8 * type.size, given);
}

/** The first entries, in the order of iteration, and how many there are in all. */
export async function entriesOf(
  context: Context,
  { object, entry }: StdMap,
  label: string,
  most: number
): Promise<{ entries: Place[]; count: number }> {
  const { pieces, shape } = await readerFor(object.type)!.read(context, object, label, most);
  const entries = pieces.flatMap(piece =>
    Array.from(positions(piece), ([address]) => ({ type: entry, address }))
  );
  return { entries, count: shape[0] };
}

/** The key comes first in its pair. */
export function keyOf(context: Context, map: StdMap, { address }: Place): Promise<Key | undefined> {
  return keyAt(context, { type: map.key, address });
}

/** The pair with this key, which `asKeyOf` gave. */
export async function findEntry(
  context: Context,
  map: StdMap,
  key: Key,
  label: string
): Promise<Place | undefined> {
  const needsCpp = (): NeedsCpp => new NeedsCpp(`Only C++ can find this key in ${label}.`);
  const rule = argumentsOf(typeNameOf(map.object.type.name))[map.hashed ? 3 : 2];
  const comparison = rule ? templateOf(rule) : map.hashed ? 'std::equal_to' : 'std::less';
  if (comparison === 'std::less' || comparison === 'std::greater') {
    return searchTree(context, map.object, label, async entry => {
      const other = await keyOf(context, map, entry);
      if (other === undefined) {
        throw needsCpp();
      }
      const order = key < other ? -1 : Number(key !== other);
      return comparison === 'std::less' ? order : -order;
    });
  }
  // In growing steps, so that an early key is found without walking all the nodes.
  for (let [seen, most] = [0, 128]; seen < MAX_NODES; most = Math.min(8 * most, MAX_NODES)) {
    const { entries, count } = await entriesOf(context, map, label, most);
    for (; seen < entries.length; seen++) {
      if ((await keyOf(context, map, entries[seen])) === key) {
        return entries[seen];
      }
    }
    // To a comparison of the user's own, another key may count as the same.
    if (seen === count) {
      return comparison === 'std::equal_to' ? undefined : Promise.reject(needsCpp());
    }
  }
  throw needsCpp();
}
