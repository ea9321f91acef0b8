import { ScopeError } from '../../data/errors';
import type { Place } from '../inspector';
import type { Context } from '../memory/context';
import { inWords } from '../memory/messages';
import { SpecMismatch, MissingMember } from '../memory/mismatch';
import { hasBareBases, nameOf, scalarOf } from '../memory/types';
import { strided, type Contents } from '../memory/view';
import { shortName } from '../spec/names';
import type { Match, Specs } from '../spec/specs';
import { Evaluator } from './evaluate';
import { applyEntry } from './recipe';
import { readerFor } from './std';

export const MAX_DEPTH = 32;

/** An entry that opens two members of its own type doubles the work at each level. */
const MAX_APPLIED = 10_000;

/**
 * Null for a number, and for a type that nothing describes. Pointers are not yet checked.
 * With `most`, a container that must be walked may locate only that many elements. `Infinity` asks
 * for as many as it takes to know the whole shape.
 */
export async function open(
  context: Context,
  object: Place,
  label: string,
  specs = context.specs,
  most?: number
): Promise<Contents | null> {
  const { type, address } = object;
  if (type.kind === 'array') {
    return { role: 'array', ...strided({ type: type.target, address }, [type.length]) };
  }
  if (type.kind === 'pointer' || type.kind === 'reference') {
    const target = { type: type.target, address: Number(await context.integer(object)) };
    return { role: type.kind === 'pointer' ? 'pointer' : 'wrapper', ...strided(target) };
  }
  if (type.kind !== 'class') {
    return null;
  }
  const reader = readerFor(type);
  if (reader) {
    return { role: 'array', ...(await reader.read(context, object, label, most)) };
  }
  context.applied = context.depth ? context.applied + 1 : 0;
  if (context.depth >= MAX_DEPTH || context.applied > MAX_APPLIED) {
    throw cyclicType(label);
  }
  context.depth++;
  try {
    for (const alternatives of specs.matches(type.name)) {
      const contents = await applyFirst(context, object, label, alternatives);
      if (contents) {
        return contents;
      }
    }
    return scalarOf(type) || hasBareBases(type)
      ? null
      : await openBase(context, object, label, specs, most);
  } finally {
    context.depth--;
  }
}

export function cyclicType(label: string): ScopeError {
  return new ScopeError(
    'unplottable',
    `${label} leads back to its own type without reaching numbers. Plot one of its members, or correct its spec.`
  );
}

/** The first alternative whose members exist. If none fits, the first one's mistake is reported. */
async function applyFirst(
  context: Context,
  object: Place,
  label: string,
  alternatives: Match[]
): Promise<Contents | null> {
  let missing: [Match, MissingMember] | undefined;
  for (const match of alternatives) {
    const evaluator = new Evaluator(context, object, match.captures, label, (place, specs) =>
      open(context, place, label, specs)
    );
    try {
      const contents = await applyEntry(evaluator, match.entry);
      if (contents) {
        return { ...contents, match };
      }
    } catch (error) {
      if (!(error instanceof MissingMember)) {
        throw error instanceof SpecMismatch ? misfit(match, error.message) : error;
      }
      missing ??= [match, error];
    }
  }
  if (missing) {
    const [match, error] = missing;
    throw misfit(match, await noMember(context, error.object, error.member));
  }
  return null;
}

function misfit({ entry }: Match, cause: string): ScopeError {
  return new ScopeError('unplottable', `${entry.source}: ${cause}`);
}

export async function noMember(context: Context, object: Place, name: string): Promise<string> {
  const names = await context.memberNames(object);
  return `${shortName(nameOf(object.type))} has no member ${name}.${names.length ? ` It has ${inWords(names)}.` : ''}`;
}

/** With two bases that hold data, either choice could be the wrong plot. */
async function openBase(
  context: Context,
  object: Place,
  label: string,
  specs: Specs,
  most?: number
): Promise<Contents | null> {
  const found: [string, Contents][] = [];
  for (const base of (await context.inspector.layout(object)).bases) {
    const contents = await open(context, await context.placeOf(object, base), label, specs, most);
    if (contents) {
      found.push([nameOf(base.type), contents]);
    }
  }
  const places = new Set(found.map(([name, { pieces }]) => pieces[0]?.address ?? name));
  if (places.size > 1) {
    const names = inWords(found.map(([name]) => name));
    throw new ScopeError(
      'unplottable',
      `${label} inherits data from ${names}. Plot a reference to one of them, or add a spec entry for ${nameOf(object.type)}.`
    );
  }
  return found[0]?.[1] ?? null;
}
