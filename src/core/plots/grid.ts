import { allocate, bytesOf, isComplex, itemSize } from '../data/dtype';
import { formatShape } from '../data/number-format';
import type { Snapshot } from '../data/snapshot';
import { localSnapshot } from '../data/values';
import { planeOf } from '../transform/slice';
import { denseRank, SLICE_CONTROLS, type SliceOptions } from './shared/common';
import type { Excerpt, PlotType } from './shared/type';

export const GRID_PARTS = ['both', 'real', 'imaginary', 'magnitude', 'phase'] as const;

export type GridOptions = SliceOptions & { part: (typeof GRID_PARTS)[number]; colored: boolean };

/** A table of exact values. It has a widget of its own, so it is not part of a figure. */
export const grid: PlotType<GridOptions> = {
  id: 'grid',
  label: 'Grid',
  session: 'data',
  defaults: { slice: [], part: 'both', colored: false },
  controls: {
    ...SLICE_CONTROLS,
    part: {
      kind: 'choice',
      label: 'Complex part',
      choices: GRID_PARTS,
      applies: ({ dtype }) => isComplex(dtype)
    },
    colored: { kind: 'boolean', label: 'Colour the cells' }
  },
  accepts: outline => denseRank(outline) >= 0,
  excerpt: topLeftExcerpt
};

/** The first rows and columns of the current slice, since a table needs exact neighbours. */
function topLeftExcerpt(snapshot: Snapshot, { slice }: SliceOptions, bytes: number): Excerpt {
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
