import type { CppType, Place } from '../../inspector';
import type { Context } from '../../memory/context';
import { WORD } from '../../memory/memory';
import { nameOf } from '../../memory/types';
import { find } from './members';

/** Where characters start, and how many there are if that is stored. */
export type Characters = [start: number, length?: number];

export function isString(type: CppType): boolean {
  return type.kind === 'class' && /^std::(string$|basic_string<char(,.*)?>$)/.test(nameOf(type));
}

export async function charactersOf(
  context: Context,
  string: Place
): Promise<Characters | undefined> {
  const word = (address: number): Promise<bigint> => context.integer({ type: WORD, address });
  const gnu = await context.member(string, '_M_dataplus');
  if (gnu) {
    const length = await context.member(string, '_M_string_length');
    return [
      Number(await word(gnu.address)),
      length ? Number(await word(length.address)) : undefined
    ];
  }
  if (!(await find(context, string, '__rep_', '__r_'))) {
    return undefined;
  }
  // libc++: the lowest bit marks a long string. A short one follows its length, in the object.
  const { address, type } = string;
  const first = Number((await word(address)) & 0xffn);
  if (first & 1) {
    return [Number(await word(address + 16)), Number(await word(address + 8))];
  }
  return first >> 1 < type.size ? [address + 1, first >> 1] : undefined;
}
