/** A line for each row, or each column, of a matrix. */
import { isComplex } from '../data/dtype';
import { formatValue, grouped } from '../data/number-format';
import type { Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import { colorMap } from '../draw/colors';
import { complexPart } from '../transform/complex';
import { planeOf } from '../transform/slice';
import {
  blankIfNoData,
  chosenPart,
  denseRank,
  MATRIX_CONTROLS,
  MATRIX_DEFAULTS,
  nonFinite,
  type MatrixOptions
} from './shared/common';
import type { Drawing } from './shared/drawing';
import { drawLines, INDEX_FRAME } from './shared/lines';
import { drawReducedLines, holdsLines, reduceLines } from './shared/overview-lines';
import type { PlotType, Reducer } from './shared/type';

/** More lines than this hide each other, and slow every frame. */
const MAX_LINES = 32;
/** Up to this many lines get a colour and a legend entry each. More share a gradient. */
const MAX_KEYS = 8;

const PLURALS = {
  real: 'real parts',
  imaginary: 'imaginary parts',
  magnitude: 'magnitudes',
  phase: 'phases'
};

type LineDirection = 'row' | 'column';

export const rowSeries = matrixSeries('row', 'Row Series');
export const columnSeries = matrixSeries('column', 'Column Series');

function matrixSeries(each: LineDirection, label: string): PlotType<MatrixOptions> {
  return {
    id: `${each}-series`,
    label,
    session: 'data',
    defaults: MATRIX_DEFAULTS,
    controls: MATRIX_CONTROLS,
    accepts: outline => denseRank(outline) >= 2,
    chart: {
      frame: INDEX_FRAME,
      // A gradient takes no colour of the palette.
      colors({ shape }) {
        const count = shape.at(each === 'row' ? -2 : -1)!;
        return count <= MAX_KEYS ? count : 0;
      },
      prepare: (snapshot, options) => prepare(snapshot, options, each)
    },
    reducer: reducerFor(each)
  };
}

/** The lines that are shown, and any notes about them. */
function chooseLines(snapshot: Snapshot, options: MatrixOptions, each: LineDirection) {
  const { dtype, shape, values } = snapshot;
  const { offset, rows, columns, subscript, notes } = planeOf(shape, options.slice);
  const byRow = each === 'row';
  const [total, length] = byRow ? [rows, columns] : [columns, rows];
  const [between, along] = byRow ? [columns, 1] : [1, columns];

  const count = Math.min(total, MAX_LINES);
  const lines = Array.from({ length: count }, (_, i) => {
    const line = count === total ? i : Math.round((i * (total - 1)) / (count - 1));
    const start = offset + line * between;
    return {
      source: { each, index: line },
      // The ends of the map are too faint against a dark or a light background.
      color: count <= MAX_KEYS ? i : colorMap('plasma').at(0.15 + (0.7 * i) / (count - 1)),
      subscript: (index: number | string) =>
        byRow ? subscript(line, index) : subscript(index, line),
      numbers: () => complexPart(snapshot, chosenPart(options)).slice(start, length, along),
      value: (index: number) => formatValue(dtype, values.data!, start + index * along)
    };
  });
  const keys =
    count <= MAX_KEYS
      ? lines.map(line => ({ suffix: line.subscript(':'), colors: [line.color] }))
      : [{ suffix: ` ${each}s 0 to ${total - 1}`, colors: lines.map(({ color }) => color) }];
  if (count < total) {
    notes.push(
      `showing ${count} of ${grouped(total)} ${each}s, evenly spaced; a heatmap shows them all`
    );
  }
  if (isComplex(dtype)) {
    notes.push(`showing ${PLURALS[chosenPart(options)]}`);
  }
  if (nonFinite(snapshot)) {
    notes.push(`${nonFinite(snapshot)} in the array`);
  }
  return { lines, length, keys, notes };
}

function* prepare(snapshot: Snapshot, options: MatrixOptions, each: LineDirection): Task<Drawing> {
  const absent = blankIfNoData(snapshot);
  if (absent) {
    return absent;
  }
  const { lines, length, keys, notes } = chooseLines(snapshot, options, each);
  const series = lines.map(({ color, numbers, subscript, value, source }) => ({
    source,
    numbers: numbers(),
    color,
    describe: (index: number) => `${subscript(index)} = ${value(index)}`
  }));
  return { ...(yield* drawLines(series, length)), keys, notes };
}

function reducerFor(each: LineDirection): Reducer<MatrixOptions> {
  return {
    reduce(snapshot, options, bytes) {
      const { lines } = chooseLines(snapshot, options, each);
      return reduceLines(
        lines.map(line => line.numbers()),
        snapshot.dtype,
        bytes
      );
    },
    holds(snapshot, options, arrays) {
      const { lines, length } = chooseLines(snapshot, options, each);
      return holdsLines(arrays, lines.length, length);
    },
    *prepare(snapshot, options, arrays) {
      const { lines, length, keys, notes } = chooseLines(snapshot, options, each);
      const drawing = yield* drawReducedLines(arrays, lines, length);
      return { ...drawing, keys, notes: [...drawing.notes, ...notes] };
    }
  };
}
