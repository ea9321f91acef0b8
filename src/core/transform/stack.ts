/** The whole history of a vector as one matrix: a row for each snapshot. */
import { elementCount, isComplex } from '../data/dtype';
import { grouped } from '../data/number-format';
import { Numbers } from '../data/numbers';
import type { Snapshot, Values } from '../data/snapshot';
import type { Task } from '../data/task';
import { derive } from './derive';
import { sampleAt, type Samples } from './trend';

/** About as many as a screen has pixels. Beyond them, neighbours share a cell. */
const MAX_CELLS = 2 ** 21;
const MAX_COLUMNS = 2048;

/** NaN before an infinity, and else the greater magnitude, so that no blow-up is lost. */
function moreExtreme(a: number, b: number): number {
  return Number.isNaN(a) || Math.abs(a) >= Math.abs(b) ? a : b;
}

const shrunk = new WeakMap<Values, { block: number; row: Float64Array }>();

/** The most extreme of each block of a snapshot's elements. */
function* rowOf({ dtype, values }: Snapshot, block: number): Task<Float64Array> {
  const numbers = Numbers.of(dtype, values.data!);
  const known = shrunk.get(values);
  if (known?.block === block) {
    return known.row;
  }
  const row = new Float64Array(Math.ceil(numbers.length / block));
  yield* numbers.scan((run, start) => {
    for (let i = 0; i < run.length; i++) {
      const at = Math.floor((start + i) / block);
      row[at] = moreExtreme(run[i], row[at]);
    }
  });
  // Rows that are hardly smaller than their data would double what the history takes.
  if (block >= 64) {
    shrunk.set(values, { block, row });
  }
  return row;
}

/** A row for each time from the first sample to the last. The `extent` gives the times. */
export function* stackOf(samples: Samples, maxCells = MAX_CELLS): Task<Snapshot> {
  const { snapshots, times } = samples;
  const usable = (one: Snapshot) => !one.sparse && one.shape.length === 1 && !!one.values.data;
  const duration = times.at(-1)! - times[0] + 1;
  const length = snapshots.reduce(
    (most, one) => Math.max(most, usable(one) ? elementCount(one.shape) : 0),
    0
  );
  // A power of two changes seldom as the history grows, so the shrunk rows stay good.
  const most = Math.min(MAX_COLUMNS, Math.sqrt(maxCells) * 2);
  const fits = length * duration <= maxCells;
  const across = fits ? 1 : 2 ** Math.max(0, Math.ceil(Math.log2(length / most)));
  const columns = Math.ceil(length / across);
  const down = Math.max(1, Math.ceil((duration * columns) / maxCells));
  const rows = Math.ceil(duration / down);
  const cells = new Float64Array(rows * columns).fill(NaN);
  let [filled, lacking] = [0, false];
  for (let step = 0; step < duration; step++) {
    const snapshot = snapshots[sampleAt(samples, times[0] + step)];
    const row = usable(snapshot) ? yield* rowOf(snapshot, across) : new Float64Array();
    filled = step % down ? filled : 0;
    merge(cells.subarray(Math.floor(step / down) * columns), filled, row);
    filled = Math.max(filled, row.length);
    lacking ||= row.length < columns;
  }
  const notes = [
    lacking && 'NaN also stands where a snapshot is shorter, or its values are not here',
    duration > times.length && 'a row repeats where it was not read',
    across * down > 1 && `a cell shows the largest in size of ${grouped(across * down)} values`,
    isComplex(snapshots.at(-1)!.dtype) && 'showing magnitudes'
  ].filter(note => note !== false);
  const centres = (first: number, count: number, block: number) =>
    [first + (block - 1) / 2, first + (block - 1) / 2 + Math.max(1, count - 1) * block] as const;
  const extent = { x: centres(0, columns, across), y: centres(times[0], rows, down) };
  return { ...(yield* derive('float64', [rows, columns], cells)), extent, notes };
}

/** The first `filled` cells hold values already. */
function merge(cells: Float64Array, filled: number, row: Float64Array): void {
  for (let i = 0; i < row.length; i++) {
    cells[i] = i < filled ? moreExtreme(cells[i], row[i]) : row[i];
  }
}
