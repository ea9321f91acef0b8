import { allocate, isComplex, type Dtype, type NumericArray } from '../../../data/dtype';

/** Indices that no sparse matrix can have. The caller adds whose they are. */
export class Corrupt extends Error {}

/** Which places of the storage each row or column fills. */
export interface Lines {
  starts: ArrayLike<number>;
  counts: ArrayLike<number>;
  stored: number;
  /** The places in use are from `low` up to `high`. */
  low: number;
  high: number;
}

/** Entries in row-major order, and the place in the storage, counted from `low`, of each. */
export interface Entries {
  rows: Int32Array;
  columns: Int32Array;
  places: Int32Array;
}

/** Without `given` counts, `starts` has one more item, where the last line ends. */
export function linesOf(
  starts: ArrayLike<number>,
  given: ArrayLike<number> | undefined,
  room: number
): Lines {
  const counts = new Float64Array(given?.length ?? starts.length - 1);
  let [stored, low, high] = [0, 0, 0];
  for (let line = 0; line < counts.length; line++) {
    const start = starts[line];
    const count = (counts[line] = given ? given[line] : starts[line + 1] - start);
    if (count < 0 || (count > 0 && (start < high || start + count > room))) {
      throw new Corrupt('rows or columns that overlap or lie outside its storage');
    }
    if (count) {
      low = stored ? low : start;
      high = start + count;
      stored += count;
    }
  }
  return { starts, counts, stored, low, high };
}

/** `indices` holds the storage's places from `lines.low` on. */
export function entriesOf(
  { starts, counts, stored, low }: Lines,
  indices: ArrayLike<number>,
  lineLength: number,
  rowMajor: boolean
): Entries {
  const [outer, inner, places] = [0, 1, 2].map(() => new Int32Array(stored));
  let sorted = true;
  for (let line = 0, at = 0; line < counts.length; line++) {
    const start = starts[line] - low;
    for (let place = start, end = start + counts[line]; place < end; place++, at++) {
      const index = indices[place];
      if (!(index >= 0 && index < lineLength)) {
        throw new Corrupt(`an entry in ${rowMajor ? 'column' : 'row'} ${index} of ${lineLength}`);
      }
      sorted &&= place === start || index > indices[place - 1];
      outer[at] = line;
      inner[at] = index;
      places[at] = place;
    }
  }
  let entries: Entries = rowMajor
    ? { rows: outer, columns: inner, places }
    : { rows: inner, columns: outer, places };
  if (!rowMajor) {
    entries = sortBy(entries, 'rows', lineLength);
  } else if (!sorted) {
    entries = sortBy(sortBy(entries, 'columns', lineLength), 'rows', counts.length);
  }
  const { rows, columns } = entries;
  for (let at = 1; !sorted && at < stored; at++) {
    if (rows[at] === rows[at - 1] && columns[at] === columns[at - 1]) {
      throw new Corrupt(`two entries at [${rows[at]}, ${columns[at]}]`);
    }
  }
  return entries;
}

/** One pass sorts two million rows, and no number of rows needs a larger table. */
const DIGIT_BITS = 21;
const DIGIT = 2 ** DIGIT_BITS - 1;

/** A stable radix sort of keys below `extent`. */
function sortBy(start: Entries, key: 'rows' | 'columns', extent: number): Entries {
  let from = start;
  for (let shift = 0; 2 ** shift < extent; shift += DIGIT_BITS) {
    const keys = from[key];
    const next = new Int32Array(Math.min(DIGIT + 1, Math.ceil(extent / 2 ** shift)) + 1);
    for (let at = 0; at < keys.length; at++) {
      next[((keys[at] >> shift) & DIGIT) + 1]++;
    }
    for (let digit = 1; digit < next.length; digit++) {
      next[digit] += next[digit - 1];
    }
    const [rows, columns, places] = [0, 1, 2].map(() => new Int32Array(keys.length));
    for (let at = 0; at < keys.length; at++) {
      const to = next[(keys[at] >> shift) & DIGIT]++;
      rows[to] = from.rows[at];
      columns[to] = from.columns[at];
      places[to] = from.places[at];
    }
    from = { rows, columns, places };
  }
  return from;
}

export function gather(dtype: Dtype, storage: NumericArray, places: Int32Array): NumericArray {
  const data = allocate(dtype, places.length);
  const width = isComplex(dtype) ? 2 : 1;
  for (let at = 0; at < places.length; at++) {
    for (let part = 0; part < width; part++) {
      data[at * width + part] = storage[places[at] * width + part];
    }
  }
  return data;
}
