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
import type { Drawing } from './shared/drawing';
import { drawLines, drawLineSet, INDEX_FRAME, type LineSet } from './shared/lines';
import { linesReducer } from './shared/overview-lines';
import { LINE_CONTROLS, LINE_STYLE, POINT_CONTROLS, restyled } from './shared/style';
import type { PlotType } from './shared/type';

const reducer = linesReducer(chooseLines);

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
    ...reducer,
    // In an output this keeps about 15,000 runs of doubles, which is over twenty for each pixel.
    ample: 1 / 8,
    *prepare(snapshot, options, arrays) {
      return restyled(yield* reducer.prepare(snapshot, options, arrays), options);
    }
  }
};

function partsOf(dtype: Dtype, { part }: PartOptions): ComplexPart[] {
  return isComplex(dtype) ? (part === 'auto' ? ['real', 'imaginary'] : [part]) : ['real'];
}

function chooseLines(snapshot: Snapshot, options: PartOptions): LineSet {
  const { dtype, shape, values } = snapshot;
  const parts = partsOf(dtype, options);
  const keys = parts.map((part, i) => ({
    suffix: isComplex(dtype) ? ` (${part})` : '',
    colors: [i]
  }));
  const lines: LineSet['lines'] = parts.map((part, i) => ({
    source: { each: 'column', index: 0 },
    color: i,
    subscript: span => `[${span}]${keys[i].suffix}`,
    numbers: () => complexPart(snapshot, part),
    describe: at => `${shape.length ? `[${at}]` : ''} = ${formatValue(dtype, values.data!, at)}`
  }));
  const holes = nonFinite(snapshot);
  const where = isSummarized(snapshot, options) ? ', marked along the bottom' : ' in the array';
  return { lines, length: elementCount(shape), keys, notes: holes ? [holes + where] : [] };
}

function* prepare(snapshot: Snapshot, options: PartOptions): Task<Drawing> {
  const { data, overview } = snapshot.values;
  const length = elementCount(snapshot.shape);
  if (!length) {
    return blank(EMPTY);
  }
  if (data) {
    return yield* drawLineSet(chooseLines(snapshot, options));
  }
  if (!overview || !isSummarized(snapshot, options)) {
    return blank(WAITING);
  }
  const line = { numbers: zigzag(overview), color: 0 };
  const holes = nonFinite(snapshot);
  return {
    ...(yield* drawLines([line], length, (length - 1) / (line.numbers.length - 1))),
    keys: [{ suffix: isComplex(snapshot.dtype) ? ' (magnitude)' : '', colors: [0] }],
    notes: [OVERVIEW, ...(holes ? [holes] : [])]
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
