export type Dtype =
  | `${'int' | 'uint'}${'8' | '16' | '32' | '64'}`
  | `float${'32' | '64'}`
  | `complex${'64' | '128'}`
  | 'bool';

const ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
  complex64: Float32Array,
  complex128: Float64Array,
  bool: Uint8Array
} satisfies Record<Dtype, unknown>;

export const DTYPES = Object.keys(ARRAYS) as Dtype[];

/** Row-major values. Complex numbers are interleaved, and a bool is 0 or 1. */
export type NumericArray = (typeof ARRAYS)[Dtype]['prototype'];

export function isComplex(dtype: Dtype): boolean {
  return dtype === 'complex64' || dtype === 'complex128';
}

/** Bytes per element; a complex number is one element. */
export function itemSize(dtype: Dtype): number {
  return ARRAYS[dtype].BYTES_PER_ELEMENT * (isComplex(dtype) ? 2 : 1);
}

export function elementCount(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((count, extent) => count * extent, 1);
}

export function allocate(dtype: Dtype, elements: number): NumericArray {
  return new ARRAYS[dtype](elements * (isComplex(dtype) ? 2 : 1));
}

/** Copies the bytes, since a message's buffer may be unaligned and may be reused. */
export function fromBytes(dtype: Dtype, bytes: Uint8Array): NumericArray {
  const values = allocate(dtype, bytes.byteLength / itemSize(dtype));
  bytesOf(values).set(bytes);
  return values;
}

/** As `fromBytes`, with no copy if the bytes fill their buffer, which must then not change. */
export function adoptBytes(dtype: Dtype, bytes: Uint8Array): NumericArray {
  return bytes.byteLength === bytes.buffer.byteLength
    ? new ARRAYS[dtype](bytes.buffer as ArrayBuffer)
    : fromBytes(dtype, bytes);
}

export function bytesOf(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}
