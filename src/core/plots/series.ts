import { elementCount, isComplex } from '../dtype';
import { formatValue } from '../format';
import { Numbers } from '../math/numbers';
import type { Task } from '../math/task';
import type { Overview, Snapshot } from '../snapshot';
import { blank, denseRank, EMPTY, nonFinite, OVERVIEW, WAITING } from './common';
import { drawLines, INDEX_FRAME } from './lines';
import type { Drawing, PlotType } from './type';

export const series: PlotType = {
  id: 'series',
  label: 'Series',
  session: 'data',
  defaults: {},
  accepts: outline => denseRank(outline) <= 1,
  chart: { frame: INDEX_FRAME, prepare }
};

function* prepare(snapshot: Snapshot): Task<Drawing> {
  const { dtype, shape } = snapshot;
  const { data, overview } = snapshot.values;
  const length = elementCount(shape);
  const holes = nonFinite(snapshot);
  const notes = holes ? [`${holes}, marked along the bottom`] : [];
  if (!length) {
    return blank(EMPTY);
  }
  if (!data) {
    if (!overview) {
      return blank(WAITING);
    }
    const strand = { numbers: zigzag(overview), color: 0 };
    return {
      ...(yield* drawLines([strand], length, (length - 1) / (strand.numbers.length - 1))),
      keys: [{ suffix: isComplex(dtype) ? ' (magnitude)' : '', colors: [0] }],
      notes: [OVERVIEW, ...(holes ? [holes] : [])]
    };
  }
  const describe = (index: number) =>
    `${shape.length ? `[${index}]` : ''} = ${formatValue(dtype, data, index)}`;
  const parts = isComplex(dtype) ? (['real', 'imaginary'] as const) : (['real'] as const);
  const strands = parts.map((part, color) => ({
    numbers: Numbers.of(dtype, data, part),
    color,
    describe
  }));
  const keys = parts.map((part, i) => ({
    suffix: parts.length > 1 ? ` (${part})` : '',
    colors: [i]
  }));
  return { ...(yield* drawLines(strands, length)), keys, notes };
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
