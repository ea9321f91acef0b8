/** A line for each row, or each column, of a matrix. */
import { isComplex } from '../data/dtype';
import { formatValue, grouped } from '../data/number-format';
import type { Snapshot } from '../data/snapshot';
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
import { drawLineSet, INDEX_FRAME, type LineSet } from './shared/lines';
import { linesReducer } from './shared/overview-lines';
import type { PlotType } from './shared/type';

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
  const choose = (snapshot: Snapshot, options: MatrixOptions) =>
    chooseLines(snapshot, options, each);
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
      *prepare(snapshot, options) {
        return blankIfNoData(snapshot) ?? (yield* drawLineSet(choose(snapshot, options)));
      }
    },
    reducer: linesReducer(choose)
  };
}

function chooseLines(snapshot: Snapshot, options: MatrixOptions, each: LineDirection): LineSet {
  const { dtype, shape, values } = snapshot;
  const { offset, rows, columns, subscript, notes } = planeOf(shape, options.slice);
  const byRow = each === 'row';
  const [total, length] = byRow ? [rows, columns] : [columns, rows];
  const [between, along] = byRow ? [columns, 1] : [1, columns];

  const count = Math.min(total, MAX_LINES);
  const lines = Array.from({ length: count }, (_, i) => {
    const line = count === total ? i : Math.round((i * (total - 1)) / (count - 1));
    const start = offset + line * between;
    const place = (at: number | string) => (byRow ? subscript(line, at) : subscript(at, line));
    return {
      source: { each, index: line },
      // The ends of the map are too faint against a dark or a light background.
      color: count <= MAX_KEYS ? i : colorMap('plasma').at(0.15 + (0.7 * i) / (count - 1)),
      subscript: place,
      numbers: () => complexPart(snapshot, chosenPart(options)).slice(start, length, along),
      describe: (index: number) =>
        `${place(index)} = ${formatValue(dtype, values.data!, start + index * along)}`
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
