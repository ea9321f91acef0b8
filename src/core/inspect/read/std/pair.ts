import type { CppType, Scalar } from '../../inspector';
import type { Context } from '../../memory/context';
import { nameOf, scalarOf } from '../../memory/types';
import { withAxes, type View } from '../../memory/view';

export interface NumberPair {
  first: Scalar;
  second: Scalar;
  /** From the first to the second, in bytes. */
  distance: number;
}

export function isPair(type: CppType): boolean {
  return type.kind === 'class' && nameOf(type).startsWith('std::pair<') && type.name.endsWith('>');
}

/** A map's pair is known by its constant key, on whichever side a compiler spells the `const`. */
export function isEntry(type: CppType): boolean {
  return isPair(type) && /^[\w:]+< ?(const [^,]+|[^,]+ const),/.test(type.name);
}

/** A pair of real numbers. Their types may differ, which no spec entry can say. */
export async function numberPair(context: Context, type: CppType): Promise<NumberPair | null> {
  if (!isPair(type)) {
    return null;
  }
  const object = { type, address: 0 };
  const blind = context.blinded();
  const [a, b] = [await blind.member(object, 'first'), await blind.member(object, 'second')];
  const [first, second] = [a && scalarOf(a.type), b && scalarOf(b.type)];
  // A member that is a reference had to be read, and lies elsewhere.
  return b && first && second && !blind.reads && !(first + second).includes('complex')
    ? { first, second, distance: b.address }
    : null;
}

/** The members of every pair along a last axis. */
export function asColumns(view: View, { distance }: NumberPair): View {
  return withAxes(view, [2], [distance]);
}
