import type { CppType, Scalar } from '../inspector';
import { canonicalName, typeNameOf } from '../spec/names';
import { argumentsOf, templateOf } from '../spec/typename';

/** The standard lays these out as two numbers, whatever the library calls its members. */
const COMPLEX = new Map<string, Scalar>([
  ['std::complex<float>', 'complex64'],
  ['std::complex<double>', 'complex128'],
  ['std::complex<long double>', 'complexlongdouble']
]);

export function nameOf(type: CppType): string {
  return canonicalName(type.name);
}

export function scalarOf(type: CppType): Scalar | undefined {
  if (type.kind === 'number') {
    return type.scalar;
  }
  return type.kind === 'class' && type.name.includes('complex')
    ? COMPLEX.get(nameOf(type))
    : undefined;
}

/** What a standard smart pointer's type says of its target: one object, or an array of them. */
export function ownership(type: CppType): 'one' | 'array' | undefined {
  if (type.kind !== 'class' || !type.name.includes('_ptr<')) {
    return undefined;
  }
  const name = typeNameOf(type.name);
  const [target, deleter] = argumentsOf(name);
  if (!/^std::(unique|shared)_ptr$/.test(templateOf(name))) {
    return undefined;
  }
  // A deleter of its own often frees a buffer from malloc.
  return /\[\]/.test(target.suffix) ? 'array' : deleter ? undefined : 'one';
}

export function isInteger(type: CppType): boolean {
  return type.kind === 'number' && /^(u?int|bool)/.test(type.scalar);
}

/** An Eigen expression has a dozen bases that hold no data, and each would cost several probes. */
export function hasBareBases(type: CppType): boolean {
  return nameOf(type).startsWith('Eigen::');
}

/** Whether a member belongs to the compiler or the standard library. */
export function isReserved(name: string): boolean {
  return /^(_[A-Z]_|__|_vptr)/.test(name);
}
