import { elementCount } from '../../data/dtype';
import type { Block, CppType, Place } from '../inspector';
import type { Match } from '../spec/specs';

export const MAX_DIMENSIONS = 8;

/** No real array is empty along one axis and longer than this along another. */
export const MAX_EMPTY_EXTENT = 2 ** 31;

/** A box of a view's elements that one address and strides, in bytes, describe. */
export interface Piece {
  address: number;
  /** The index in the view of the piece's first element. */
  origin: number[];
  shape: number[];
  strides: number[];
}

/**
 * Elements of any one C++ type in the program's memory. A single object has the shape `[]`.
 * No piece is empty and none overlap. What no piece covers is the padding of ragged rows.
 */
export interface View {
  type: CppType;
  shape: number[];
  pieces: Piece[];
  /** Only the first elements were located, as asked. The rest are no padding. */
  partial?: boolean;
  /** Rows were seen to differ in length. It tells padding from the gaps of a partial view. */
  ragged?: boolean;
}

/** `count` indices from `start` on. */
export interface Range {
  start: number;
  step: number;
  count: number;
}

export function strided(
  { type, address }: Place,
  shape: number[] = [],
  strides = packed(shape, type.size)
): View {
  const origin = shape.map(() => 0);
  return { type, shape, pieces: elementCount(shape) ? [{ address, origin, shape, strides }] : [] };
}

/** The strides of elements with no gaps between them. */
export function packed(shape: readonly number[], size: number, rowMajor = true): number[] {
  return shape.map(
    (_, axis) => size * elementCount(rowMajor ? shape.slice(axis + 1) : shape.slice(0, axis))
  );
}

export function filledCount(view: View): number {
  return view.pieces.reduce((sum, piece) => sum + elementCount(piece.shape), 0);
}

/** The lowest address that a piece touches, and the number of bytes up to its highest. */
export function span({ address, shape, strides }: Piece, size: number): [number, number] {
  let [low, length] = [address, size];
  for (let axis = 0; axis < shape.length; axis++) {
    const reach = (shape[axis] - 1) * strides[axis];
    low += Math.min(reach, 0);
    length += Math.abs(reach);
  }
  return [low, length];
}

/** The address and length of a view whose elements lie together, row by row or column by column. */
export function solidRange({ type, pieces }: View): [number, number] | undefined {
  const [piece] = pieces;
  const isPacked = (rowMajor: boolean): boolean =>
    `${piece.strides}` === `${packed(piece.shape, type.size, rowMajor)}`;
  return pieces.length === 1 && [true, false].some(isPacked) ? span(piece, type.size) : undefined;
}

/** Python's `slice.indices`. The step is not zero. */
export function sliceRange(extent: number, start?: number, stop?: number, step = 1): Range {
  const [low, high] = step > 0 ? [0, extent] : [-1, extent - 1];
  const clamp = (index: number): number =>
    Math.min(Math.max(index < 0 ? index + extent : index, low), high);
  const from = start === undefined ? (step > 0 ? low : high) : clamp(start);
  const to = stop === undefined ? (step > 0 ? high : low) : clamp(stop);
  const count = Math.max(0, Math.ceil((to - from) / step));
  // A huge step that is never taken must not become a huge stride.
  return { start: from, step: count > 1 ? step : 1, count };
}

export function slice(view: View, axis: number, { start, step, count }: Range): View {
  const pieces = view.pieces.flatMap(({ address, origin, shape, strides }) => {
    const ends = [origin[axis], origin[axis] + shape[axis] - 1].map(
      index => (index - start) / step
    );
    const first = Math.max(0, Math.ceil(Math.min(...ends)));
    const last = Math.min(count - 1, Math.floor(Math.max(...ends)));
    return first > last
      ? []
      : {
          address: address + (start + first * step - origin[axis]) * strides[axis],
          origin: origin.with(axis, first),
          shape: shape.with(axis, last - first + 1),
          strides: strides.with(axis, strides[axis] * step)
        };
  });
  return { type: view.type, shape: view.shape.with(axis, count), pieces };
}

/** The view at one index of an axis, without that axis. */
export function pick(view: View, axis: number, index: number): View {
  const without = (items: number[]): number[] => items.toSpliced(axis, 1);
  return {
    type: view.type,
    shape: without(view.shape),
    pieces: slice(view, axis, { start: index, step: 1, count: 1 }).pieces.map(piece => ({
      address: piece.address,
      origin: without(piece.origin),
      shape: without(piece.shape),
      strides: without(piece.strides)
    }))
  };
}

/** A piece with the axes of `outer` and then those of `inner`. */
export function join(outer: Piece, inner: Piece, address = inner.address): Piece {
  return {
    address,
    origin: outer.origin.concat(inner.origin),
    shape: outer.shape.concat(inner.shape),
    strides: outer.strides.concat(inner.strides)
  };
}

/** Takes every element as the first of an array, whose axes follow the view's own. */
export function withAxes(view: View, shape: number[], strides?: number[]): View {
  const [inner] = strided({ type: view.type, address: 0 }, shape, strides).pieces;
  const pieces = inner ? view.pieces.map(outer => join(outer, inner, outer.address)) : [];
  return { type: view.type, shape: [...view.shape, ...shape], pieces };
}

/** If the axes from `axis` on are a matrix of one row or one column, makes that a vector. */
export function squeeze(view: View, axis: number): View {
  const unit = view.shape.length === axis + 2 ? view.shape.lastIndexOf(1) : -1;
  return unit >= axis ? pick(view, unit, 0) : view;
}

/** The first `rank` axes of a piece, unrolled: the address and view index of each position. */
export function* positions(piece: Piece, rank = piece.shape.length): Generator<[number, number[]]> {
  const count = elementCount(piece.shape.slice(0, rank));
  for (let flat = 0; flat < count; flat++) {
    const index = [...piece.origin];
    let address = piece.address;
    for (let axis = rank - 1, rest = flat; axis >= 0; axis--) {
      const offset = rest % piece.shape[axis];
      rest = Math.floor(rest / piece.shape[axis]);
      index[axis] += offset;
      address += offset * piece.strides[axis];
    }
    yield [address, index];
  }
}

/** A block fills one run of the copy, so a piece narrower than the view gives one per row. */
export function blocksOf(view: View): Block[] {
  const steps = packed(view.shape, 1);
  const flat = (index: number[]): number =>
    index.reduce((at, offset, axis) => at + offset * steps[axis], 0);
  return view.pieces.flatMap(piece => {
    const split = Math.max(
      0,
      piece.shape.findLastIndex((extent, axis) => extent !== view.shape[axis])
    );
    if (piece.shape.every((extent, axis) => axis >= split || extent === 1)) {
      const { address, shape, strides, origin } = piece;
      return { address, shape, strides, at: flat(origin) };
    }
    const [shape, strides] = [piece.shape.slice(split), piece.strides.slice(split)];
    return Array.from(positions(piece, split), ([address, index]) => ({
      address,
      shape,
      strides,
      at: flat(index)
    }));
  });
}

/** What lies one level inside an object. Pointers and wrappers hold a single object. */
export interface Contents extends View {
  role: 'array' | 'pointer' | 'wrapper';
  /** The spec entry that opened it. */
  match?: Match;
}
