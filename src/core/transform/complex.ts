import { isComplex } from '../data/dtype';
import { Numbers } from '../data/numbers';
import type { Snapshot } from '../data/snapshot';

export type ComplexPart = 'real' | 'imaginary' | 'magnitude' | 'phase';

const phase = (real: number, imaginary: number) => Math.atan2(imaginary, real);

/**
 * One part of a complex snapshot whose data has arrived. Real data is returned as it is. The result
 * is a view and not a new snapshot, since a copy of each part would take half the memory again.
 */
export function complexPart({ dtype, values }: Snapshot, part: ComplexPart): Numbers {
  const data = values.data!;
  if (!isComplex(dtype) || part === 'magnitude') {
    return Numbers.of(dtype, data);
  }
  return part === 'phase'
    ? Numbers.ofPairs(data, phase)
    : Numbers.of('float64', data).slice(part === 'real' ? 0 : 1, data.length / 2, 2);
}
