import { ScopeError } from '../../../data/errors';
import type { CppType, Place } from '../../inspector';
import type { Context } from '../../memory/context';
import { WORD } from '../../memory/memory';
import { aType } from '../../memory/messages';

/** The first of some dotted paths that exists. Libraries and their versions differ in names. */
export async function find(
  context: Context,
  object: Place,
  ...paths: string[]
): Promise<Place | null> {
  for (const path of paths) {
    let place: Place | null = object;
    for (const name of path.split('.')) {
      place = place && (await context.member(place, name));
    }
    if (place) {
      return place;
    }
  }
  return null;
}

export async function need(context: Context, object: Place, ...paths: string[]): Promise<Place> {
  return (await find(context, object, ...paths)) ?? unknownLayout(object.type);
}

/** The pointer or size that a member starts with, be it plain or one of libc++'s compressed pairs. */
export async function word(context: Context, object: Place, ...paths: string[]): Promise<number> {
  const { address } = await need(context, object, ...paths);
  return Number(await context.integer({ type: WORD, address }));
}

/** A container's first argument. A map's pair is named only by its allocator, the argument given. */
export async function elementType(
  { inspector }: Context,
  type: CppType,
  allocator?: number
): Promise<CppType> {
  const holder = allocator === undefined ? type : await inspector.argument(type, allocator);
  return (holder && (await inspector.argument(holder, 0))) ?? unknownLayout(type);
}

export function targetOf(type: CppType): CppType {
  return type.kind === 'pointer' && type.target.size ? type.target : unknownLayout(type);
}

export function unknownLayout(type: CppType): never {
  throw new ScopeError(
    'unplottable',
    `The kernel does not describe ${aType(type)} as libstdc++ or libc++ lay it out. Copy the values to a std::vector.`
  );
}
