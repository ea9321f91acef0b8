import { allocate, bytesOf, itemSize } from '../../data/dtype';
import { formatShape } from '../../data/number-format';
import type { Snapshot } from '../../data/snapshot';
import { localSnapshot } from '../../data/values';
import { planeOf } from '../../transform/slice';
import type { SliceOptions } from './common';
import type { Excerpt } from './type';

/** The first rows and columns of the current slice, since a table needs exact neighbours. */
export function topLeftExcerpt(
  snapshot: Snapshot,
  { slice }: SliceOptions,
  bytes: number
): Excerpt {
  const { cppType, dtype, shape } = snapshot;
  const plane = planeOf(shape, slice);
  const size = itemSize(dtype);
  const count = Math.max(1, Math.floor(bytes / size));
  const columns = Math.min(
    plane.columns,
    Math.floor(Math.max(Math.sqrt(count), count / plane.rows))
  );
  const rows = Math.min(plane.rows, Math.floor(count / columns));
  const data = allocate(dtype, rows * columns);
  const source = bytesOf(snapshot.values.data!);
  for (let row = 0; row < rows; row++) {
    const from = (plane.offset + row * plane.columns) * size;
    bytesOf(data).set(source.subarray(from, from + columns * size), row * columns * size);
  }
  const isVector = shape.length < 2;
  const kept = isVector ? [columns] : [rows, columns];
  const note = `overview: only the first ${formatShape(kept)} of ${formatShape(shape)} are stored`;
  return {
    subscript: isVector ? `[:${columns}]` : plane.subscript(`:${rows}`, `:${columns}`),
    snapshot: localSnapshot(dtype, kept, data, { cppType, notes: [...snapshot.notes, note] })
  };
}
