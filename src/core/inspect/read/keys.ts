/** `m.at(key)` and `m[key]`, and when a subscript of a map is a position instead. */
import { ScopeError } from '../../data/errors';
import type { Context } from '../memory/context';
import type { Path } from '../memory/expression';
import { literalOf, type Key } from '../memory/literals';
import { inWords, NeedsCpp } from '../memory/messages';
import { nameOf, ownership, scalarOf } from '../memory/types';
import { strided, type View } from '../memory/view';
import { descend, enter, roleOf, sample, subjectOf } from './descend';
import { MAX_DEPTH } from './open';
import { asKeyOf, entriesOf, findEntry, keyOf, mapOf, type StdMap } from './std/map';
import { need } from './std/members';
import { numberPair } from './std/pair';

const KEYS_NAMED = 5;
/** A longer key would not leave room for the rest of a message or an expression. */
const LONGEST_LITERAL = 200;

/** One map, or one in each element of a view. */
export interface Maps extends StdMap {
  view: View;
  /** Whether `.at` is sure to be the map's. A class of the user's may have its own. */
  standard: boolean;
}

/** The maps that a view's elements are, wrap or own. A raw pointer is followed only if asked. */
export async function mapsIn(
  context: Context,
  start: View,
  label: string,
  throughPointer = false
): Promise<Maps | undefined> {
  let view: View | null = start;
  let standard = true;
  for (let depth = 0; view && depth < MAX_DEPTH; depth++) {
    const type: View['type'] = view.type;
    if (type.kind === 'pointer' ? !throughPointer : type.kind !== 'class') {
      return undefined;
    }
    standard &&= type.kind === 'pointer' || nameOf(type).startsWith('std::');
    const map = await mapOf(...sample(context, view));
    if (map) {
      return { ...map, view, standard };
    }
    const role: string | undefined = await roleOf(context, view, label);
    const single: boolean =
      role === 'wrapper' || (role === 'pointer' && ownership(type) !== 'array');
    view = single ? await enter(context, view, label) : null;
  }
  return undefined;
}

/** The value that each map has for a key. */
export async function valuesAt(
  context: Context,
  maps: Maps,
  given: Key | undefined,
  label: string
): Promise<View> {
  const key = given === undefined ? given : asKeyOf(maps, given);
  if (key === undefined) {
    throw new NeedsCpp(`Only C++ can make a key of ${label} from this.`);
  }
  const subject = subjectOf(maps.view, label);
  const values = await descend(context, maps.view, label, async (inner, element) => {
    if (inner.blind) {
      return strided({ type: maps.value, address: 0 });
    }
    const map = (await mapOf(inner, element))!;
    const entry = await findEntry(inner, map, key, subject);
    if (!entry) {
      throw await noKey(inner, map, key, subject);
    }
    return strided(await need(inner, entry, 'second'));
  });
  return values!;
}

function shortLiteral(key: Key | undefined): string | undefined {
  const literal = key === undefined ? key : literalOf(key);
  return literal && literal.length <= LONGEST_LITERAL ? literal : undefined;
}

/** The first keys, as literals where they have one, and how many there are in all. */
async function firstKeys(
  context: Context,
  map: StdMap,
  label: string,
  most: number
): Promise<{ literals: (string | undefined)[]; count: number }> {
  const { entries, count } = await entriesOf(context, map, label, most);
  const literals = [];
  for (const entry of entries) {
    literals.push(shortLiteral(await keyOf(context, map, entry)));
  }
  return { literals, count };
}

async function noKey(context: Context, map: StdMap, key: Key, label: string): Promise<ScopeError> {
  const { literals, count } = await firstKeys(context, map, label, KEYS_NAMED);
  const named = literals.filter(literal => literal !== undefined);
  const more = count > named.length ? [`${count - named.length} more`] : [];
  const advice = named.length
    ? `Use one that it has: ${inWords([...named, ...more])}`
    : 'Plot it once it has that key';
  return new ScopeError(
    'failed',
    `${label} has no key ${shortLiteral(key) ?? 'like this'}. ${advice}.`
  );
}

