import { isComplex, type Dtype, type NumericArray } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import { inputsIn, type Arrays, type Snapshot } from '../../data/snapshot';
import type { PlotOptions } from '../../figure/document';
import { plotType, typesFor } from '../../plots';
import { resolveInputs } from '../../plots/inputs';
import { reductionsOf } from '../../plots/shared/reduction';
import type { StoredReduction, StoredValue, Use } from './format';
import { weigh } from './measure';
import { pack } from './pack';
import { sizeOf } from './validate';

/** The bytes that a value may take in the file, and once unpacked. */
export interface Budget {
  packed: number;
  unpacked: number;
}

/** Bytes of numbers for each byte of base64, less a little for data that deflate makes larger. */
const DENSITY = 0.74;
/** What an array's name, dtype, length and checksum take, with those of a few small ones. */
const OVERHEAD = 1000;
/** The part of a budget for the types that are not on show, and the least that is of use to one. */
const SPARE = 0.2;
const MIN_SPARE = 12_000;
const SAMPLE = 1 << 13;

export function rawSize({ values, sparse }: Snapshot): number {
  return values.data ? values.data.byteLength + 2 * (sparse?.rows.byteLength ?? 0) : Infinity;
}

function headOf(key: string, snapshot: Snapshot): StoredValue {
  const { cppType, dtype, shape, role, extent, yRange, evaluated, sparse } = snapshot;
  const notes = [...new Set(snapshot.notes)];
  return { key, cppType, dtype, shape, sparse: !!sparse, role, extent, yRange, evaluated, notes };
}

/** The bytes of numbers that are sure to fit, after a value's description. */
export function roomFor(key: string, snapshot: Snapshot, { packed, unpacked }: Budget): number {
  return Math.max(
    0,
    Math.min(unpacked, (packed - weigh(headOf(key, snapshot)) - OVERHEAD) * DENSITY)
  );
}

/** The value with all its numbers and those of its inputs, if they fit. */
export function wholeOf(key: string, snapshot: Snapshot, budget: Budget): StoredValue | undefined {
  const { dtype, sparse } = snapshot;
  const data = snapshot.values.data!;
  if (rawSize(snapshot) > budget.unpacked || isHopeless(dtype, data, budget.packed)) {
    return undefined;
  }
  const places = sparse && {
    rows: pack('int32', sparse.rows),
    columns: pack('int32', sparse.columns)
  };
  const value: StoredValue = {
    ...headOf(key, snapshot),
    whole: { values: pack(dtype, data), ...places }
  };
  for (const [name, input] of inputsIn(snapshot)) {
    const kept = wholeOf(name, input, { ...budget, unpacked: budget.unpacked - sizeOf(value) });
    if (!kept) {
      return undefined;
    }
    (value.inputs ??= []).push(kept);
  }
  return weigh(value) <= budget.packed || !data.length ? value : undefined;
}

/** Packing a few samples saves packing megabytes only to find that they do not fit. */
function isHopeless(dtype: Dtype, data: NumericArray, bytes: number): boolean {
  if (data.byteLength <= bytes || data.length < 8 * SAMPLE) {
    return false;
  }
  const step = isComplex(dtype) ? 2 : 1;
  const sizes = [0.1, 0.5, 0.8].map(fraction => {
    const from = Math.floor((data.length * fraction) / step) * step;
    return pack(dtype, data.subarray(from, from + SAMPLE)).bytes.length;
  });
  return (Math.min(...sizes) * data.length) / SAMPLE > 1.3 * bytes;
}

function packArrays(arrays: Arrays): StoredReduction['arrays'] {
  const entries = Object.entries(arrays).map(([name, array]) => {
    const dtype = array.constructor.name.replace('Array', '').toLowerCase() as Dtype;
    return [name, pack(dtype, array)];
  });
  return Object.fromEntries(entries);
}

/** An overview that packs well is made again, finer, in at most `most` bytes unpacked. */
function reduce(
  snapshot: Snapshot,
  { type, options }: Use,
  bytes: number,
  most: number,
  limit: number
): StoredReduction {
  const { reducer, defaults } = plotType(type);
  if (!reducer) {
    throw new ScopeError('limit', `The data is too large to store as ${type}. Plot a slice of it.`);
  }
  const { inputs } = resolveInputs(plotType(type), options, snapshot);
  const attempt = (room: number) => {
    const arrays = reducer.reduce(snapshot, { ...defaults, ...options }, room, inputs);
    const packed = packArrays(arrays);
    const size =
      Object.values(packed).reduce((sum, array) => sum + array.bytes.length, 0) * DENSITY;
    const raw = Object.values(arrays).reduce((sum, array) => sum + array.byteLength, 0);
    return { raw, size, reduction: { type, options, arrays: packed } };
  };
  const ample = limit * (reducer.ample ?? Infinity);
  const first = attempt(Math.min(bytes, ample));
  const room = Math.min(ample, 0.9 * most, (0.9 * first.raw * bytes) / first.size);
  // One that leaves most of its room unused already has all there is.
  if (!reducer.costly && first.raw > bytes / 4 && room > 1.5 * bytes) {
    const finer = attempt(room);
    return finer.size <= bytes && finer.raw <= most ? finer.reduction : first.reduction;
  }
  return first.reduction;
}

/** Overviews for the types on show, and small ones that let a reader switch to the others. */
export function overviewOf(
  key: string,
  snapshot: Snapshot,
  uses: readonly Use[],
  settings: PlotOptions,
  budget: Budget,
  documentLimit: number
): StoredValue {
  const { min, max, mean, nan, infinite } = snapshot.stats;
  const withReductions = (reductions: StoredReduction[]) => ({
    ...headOf(key, snapshot),
    overview: { stats: { min, max, mean, nan, infinite }, reductions }
  });
  const stored = reductionsOf(snapshot);
  if (stored) {
    return withReductions(
      [...stored].map(([type, { options, arrays }]) => ({
        type,
        options,
        arrays: packArrays(arrays)
      }))
    );
  }
  const shown = uses.filter((use, i) => uses.findIndex(({ type }) => type === use.type) === i);
  const room = roomFor(key, snapshot, budget);
  const all = typesFor(snapshot);
  // A value that was made for some types, such as `y vs x`, is seldom wanted as another.
  const likely = all[0]?.prefers?.(snapshot) ? all.filter(type => type.prefers?.(snapshot)) : all;
  const others = likely.filter(
    ({ id, reducer }) => reducer && !reducer.costly && !shown.some(({ type }) => type === id)
  );
  const spare = (room * SPARE) / others.length;
  const wanted = Object.entries({ ...settings, ...shown[0]?.options });
  const spares = (spare < MIN_SPARE ? [] : others)
    .map(({ id, defaults }) => {
      const options = Object.fromEntries(wanted.filter(([name]) => name in defaults));
      return reduce(snapshot, { type: id, options }, spare - OVERHEAD, spare, documentLimit);
    })
    .filter(one => weigh(one) * DENSITY <= spare + OVERHEAD);
  const bytes = Math.max(
    0,
    (room - weigh(spares) * DENSITY) / shown.length - OVERHEAD * (shown.length - 1)
  );
  const most = (budget.unpacked - sizeOf(withReductions(spares))) / shown.length;
  return withReductions([
    ...shown.map(use => reduce(snapshot, use, bytes, most, documentLimit)),
    ...spares
  ]);
}
