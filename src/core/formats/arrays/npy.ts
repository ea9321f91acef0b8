import { bytesOf, elementCount, itemSize, type Dtype, type NumericArray } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { Snapshot } from '../../data/snapshot';
import { utf8 } from '../../data/utf8';
import { byteSize } from '../../inspect/memory/messages';
import type { Encoded, Encoder } from './format';

const PART_BYTES = 1 << 20;
const MAX_DENSE_BYTES = 256 << 20;
const MAGIC = [0x93, ...utf8('NUMPY'), 1, 0];
const ALIGNMENT = 64;

interface Layer {
  snapshot: Snapshot;
  data: NumericArray;
}

/** NumPy's format, version 1.0. It has no sparse form. */
export const npy: Encoder = (name, snapshot, data) =>
  encode(name, snapshot.shape, [{ snapshot, data }]);

/** Values of one dtype and shape, along a new first dimension. */
export function stackedNpy(name: string, layers: readonly Layer[]): Encoded {
  return encode(name, [layers.length, ...layers[0].snapshot.shape], layers);
}

function encode(name: string, shape: readonly number[], layers: readonly Layer[]): Encoded {
  const { dtype, sparse } = layers[0].snapshot;
  const bytes = elementCount(shape) * itemSize(dtype);
  if (sparse && bytes > MAX_DENSE_BYTES) {
    throw new ScopeError(
      'limit',
      `${name} is sparse, and as a dense .npy it would take ${byteSize(bytes)}, over the limit of ${byteSize(MAX_DENSE_BYTES)}. Save it as .csv, which lists the stored entries.`
    );
  }
  return {
    parts: partsOf(headerOf(dtype, shape), layers),
    ...(sparse && { note: 'saved as a dense array; a .csv lists only the stored entries' })
  };
}

function* partsOf(header: Uint8Array, layers: readonly Layer[]): Iterable<Uint8Array> {
  yield header;
  for (const { snapshot, data } of layers) {
    const bytes = snapshot.sparse ? denseBytes(snapshot, snapshot.sparse, data) : bytesOf(data);
    for (let start = 0; start < bytes.length; start += PART_BYTES) {
      yield bytes.subarray(start, start + PART_BYTES);
    }
  }
}

function headerOf(dtype: Dtype, shape: readonly number[]): Uint8Array {
  const size = itemSize(dtype);
  // NumPy's letter for each kind is the first of its name.
  const descr = `${size > 1 ? '<' : '|'}${dtype[0]}${size}`;
  const tuple = `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const before = MAGIC.length + 2;
  const length = Math.ceil((before + fields.length + 1) / ALIGNMENT) * ALIGNMENT - before;
  const text = utf8(`${fields.padEnd(length - 1)}\n`);
  return Uint8Array.of(...MAGIC, length & 0xff, length >> 8, ...text);
}

function denseBytes(
  { dtype, shape }: Snapshot,
  { rows, columns }: NonNullable<Snapshot['sparse']>,
  data: NumericArray
): Uint8Array {
  const size = itemSize(dtype);
  const stored = bytesOf(data);
  const dense = new Uint8Array(elementCount(shape) * size);
  rows.forEach((row, i) => {
    const place = row * (shape[1] ?? 1) + columns[i];
    dense.set(stored.subarray(i * size, (i + 1) * size), place * size);
  });
  return dense;
}
