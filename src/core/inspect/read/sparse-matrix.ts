import { allocate, bytesOf, itemSize, type NumericArray } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { Outline, Snapshot } from '../../data/snapshot';
import { digestOf, localCopy } from '../../data/values';
import type { Place } from '../inspector';
import type { Context } from '../memory/context';
import { amount, aType, byteSize, claims, Unreadable } from '../memory/messages';
import { SpecMismatch } from '../memory/mismatch';
import { scalarOf } from '../memory/types';
import { strided } from '../memory/view';
import { parseFormula } from '../spec/formula';
import { Evaluator } from './evaluate';
import { copyRequest, numbersIn } from './numbers';
import { open } from './open';
import { Corrupt, entriesOf, gather, linesOf, type Lines } from './sparse/entries';
import { formatOf } from './sparse/formats';

/** Rows and columns are given as 32-bit integers. */
const MAX_EXTENT = 2 ** 31 - 1;

/** The most that is fetched only to count the entries. */
const MAX_LINES = 2 ** 27;

/** A sparse matrix whose lines are known, and whose entries are still in the program. */
export interface SparseMatrix {
  outline: Omit<Outline, 'cppType'>;
  copy(maxBytes: number): Promise<Omit<Snapshot, 'cppType' | 'origin'>>;
}

/** `object` must be of a type that `formatOf` knows. */
export async function openSparse(
  context: Context,
  object: Place,
  label: string
): Promise<SparseMatrix> {
  const explain = (error: unknown): never => {
    if (error instanceof Corrupt) {
      throw new Unreadable(
        `${label} has ${error.message}, so it is corrupt or probably not initialized yet. Plot it once it is assembled.`
      );
    }
    if (error instanceof SpecMismatch) {
      throw new ScopeError(
        'unplottable',
        `${label} is ${aType(object.type)} of a version whose members are not known (${error.message}). Plot a dense copy of a part of it.`
      );
    }
    throw error;
  };
  const storage = await storageOf(context, object, label).catch(explain);
  const { rowMajor, lineLength, lines, indices, values } = storage;
  const { stored, low, high, counts } = lines;
  const [height, width] = rowMajor ? [counts.length, lineLength] : [lineLength, counts.length];
  const shape = width === 1 ? [height] : height === 1 ? [width] : [height, width];
  const { dtype, notes } = await numbersIn(context, strided(values, [0]), label);

  const copy: SparseMatrix['copy'] = async maxBytes => {
    const bytes = (high - low) * (itemSize(dtype) + 8);
    if (bytes > maxBytes) {
      throw new ScopeError(
        'limit',
        `${label} has storage for ${amount(high - low)} entries (${byteSize(bytes)}), over the limit of ${byteSize(maxBytes)} for one snapshot. Copy a block of it to a variable and plot that.`
      );
    }
    const inner = widen(await fetchRun(context, indices, low, high, label));
    const { rows, columns, places } = entriesOf(lines, inner, lineLength, rowMajor);
    const data = gather(dtype, await fetchRun(context, values, low, high, label), places);
    const sparse =
      height === 1 && width !== 1 ? { rows: columns, columns: rows } : { rows, columns };
    const own = localCopy(dtype, shape, data);
    const digests = [sparse.rows, sparse.columns].map(array => digestOf(bytesOf(array)));
    return { dtype, shape, notes, sparse, ...own, digest: [own.digest, ...digests].join(' ') };
  };
  return {
    outline: { dtype, shape, sparse: true, stored },
    copy: maxBytes => copy(maxBytes).catch(explain)
  };
}

interface Storage {
  rowMajor: boolean;
  lineLength: number;
  lines: Lines;
  indices: Place;
  values: Place;
}

async function storageOf(context: Context, object: Place, label: string): Promise<Storage> {
  const { format, captures } = formatOf(object.type)!;
  const evaluator = new Evaluator(context, object, captures, label, (place, specs) =>
    open(context, place, label, specs)
  );
  const parse = (formula: string) => parseFormula(formula, [...captures.keys()]);
  const number = async (formula: string) => Number(await evaluator.integer(parse(formula)));
  const first = async (formula: string): Promise<Place> => {
    const { target, address } = await evaluator.pointer(parse(formula));
    if (!target || !scalarOf(target)) {
      throw new ScopeError(
        'unplottable',
        `${label} is ${aType(object.type)}, whose entries are not plain numbers. Plot a copy of it with entries of type double.`
      );
    }
    return { type: target, address };
  };
  const [indices, values] = [await first(format.indices), await first(format.values)];
  const rowMajor = !!(await number(format.rowMajor));
  const [count, lineLength] = [await number(format.lines), await number(format.lineLength)];
  const shape = rowMajor ? [count, lineLength] : [lineLength, count];
  const room = format.room ? await number(format.room) : Number.MAX_SAFE_INTEGER;
  const starts = format.starts ? await first(format.starts) : undefined;
  if (
    Math.min(count, lineLength, room) < 0 ||
    (starts && count && !(await context.memory.mapped(starts.address, count * starts.type.size)))
  ) {
    throw claims(label, shape);
  }
  if (lineLength > MAX_EXTENT || count > MAX_LINES) {
    const [lines, across] = rowMajor ? ['rows', 'columns'] : ['columns', 'rows'];
    throw new ScopeError(
      'limit',
      `${label} is ${shape.map(amount).join(' x ')}, and the limit is ${MAX_LINES} ${lines} and ${MAX_EXTENT} ${across}. Copy a block of it to a variable and plot that.`
    );
  }
  if (format.stale && (await number(format.stale))) {
    throw new ScopeError(
      'failed',
      `${label} still has its newest entries in Armadillo's write cache. Call its sync() and plot it again.`
    );
  }
  const integers = async (place: Place, length: number) =>
    widen(await fetchRun(context, place, 0, length, label));
  const counts = format.counts ? await first(format.counts) : undefined;
  const lines = linesOf(
    !count ? [0] : starts ? await integers(starts, count + 1) : [0, room],
    counts?.address ? await integers(counts, count) : undefined,
    room
  );
  for (const { address, type } of lines.stored ? [indices, values] : []) {
    if (!(await context.memory.mapped(address, lines.high * type.size))) {
      throw claims(label, [lines.stored], ' in unmapped memory');
    }
  }
  return { rowMajor, lineLength, lines, indices, values };
}

/** The elements from `from` up to `to` of the array that starts at `first`. */
async function fetchRun(
  context: Context,
  { type, address }: Place,
  from: number,
  to: number,
  label: string
): Promise<NumericArray> {
  const run = strided({ type, address: address + from * type.size }, [to - from]);
  const numbers = await numbersIn(context, run, label);
  if (from === to) {
    return allocate(numbers.dtype, 0);
  }
  const { values } = await context.memory.copy(copyRequest(numbers));
  return values.load();
}

function widen(integers: NumericArray): ArrayLike<number> {
  if (!(integers instanceof BigInt64Array || integers instanceof BigUint64Array)) {
    return integers;
  }
  // By halves, since a BigInt for each of millions of indices is slow.
  const halves = new Int32Array(integers.buffer, integers.byteOffset, integers.length * 2);
  const numbers = new Float64Array(integers.length);
  for (let at = 0; at < numbers.length; at++) {
    numbers[at] = (halves[2 * at] >>> 0) + halves[2 * at + 1] * 2 ** 32;
  }
  return numbers;
}
