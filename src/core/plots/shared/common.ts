import { isComplex } from '../../data/dtype';
import { grouped } from '../../data/number-format';
import type { Numbers } from '../../data/numbers';
import { extentOf } from '../../data/range';
import type { Outline, Snapshot } from '../../data/snapshot';
import { complexPart, type ComplexPart } from '../../transform/complex';
import { planeOf } from '../../transform/slice';
import type { Controls } from './controls';
import type { Drawing } from './drawing';

export const OVERVIEW = 'overview only; the exact values have not arrived yet';
export const WAITING = 'waiting for the data';
export const EMPTY = 'empty';

/** The number of dimensions of dense data, and NaN for sparse data. */
export function denseRank(outline: Outline): number {
  return outline.sparse ? NaN : outline.shape.length;
}

/** Draws nothing, and says why. `colors` are those of its entry in the legend. */
export function blank(note: string, colors = [0]): Drawing {
  const keys = [{ suffix: '', colors }];
  return { x: extentOf(), y: extentOf(), keys, notes: [note], marks: () => [] };
}

/** The drawing of a value that is empty, or whose data has not arrived. */
export function blankIfNoData({ shape, values }: Snapshot): Drawing | undefined {
  return shape.includes(0) ? blank(EMPTY) : values.data ? undefined : blank(WAITING);
}

/** Such as "2 NaN and 1 infinite value", or nothing when all are finite. */
export function nonFinite({ stats: { nan, infinite } }: Snapshot): string {
  const counts = [nan && `${grouped(nan)} NaN`, infinite && `${grouped(infinite)} infinite`];
  return nan + infinite
    ? `${counts.filter(Boolean).join(' and ')} value${nan + infinite > 1 ? 's' : ''}`
    : '';
}

export type SliceOptions = {
  /** An index for each dimension before the last two. A missing one is 0. */
  slice: readonly number[];
};

export const SLICE_CONTROLS: Controls<SliceOptions> = {
  slice: { kind: 'indices', label: 'Slice', applies: ({ shape }) => shape.length > 2 }
};

export type PartOptions = {
  /** What is shown of complex data. `auto` is the magnitude, or both parts for a series. */
  part: ComplexPart | 'auto';
};

export const PART_CONTROLS: Controls<PartOptions> = {
  part: {
    kind: 'choice',
    label: 'Complex part',
    choices: ['auto', 'real', 'imaginary', 'magnitude', 'phase'],
    applies: ({ dtype }) => isComplex(dtype)
  }
};

export type MatrixOptions = SliceOptions & PartOptions;

export const MATRIX_DEFAULTS: MatrixOptions = { slice: [], part: 'auto' };

export const MATRIX_CONTROLS: Controls<MatrixOptions> = { ...SLICE_CONTROLS, ...PART_CONTROLS };

export function chosenPart({ part = 'auto' }: Partial<PartOptions>): ComplexPart {
  return part === 'auto' ? 'magnitude' : part;
}

/** Follows the name in the legend. */
export function partSuffix({ dtype }: Outline, options: PartOptions): string {
  return isComplex(dtype) ? ` (${chosenPart(options)})` : '';
}

/** Whether the snapshot's overview and statistics, which are of magnitudes, are of what is shown. */
export function isSummarized({ dtype, shape }: Outline, options: PartOptions): boolean {
  return shape.length <= 2 && (!isComplex(dtype) || chosenPart(options) === 'magnitude');
}

/** The numbers that are shown of a dense array whose data has arrived. */
export function cellsOf(snapshot: Snapshot, options: MatrixOptions): Numbers {
  const { offset, rows, columns } = planeOf(snapshot.shape, options.slice);
  return complexPart(snapshot, chosenPart(options)).slice(offset, rows * columns);
}

/** Cells are square unless one side of the matrix is over three times the other. */
export function aspectOf(rows: number, columns: number): number | undefined {
  return Math.max(columns / rows, rows / columns) <= 3 ? columns / rows : undefined;
}
