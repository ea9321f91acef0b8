import { elementCount, isComplex, type Dtype } from '../data/dtype';
import { formatValue } from '../data/number-format';
import { Numbers } from '../data/numbers';
import type { Overview, Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import type { LineStyle } from '../figure/items';
import { complexPart, type ComplexPart } from '../transform/complex';
import {
  blank,
  denseRank,
  EMPTY,
  isSummarized,
  nonFinite,
  OVERVIEW,
  PART_CONTROLS,
  WAITING,
  type PartOptions
} from './shared/common';
import type { Drawing, LegendKey } from './shared/drawing';
import { drawLines, INDEX_FRAME } from './shared/lines';
import {
  AMPLE_FOR_LINES,
  drawReducedLines,
  holdsLines,
  reduceLines
} from './shared/overview-lines';
import { LINE_CONTROLS, LINE_STYLE, POINT_CONTROLS, restyled } from './shared/style';
import type { PlotType } from './shared/type';

export const series: PlotType<PartOptions & LineStyle & { color: string }> = {
  id: 'series',
  label: 'Series',
  session: 'data',
  defaults: { part: 'auto', color: 'auto', ...LINE_STYLE },
  controls: { ...PART_CONTROLS, color: POINT_CONTROLS.color, ...LINE_CONTROLS },
  accepts: outline => denseRank(outline) <= 1,
  chart: {
    frame: INDEX_FRAME,
    colors: ({ dtype }, options) => partsOf(dtype, options).length,
    *prepare(snapshot, options) {
      return restyled(yield* prepare(snapshot, options), options);
    }
  },
  reducer: {
    ample: AMPLE_FOR_LINES,
    reduce: (snapshot, options, bytes) =>
      reduceLines(
        partsOf(snapshot.dtype, options).map(part => complexPart(snapshot, part)),
        snapshot.dtype,
        bytes
      ),
    holds: ({ dtype, shape }, options, arrays) =>
      holdsLines(arrays, partsOf(dtype, options).length, elementCount(shape)),
    *prepare(snapshot, options, arrays) {
      const keys = keysOf(snapshot.dtype, options);
      const lines = keys.map(({ suffix }, color) => ({
        color,
        subscript: (span: string) => `[${span}]${suffix}`
      }));
      const drawing = yield* drawReducedLines(arrays, lines, elementCount(snapshot.shape));
      const notes = [...drawing.notes, ...holeNotes(snapshot, options)];
      return restyled({ ...drawing, keys, notes }, options);
    }
  }
};

function partsOf(dtype: Dtype, { part }: PartOptions): ComplexPart[] {
  return isComplex(dtype) ? (part === 'auto' ? ['real', 'imaginary'] : [part]) : ['real'];
}

function keysOf(dtype: Dtype, options: PartOptions): LegendKey[] {
  return partsOf(dtype, options).map((part, i) => ({
    suffix: isComplex(dtype) ? ` (${part})` : '',
    colors: [i]
  }));
}

function holeNotes(snapshot: Snapshot, options: PartOptions): string[] {
  const holes = nonFinite(snapshot);
  return holes
    ? [`${holes}${isSummarized(snapshot, options) ? ', marked along the bottom' : ' in the array'}`]
    : [];
}

function* prepare(snapshot: Snapshot, options: PartOptions): Task<Drawing> {
  const { dtype, shape } = snapshot;
  const { data, overview } = snapshot.values;
  const length = elementCount(shape);
  const holes = nonFinite(snapshot);
  if (!length) {
    return blank(EMPTY);
  }
  if (!data) {
    if (!overview || !isSummarized(snapshot, options)) {
      return blank(WAITING);
    }
    const line = { numbers: zigzag(overview), color: 0 };
    return {
      ...(yield* drawLines([line], length, (length - 1) / (line.numbers.length - 1))),
      keys: [{ suffix: isComplex(dtype) ? ' (magnitude)' : '', colors: [0] }],
      notes: [OVERVIEW, ...(holes ? [holes] : [])]
    };
  }
  const describe = (index: number) =>
    `${shape.length ? `[${index}]` : ''} = ${formatValue(dtype, data, index)}`;
  const lines = partsOf(dtype, options).map((part, color) => ({
    numbers: complexPart(snapshot, part),
    color,
    describe,
    source: { each: 'column', index: 0 } as const
  }));
  return {
    ...(yield* drawLines(lines, length)),
    keys: keysOf(dtype, options),
    notes: holeNotes(snapshot, options)
  };
}

/** Both extremes of each block in turn, in the direction that the data is heading. */
function zigzag({ min, max }: Overview): Numbers {
  const values = new Float64Array(2 * min.length);
  for (let i = 0; i < min.length; i++) {
    const falling = min[Math.min(i + 1, min.length - 1)] < min[Math.max(i - 1, 0)];
    values[2 * i] = falling ? max[i] : min[i];
    values[2 * i + 1] = falling ? min[i] : max[i];
  }
  return Numbers.of('float64', values);
}
