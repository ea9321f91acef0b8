/** The whole history of a vector as one matrix: a row for each snapshot. */
import { elementCount, isComplex } from '../../data/dtype';
import { formatValue, grouped } from '../../data/number-format';
import { Numbers } from '../../data/numbers';
import { clamp } from '../../data/range';
import type { Snapshot, Values } from '../../data/snapshot';
import type { Task } from '../../data/task';
import type { FigurePart } from '../../edit/compose';
import { heatmap } from '../../plots/heatmap';
import { positionMark } from '../../plots/over-time';
import { denseRank } from '../../plots/shared/common';
import type { Drawing, Viewport } from '../../plots/shared/drawing';
import { derive } from '../../transform/derive';
import type { Samples } from './trend';

/** About as many as a screen has pixels. Beyond them, neighbours share a cell. */
const MAX_CELLS = 2 ** 21;
const MAX_COLUMNS = 2048;

export interface Stack {
  samples: Samples;
  /** For each place on the timeline from the first sample's on, the sample that held then. */
  held: Int32Array;
  matrix: Snapshot;
}

/** NaN before an infinity, and else the greater magnitude, so that no blow-up is lost. */
function extremer(a: number, b: number): number {
  return Number.isNaN(a) || Math.abs(a) >= Math.abs(b) ? a : b;
}

const shrunk = new WeakMap<Values, { block: number; row: Float64Array }>();

/** A snapshot's elements in blocks. */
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
      row[at] = extremer(run[i], row[at]);
    }
  });
  // Rows that are hardly smaller than their data would double what the history takes.
  if (block >= 64) {
    shrunk.set(values, { block, row });
  }
  return row;
}

export function* stackOf(samples: Samples, maxCells = MAX_CELLS): Task<Stack> {
  const { snapshots, places } = samples;
  const usable = (one: Snapshot) => denseRank(one) === 1 && !!one.values.data;
  const held = new Int32Array(places.at(-1)! - places[0] + 1);
  places.forEach((place, i) =>
    held.fill(i, place - places[0], (places[i + 1] ?? Infinity) - places[0])
  );
  const length = snapshots.reduce(
    (most, one) => Math.max(most, usable(one) ? elementCount(one.shape) : 0),
    0
  );
  // A power of two changes seldom as the history grows, so the shrunk rows stay good.
  const most = Math.min(MAX_COLUMNS, Math.sqrt(maxCells) * 2);
  const fits = length * held.length <= maxCells;
  const across = fits ? 1 : 2 ** Math.max(0, Math.ceil(Math.log2(length / most)));
  const columns = Math.ceil(length / across);
  const down = Math.max(1, Math.ceil((held.length * columns) / maxCells));
  const rows = Math.ceil(held.length / down);
  const cells = new Float64Array(rows * columns).fill(NaN);
  let [filled, lacking] = [0, false];
  for (let place = 0; place < held.length; place++) {
    const snapshot = snapshots[held[place]];
    const row = usable(snapshot) ? yield* rowOf(snapshot, across) : new Float64Array();
    filled = place % down ? filled : 0;
    merge(cells.subarray(Math.floor(place / down) * columns), filled, row);
    filled = Math.max(filled, row.length);
    lacking ||= row.length < columns;
  }
  const notes = [
    lacking && 'NaN also stands where a snapshot is shorter, or its values are not here',
    held.length > places.length && 'a row repeats where it was not read',
    across * down > 1 && `a cell shows the largest in size of ${grouped(across * down)} values`,
    isComplex(snapshots.at(-1)!.dtype) && 'showing magnitudes'
  ].filter(note => note !== false);
  const centres = (first: number, count: number, block: number) =>
    [first + (block - 1) / 2, first + (block - 1) / 2 + Math.max(1, count - 1) * block] as const;
  const extent = { x: centres(0, columns, across), y: centres(places[0], rows, down) };
  const matrix = { ...(yield* derive('float64', [rows, columns], cells)), extent, notes };
  return { samples, held, matrix };
}

/** The first `filled` cells hold values already. */
function merge(cells: Float64Array, filled: number, row: Float64Array): void {
  for (let i = 0; i < row.length; i++) {
    cells[i] = i < filled ? extremer(cells[i], row[i]) : row[i];
  }
}

/** A part that draws a stack, with a marker at the timeline's position and an exact read-out. */
export function stackPart({ samples, held, matrix }: Stack, position: number): FigurePart {
  const { name, snapshots, places, instants } = samples;
  const placeAt = (view: Viewport, y: number) =>
    clamp(Math.round(view.y.value(y)), places[0], places.at(-1)!);
  function* redraw(draw: (snapshot: Snapshot) => Task<Drawing>): Task<Drawing> {
    const drawing = yield* draw(matrix);
    return {
      ...drawing,
      aspect: undefined,
      marks: view => {
        const y = view.y.pixel(position);
        const points = [0, y, view.x.length, y];
        // Two tones, so that one of them shows on any colour.
        return [
          ...drawing.marks(view),
          { kind: 'path', points, width: 1, color: '#000000' },
          { ...positionMark(points), color: '#ffffff', opacity: 1 }
        ];
      },
      read: (view, x, y = NaN) => {
        const sample = held[placeAt(view, y) - places[0]];
        const [snapshot, index] = [snapshots[sample], Math.round(view.x.value(x))];
        const { dtype, shape, values } = snapshot ?? matrix;
        const box = drawing.read?.(view, x, y)?.box;
        if (!box || !values.data || shape.length !== 1 || index < 0 || index >= shape[0]) {
          return undefined;
        }
        const text = `[${index}] = ${formatValue(dtype, values.data, index)} at snapshot ${places[sample]}`;
        return { text, distance: 0, box };
      },
      instantAt: (view, _, y) => instants[held[placeAt(view, y) - places[0]]]
    };
  }
  const options = { origin: 'top', numbers: false };
  return { name, type: heatmap.id, live: true, options, snapshot: { ...matrix, redraw } };
}
