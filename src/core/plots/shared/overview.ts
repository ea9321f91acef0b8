import { itemSize, type Dtype } from '../../data/dtype';
import { formatShort } from '../../data/number-format';

/** The smallest float array that keeps all the precision of a dtype that a chart could show. */
export function floatsFor(dtype: Dtype): Float32ArrayConstructor | Float64ArrayConstructor {
  return dtype === 'float32' || itemSize(dtype) <= 2 ? Float32Array : Float64Array;
}

/** Such as `4:8`, or `4` for one index. */
export function spanText(from: number, to: number): string {
  return to - from > 1 ? `${from}:${to}` : String(from);
}

export function roughly(value: number): string {
  return formatShort(value, 6);
}
