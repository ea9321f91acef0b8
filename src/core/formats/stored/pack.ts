import { Inflate } from 'fflate';
import { fromBase64, toBase64 } from '../../data/base64';
import { allocate, bytesOf, itemSize, type Dtype, type NumericArray } from '../../data/dtype';
import { digestOf } from '../../data/values';
import { deflatePlanes } from './deflate';
import { damaged, type Packed } from './format';

/** Deflate expands by up to 1032 times, so a step of this size cannot take much memory. */
const STEP = 1 << 15;

/** Swaps rows and columns. Like bytes of neighbouring numbers are alike, and deflate well together. */
function transpose(from: Uint8Array, columns: number, to: Uint8Array): Uint8Array {
  const rows = from.length / columns;
  for (let column = 0, at = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      to[at++] = from[row * columns + column];
    }
  }
  return to;
}

export function pack(dtype: Dtype, values: NumericArray): Packed {
  const raw = bytesOf(values);
  const planes = transpose(raw, itemSize(dtype), new Uint8Array(raw.length));
  const bytes = toBase64(deflatePlanes(planes, itemSize(dtype)));
  return { dtype, length: raw.length / itemSize(dtype), checksum: digestOf(raw), bytes };
}

export function unpackedSize({ dtype, length }: Packed): number {
  return length * itemSize(dtype);
}

/** The caller has checked that `length` is within its limit. */
export function unpack(packed: Packed): NumericArray {
  const planes = new Uint8Array(unpackedSize(packed));
  let filled = 0;
  try {
    const bytes = fromBase64(packed.bytes);
    const stream = new Inflate(chunk => {
      // This throws as soon as there is more than was declared.
      planes.set(chunk, filled);
      filled += chunk.length;
    });
    for (let at = 0; at < bytes.length; at += STEP) {
      stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    }
  } catch {
    throw damaged('its numbers cannot be unpacked');
  }
  const values = allocate(packed.dtype, packed.length);
  const raw = transpose(planes, packed.length, bytesOf(values));
  if (filled !== raw.length || digestOf(raw) !== packed.checksum) {
    throw damaged('its numbers do not match their checksum');
  }
  return values;
}
