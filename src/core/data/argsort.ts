import { Numbers } from './numbers';
import { CHUNK, type Task } from './task';

const DIGIT_BITS = 16;
const DIGITS = 1 << DIGIT_BITS;
/** Below this, clearing the counts of a radix sort would cost more than comparing. */
const FEW = 2000;

/**
 * Sorts the indices of the keys that lie between two limits, by key and then by index. Returns
 * nothing if all keys are in order already.
 */
export function* argsort(
  keys: Numbers,
  low = -Infinity,
  high = Infinity
): Task<Int32Array | undefined> {
  let rising = true;
  yield* inChunks(keys.length, (from, to) => {
    for (let i = from; rising && i < to; i++) {
      rising = keys.at(i) >= keys.at(Math.max(0, i - 1));
    }
  });
  if (rising) {
    return undefined;
  }
  const order = yield* indicesWhere(keys.length, i => keys.at(i) >= low && keys.at(i) <= high);
  return order.length < FEW
    ? order.sort((a, b) => keys.at(a) - keys.at(b) || a - b)
    : yield* radixSort(order, keys);
}

export function* indicesWhere(length: number, test: (index: number) => boolean): Task<Int32Array> {
  const indices = new Int32Array(length);
  let count = 0;
  yield* inChunks(length, (from, to) => {
    for (let i = from; i < to; i++) {
      if (test(i)) {
        indices[count++] = i;
      }
    }
  });
  return indices.subarray(0, count);
}

export function* gather(numbers: Numbers, order: Int32Array): Task<Numbers> {
  const values = new Float64Array(order.length);
  yield* inChunks(order.length, (from, to) => {
    for (let i = from; i < to; i++) {
      values[i] = numbers.at(order[i]);
    }
  });
  return Numbers.of('float64', values);
}

/** Doubles order as their bits do, once the sign bit is flipped and a negative one is inverted. */
function* radixSort(order: Int32Array, keys: Numbers): Task<Int32Array> {
  const bits = new DataView(new ArrayBuffer(8));
  const digits = [0, 1, 2, 3].map(() => new Uint16Array(keys.length));
  yield* inChunks(keys.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const key = keys.at(i);
      // Adding zero makes -0 equal to 0.
      bits.setFloat64(0, key + 0);
      for (let place = 0; place < 4; place++) {
        digits[place][i] =
          bits.getUint16(6 - 2 * place) ^ (key < 0 ? 0xffff : place === 3 ? 0x8000 : 0);
      }
    }
  });
  let spare: Int32Array = new Int32Array(order.length);
  for (const digit of digits) {
    yield* sortByDigit(order, digit, spare);
    [order, spare] = [spare, order];
  }
  return order;
}

function* sortByDigit(order: Int32Array, digit: Uint16Array, sorted: Int32Array): Task<void> {
  const starts = new Int32Array(DIGITS + 1);
  yield* inChunks(order.length, (from, to) => {
    for (let i = from; i < to; i++) {
      starts[digit[order[i]] + 1]++;
    }
  });
  for (let value = 1; value < DIGITS; value++) {
    starts[value] += starts[value - 1];
  }
  yield* inChunks(order.length, (from, to) => {
    for (let i = from; i < to; i++) {
      sorted[starts[digit[order[i]]]++] = order[i];
    }
  });
}

function* inChunks(length: number, work: (from: number, to: number) => void): Task<void> {
  for (let from = 0; from < length; from += CHUNK) {
    work(from, Math.min(length, from + CHUNK));
    yield;
  }
}
