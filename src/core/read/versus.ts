import { allocate, isComplex, type Dtype, type NumericArray } from '../dtype';
import { ScopeError } from '../errors';
import { localCopy } from '../values';
import type { Copy, Inspector } from './inspector';
import { copyRequest, roundingNotes, type Numbers } from './numbers';

/** Two vectors as the columns of one matrix, x first. */
export interface Pair {
  columns: [x: Numbers, y: Numbers];
  dtype: Dtype;
  notes: string[];
}

export function pairUp(x: Numbers, y: Numbers, xLabel: string, yLabel: string): Pair {
  for (const [{ view, dtype }, label] of [
    [y, yLabel],
    [x, xLabel]
  ] as const) {
    if (view.shape.length !== 1 || isComplex(dtype)) {
      const found = isComplex(dtype) ? 'is complex' : `has the shape [${view.shape.join(', ')}]`;
      throw new ScopeError(
        'unplottable',
        `${label} ${found}. Put a real vector on each side of vs, such as a column m[:, 0].`
      );
    }
  }
  const [xLength, yLength] = [x.view.shape[0], y.view.shape[0]];
  if (xLength !== yLength) {
    throw new ScopeError(
      'failed',
      `${yLabel} has ${yLength} elements and ${xLabel} has ${xLength}. Slice them to one length, as in [:${Math.min(xLength, yLength)}].`
    );
  }
  const same = x.dtype === y.dtype;
  const notes = [x, y].flatMap(side => [
    ...side.notes,
    ...(same ? [] : roundingNotes(side.scalar))
  ]);
  return { columns: [x, y], dtype: same ? x.dtype : 'float64', notes: [...new Set(notes)] };
}

export async function copyPair(inspector: Inspector, { columns, dtype }: Pair): Promise<Copy> {
  const length = columns[0].view.shape[0];
  const shape = [length, 2];
  const [x, y] = columns.map(({ view: { pieces } }) =>
    pieces.length === 1 && pieces[0].shape[0] === length ? pieces[0] : undefined
  );
  const { scalar } = columns[0];
  if (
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
    return inspector.copy({ scalar, dtype, shape, blocks: [block] });
  }
  const copies: Copy[] = [];
  try {
    for (const column of columns) {
      copies.push(await inspector.copy(copyRequest({ ...column, dtype })));
    }
    const data = allocate(dtype, 2 * length);
    for (const [side, copy] of copies.entries()) {
      interleave(await copy.values.load(), data, side);
    }
    return localCopy(dtype, shape, data);
  } finally {
    copies.forEach(copy => copy.values.release());
  }
}

function interleave(column: NumericArray, target: NumericArray, side: number): void {
  for (let row = 0; row < column.length; row++) {
    target[2 * row + side] = column[row];
  }
}