/** A plain integer is a position in an ordered map of numbers, which reads as an N x 2 table. */
export async function isTable(context: Context, maps: Maps): Promise<boolean> {
  return !maps.hashed && !!(await numberPair(context, maps.entry));
}

/**
 * Whether what follows `m[i]` makes sense only for a pair of key and value, as `.second` does.
 * Where that depends on an operator of the value, the compiler has to say.
 */
export async function takesPair(
  context: Context,
  { value }: Maps,
  next: Path | undefined
): Promise<boolean> {
  const blind = context.blinded();
  const own = strided({ type: value, address: 0 });
  if (next?.kind === 'member' && /^(first|second)$/.test(next.name)) {
    const target = next.arrow ? await enter(blind, own, next.text) : own;
    const member = target && (await blind.member({ type: target.type, address: 0 }, next.name));
    return !member && (!!target || value.kind !== 'class');
  }
  if (next?.kind !== 'subscript') {
    return false;
  }
  const [subscript, ...others] = next.subscripts;
  const index = subscript.kind === 'index' && !others.length && subscript.index;
  const side = index && index.kind === 'integer' && ['first', 'second'][Number(index.value)];
  const isClass = value.kind === 'class' && !scalarOf(value);
  const isOpaque = side && isClass && !(await roleOf(blind, own, next.text));
  if (isOpaque && !nameOf(value).startsWith('std::')) {
    throw new NeedsCpp(`${next.text} may call an operator[] of ${nameOf(value)}.`, {
      part: next.text,
      otherwise: `${next.of.text}.${side}`
    });
  }
  return !!scalarOf(value);
}

/** How to reach the value of a key, if the map has it and `.at` reads it. */
export async function offerAt(
  context: Context,
  maps: Maps,
  given: Key,
  label: string
): Promise<string | undefined> {
  const key = asKeyOf(maps, given);
  const literal = shortLiteral(given);
  if (key === undefined || !literal || !maps.standard || maps.view.shape.length) {
    return undefined;
  }
  const found = await findEntry(context, maps, key, label).catch(error =>
    error instanceof NeedsCpp ? undefined : Promise.reject(error)
  );
  return found && `For the value of the key ${literal}, plot ${label}.at(${literal})`;
}

/** What a plot says of an entry that was taken by position, where C++ would take a key. */
export async function positionNote(
  context: Context,
  maps: Maps,
  entries: View,
  position: bigint,
  label: string
): Promise<string> {
  const start = `In ${label}, ${position} is a position and not a key`;
  const key = entries.shape.length
    ? undefined
    : await keyOf(context, maps, sample(context, entries)[1]);
  const literal = shortLiteral(key);
  if (key === undefined || !literal) {
    return start;
  }
  const offer =
    (await offerAt(context, maps, position, label)) ?? (await offerAt(context, maps, key, label));
  return `${start}: this entry has the key ${literal}${offer ? `. ${offer}` : ''}`;
}

/** The first entries of one map, each with an expression that reads it. */
export async function listEntries(
  context: Context,
  maps: Maps,
  label: string,
  most: number
): Promise<{ name: string; expression: string }[]> {
  const { literals } = await firstKeys(context, maps, label, most);
  const byKey = maps.standard || !(await isTable(context, maps));
  return literals.map((literal, position) => {
    if (literal && byKey) {
      const expression = maps.standard ? `${label}.at(${literal})` : `${label}[${literal}]`;
      return { name: `[${literal}]`, expression };
    }
    const isPosition = !byKey || asKeyOf(maps, 0n) === undefined;
    const subscript = isPosition ? `[${position}]` : `[${position}:${position + 1}]`;
    return { name: subscript, expression: label + subscript };
  });
}
