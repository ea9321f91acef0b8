import { allocate, isComplex, type Dtype, type NumericArray } from '../../data/dtype';
import type { Outline } from '../../data/snapshot';
import { localCopy, type Copy } from '../../data/values';
import { postfix, RemediableError } from '../memory/advice';
import type { Memory } from '../memory/memory';
import { slice } from '../memory/view';
import { copyRequest, roundingNotes, type Numbers } from './numbers';

/** Vectors of one length as the columns of a matrix: x, y and perhaps a parameter. */
export interface Pair {
  columns: Numbers[];
  dtype: Dtype;
  notes: string[];
}

/** A list of the sides of `y vs x by t` in the order of the columns, or back again. */
export function swapSides<T>([first, second, ...rest]: readonly T[]): T[] {
  return [second, first, ...rest];
}

/** The C++ type of `y vs x by t`, from those of its sides. */
export function joinSides([y, x, t]: readonly string[]): string {
  return y + (x ? ` vs ${x}` : '') + (t ? ` by ${t}` : '');
}

export function requireRealVector(
  { shape, dtype, sparse }: Pick<Outline, 'shape' | 'dtype' | 'sparse'>,
  label: string
): void {
  if (shape.length !== 1 || isComplex(dtype) || sparse) {
    const found = sparse
      ? 'is sparse'
      : isComplex(dtype)
        ? 'is complex'
        : `has the shape [${shape.join(', ')}]`;
    const advice = 'Put a real vector on each side of vs';
    const isMatrix = shape.length === 2 && !sparse && !isComplex(dtype);
    // After a member of every element, a subscript applies to that member.
    const columns = ['[:, 0]', '[0]'].map(subscript => postfix(label) + subscript);
    throw new RemediableError('unplottable', `${label} ${found}.`, `${advice}.`, {
      candidates: () => (isMatrix ? columns : []),
      advice: expression => `${advice}, such as the column ${expression}.`
    });
  }
}

/** Of sides with unequal lengths the shortest counts, and a note says so. */
export function commonLength(
  lengths: readonly number[],
  labels: readonly string[]
): { length: number; notes: string[] } {
  const length = Math.min(...lengths);
  const sizes = labels.map((label, i) => `${label.slice(0, 200)} has ${lengths[i]}`).join(', ');
  const note = `unequal lengths (${sizes}); the shorter counts, so the first ${length} are used`;
  return { length, notes: lengths.every(other => other === length) ? [] : [note] };
}

/** Takes real vectors, in the order in which they are written. */
export function pairUp(sides: readonly Numbers[], labels: readonly string[]): Pair {
  const { length, notes } = commonLength(
    sides.map(side => side.view.shape[0]),
    labels
  );
  const columns = swapSides(sides).map(side =>
    side.view.shape[0] === length
      ? side
      : { ...side, view: slice(side.view, 0, { start: 0, step: 1, count: length }) }
  );
  const same = columns.every(({ dtype }) => dtype === columns[0].dtype);
  notes.push(
    ...columns.flatMap(side => [...side.notes, ...(same ? [] : roundingNotes(side.scalar))])
  );
  return { columns, dtype: same ? columns[0].dtype : 'float64', notes: [...new Set(notes)] };
}

export async function copyPair(memory: Memory, { columns, dtype }: Pair): Promise<Copy> {
  const length = columns[0].view.shape[0];
  const shape = [length, columns.length];
  const [x, y] = columns.map(({ view: { pieces } }) =>
    pieces.length === 1 && pieces[0].shape[0] === length ? pieces[0] : undefined
  );
  const { scalar } = columns[0];
  if (
    columns.length === 2 &&
    x &&
    y &&
    x.strides[0] === y.strides[0] &&
    scalar === columns[1].scalar &&
    !columns.some(column => column.secondScalar) &&
    Math.abs(y.address - x.address) < Math.abs(x.strides[0])
  ) {
    // Two fields of one array of structs are a single strided block.
    const block = {
      address: x.address,
      shape,
      strides: [x.strides[0], y.address - x.address],
      at: 0
    };
    return memory.copy({ scalar, dtype, shape, blocks: [block] });
  }
  const copies: Copy[] = [];
  for (const column of columns) {
    copies.push(await memory.copy(copyRequest({ ...column, dtype })));
  }
  const data = allocate(dtype, columns.length * length);
  for (const [side, copy] of copies.entries()) {
    interleave(await copy.values.load(), data, side, columns.length);
  }
  return localCopy(dtype, shape, data);
}

function interleave(column: NumericArray, target: NumericArray, side: number, width: number): void {
  for (let row = 0; row < column.length; row++) {
    target[width * row + side] = column[row];
  }
}
