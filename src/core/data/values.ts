import { allocate, bytesOf, isComplex, type Dtype, type NumericArray } from './dtype';
import { Emitter } from './emitter';
import { ScopeError } from './errors';
import type { Overview, Snapshot, Stats, Values } from './snapshot';

/** Values that are all here already. */
export function localValues(data: NumericArray): Values {
  return {
    data,
    overview: undefined,
    progress: 1,
    changed: new Emitter(),
    load: () => Promise.resolve(data),
    cancel: () => undefined,
    release: () => undefined
  };
}

/** Values that will never arrive, for this reason. */
export function absentValues(reason: string, overview?: Overview): Values {
  const load = (): Promise<never> => Promise.reject(new ScopeError('unavailable', reason));
  return { ...localValues(new Uint8Array()), data: undefined, overview, load };
}

export function statsOf(dtype: Dtype, data: NumericArray): Stats {
  const complex = isComplex(dtype);
  const count = complex ? data.length / 2 : data.length;
  let [min, max, share, nan, infinite] = [Infinity, -Infinity, 0, 0, 0];
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const value = complex
      ? Math.hypot(Number(data[2 * i]), Number(data[2 * i + 1]))
      : Number(data[i]);
    if (Number.isFinite(value)) {
      min = Math.min(min, value);
      max = Math.max(max, value);
      sum += value;
      // A second sum that cannot overflow, for data near the largest double.
      share += value / count;
    } else if (Number.isNaN(value)) {
      nan++;
    } else {
      infinite++;
    }
  }
  const finite = count - nan - infinite;
  if (finite === 0) {
    return { min: NaN, max: NaN, mean: NaN, nan, infinite };
  }
  const mean = Number.isFinite(sum) ? sum / finite : share * (count / finite);
  return { min, max, mean: Math.min(max, Math.max(min, mean)), nan, infinite };
}

/** From JSON, where null stands for NaN. */
export function statsFrom(json: Record<keyof Stats, number | null>): Stats {
  const { min, max, mean, nan, infinite } = json;
  return { min: min ?? NaN, max: max ?? NaN, mean: mean ?? NaN, nan: nan!, infinite: infinite! };
}

/** Two independent 32-bit hashes; a collision would hide a change. */
export function digestOf(bytes: Uint8Array): string {
  let a = 0x811c9dc5 | 0;
  let b = 0x9e3779b9 | 0;
  for (let i = 0; i < bytes.length; i++) {
    a ^= bytes[i];
    b ^= bytes[i];
    // Times 0x01000193 and 0x85ebca6b, in exact parts, since `Math.imul` is slow in the bridge.
    a = (a * 0x193 + (a << 24)) | 0;
    b = (b * 0xca6b + ((b * 0x85eb) << 16)) | 0;
    b ^= b >>> 13;
  }
  return `${(a >>> 0).toString(16)}-${(b >>> 0).toString(16)}`;
}

/** A copy of numbers that the core put together itself. */
export function localCopy(dtype: Dtype, shape: readonly number[], data: NumericArray): Copy {
  return {
    values: localValues(data),
    stats: statsOf(dtype, data),
    digest: `${dtype}[${shape}]${digestOf(bytesOf(data))}`
  };
}

export function localSnapshot(
  dtype: Dtype,
  shape: readonly number[],
  data: NumericArray,
  extra: Partial<Snapshot> = {}
): Snapshot {
  const origin = { paused: false };
  const copy = localCopy(dtype, shape, data);
  return { cppType: dtype, dtype, shape, notes: [], origin, ...copy, ...extra };
}

/** The values of a map whose data has arrived, for statistics. Any other snapshot stays as it is. */
export function withoutKeys(snapshot: Snapshot): Snapshot {
  const { role, dtype, shape, values } = snapshot;
  if (role !== 'map' || !values.data) {
    return snapshot;
  }
  const column = allocate(dtype, shape[0]);
  for (let row = 0; row < column.length; row++) {
    column[row] = values.data[2 * row + 1];
  }
  return localSnapshot(dtype, [shape[0]], column);
}

export interface Copy {
  values: Values;
  stats: Stats;
  digest: string;
  /** A small value was copied twice as a check, and the two copies differed. */
  unsteady?: boolean;
}
