import { isComplex, type Dtype, type NumericArray } from './dtype';
import { extentOf, type Extent } from './range';
import { HAS_INFINITY, HAS_MINUS_INFINITY, HAS_NAN } from './snapshot';
import { CHUNK, type Task } from './task';

type Combine = (real: number, imaginary: number) => number;

/** Evenly spaced elements of an array of any dtype, seen as doubles without copying it. */
export class Numbers {
  private constructor(
    private readonly data: NumericArray,
    private readonly combine: Combine | undefined,
    private readonly offset: number,
    private readonly stride: number,
    readonly length: number
  ) {}

  /** Complex data is seen by magnitude, as in a snapshot's statistics and overview. */
  static of(dtype: Dtype, data: NumericArray): Numbers {
    return isComplex(dtype)
      ? Numbers.ofPairs(data, Math.hypot)
      : new Numbers(data, undefined, 0, 1, data.length);
  }

  static ofPairs(interleaved: NumericArray, combine: Combine): Numbers {
    return new Numbers(interleaved, combine, 0, 2, interleaved.length / 2);
  }

  /** Bytes of one stored number. */
  get itemSize(): number {
    return this.data.BYTES_PER_ELEMENT;
  }

  slice(start: number, length: number, step = 1): Numbers {
    const { data, combine, offset, stride } = this;
    return new Numbers(data, combine, offset + start * stride, stride * step, length);
  }

  at(index: number): number {
    const place = this.offset + index * this.stride;
    const element = this.data[place];
    const value = typeof element === 'number' ? element : Number(element);
    return this.combine ? this.combine(value, Number(this.data[place + 1])) : value;
  }

  /** A read-only run of elements as doubles, so that hot loops see only one type of array. */
  read(start: number, count: number, scratch: Float64Array): Float64Array {
    const { data } = this;
    const place = this.offset + start;
    if (this.stride === 1 && data instanceof Float64Array) {
      return data.subarray(place, place + count);
    }
    if (this.stride === 1 && !(data instanceof BigInt64Array || data instanceof BigUint64Array)) {
      scratch.set(data.subarray(place, place + count));
    } else if (!this.combine && data instanceof Float64Array) {
      const { offset, stride } = this;
      for (let i = 0; i < count; i++) {
        scratch[i] = data[offset + (start + i) * stride];
      }
    } else {
      for (let i = 0; i < count; i++) {
        scratch[i] = this.at(start + i);
      }
    }
    return scratch.subarray(0, count);
  }

  /** Visits all elements, in runs of `CHUNK`. */
  *scan(visit: (run: Float64Array, start: number) => void): Task<void> {
    const scratch = new Float64Array(Math.min(CHUNK, this.length));
    for (let start = 0; start < this.length; start += CHUNK) {
      visit(this.read(start, Math.min(CHUNK, this.length - start), scratch), start);
      yield;
    }
  }
}

/** The bit of `Overview.flags` for a value that is not finite. */
export function flagOf(value: number): number {
  return value > 0 ? HAS_INFINITY : value < 0 ? HAS_MINUS_INFINITY : HAS_NAN;
}

/** The value that stands for a block with these flags. */
export function valueOfFlags(flags: number): number {
  return flags & HAS_NAN ? NaN : flags & HAS_INFINITY ? Infinity : -Infinity;
}

export interface Summary {
  extent: Extent;
  /** Of the finite values. */
  count: number;
  mean: number;
  flags: number;
}

export function* summarize(numbers: Numbers): Task<Summary> {
  const summary = { extent: extentOf(), count: 0, mean: 0, flags: 0 };
  yield* numbers.scan(run => addRun(summary, run, 1 / numbers.length));
  summary.mean *= numbers.length / summary.count;
  return summary;
}

/** Each term of the mean is scaled before it is added, since a plain sum can overflow. */
function addRun(summary: Summary, run: Float64Array, weight: number): void {
  // The plus tells the compiler that these are doubles, which it then keeps in registers.
  let min = +summary.extent.min;
  let max = +summary.extent.max;
  let positive = +summary.extent.positive;
  let sum = 0;
  let count = 0;
  for (let i = 0; i < run.length; i++) {
    const value = run[i];
    if (value - value === 0) {
      if (value < min) min = value;
      if (value > max) max = value;
      // The rare condition comes first, since the sign of noise cannot be predicted.
      if (value * value <= positive * positive && value > 0 && value < positive) positive = value;
      sum += value * weight;
      count++;
    } else {
      summary.flags |= flagOf(value);
    }
  }
  summary.extent = { min, max, positive };
  summary.count += count;
  summary.mean += sum;
}
