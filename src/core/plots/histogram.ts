import { formatRounded } from '../data/decimal';
import { isComplex, type Dtype } from '../data/dtype';
import { grouped } from '../data/number-format';
import { Numbers, summarize } from '../data/numbers';
import { clamp, extentOf } from '../data/range';
import { clip, sizeOf, type Block } from '../data/selection';
import type { Arrays, Snapshot } from '../data/snapshot';
import { finish, type Task } from '../data/task';
import { boxBetween, type Box } from '../draw/box';
import { binEdges, countBins, MAX_BINS } from '../transform/bins';
import { planeOf, SliceTable } from '../transform/slice';
import {
  blank,
  blankIfNoData,
  cellsOf,
  chosenPart,
  denseRank,
  MATRIX_CONTROLS,
  MATRIX_DEFAULTS,
  partSuffix,
  type MatrixOptions
} from './shared/common';
import { displayControls } from './shared/display';
import type { Drawing, Viewport } from './shared/drawing';
import type { PlotType } from './shared/type';

type Options = MatrixOptions & { bins: number | 'auto' };

export const histogram: PlotType<Options> = {
  id: 'histogram',
  label: 'Histogram',
  session: 'data',
  defaults: { bins: 'auto', ...MATRIX_DEFAULTS },
  controls: { bins: displayControls.bins, ...MATRIX_CONTROLS },
  accepts: outline => denseRank(outline) >= 1,
  chart: {
    frame: {
      id: 'distribution',
      shared: true,
      x: { padding: 0.02, wheel: true, linear: true },
      y: { label: 'count', whole: true, padding: 0, wheel: false }
    },
    prepare
  },
  // The counts are those of all the data, and small whatever the budget.
  reducer: {
    reduce: (snapshot, options) => finish(count(snapshot, options)),
    holds: (_, __, { edges, counts }) =>
      counts?.length <= MAX_BINS &&
      edges?.length === counts.length + 1 &&
      edges.every((edge, i) => Number.isFinite(edge) && !(edge < edges[i - 1])) &&
      counts.every(n => Number.isSafeInteger(n) && n >= 0),
    *prepare(snapshot, options, arrays) {
      const drawing = draw(snapshot, options, arrays);
      yield;
      return {
        ...drawing,
        notes: ['overview: only the counts of these bins are stored', ...drawing.notes]
      };
    }
  }
};

function* prepare(snapshot: Snapshot, options: Options): Task<Drawing> {
  return blankIfNoData(snapshot) ?? draw(snapshot, options, yield* count(snapshot, options));
}

function isWhole(dtype: Dtype): boolean {
  return !isComplex(dtype) && !dtype.startsWith('float');
}

function* count(snapshot: Snapshot, options: Options): Task<Arrays> {
  const numbers = cellsOf(snapshot, options);
  const summary = yield* summarize(numbers);
  const edges = summary.count ? binEdges(summary, options.bins, isWhole(snapshot.dtype)) : [0, 1];
  return { edges: Float64Array.from(edges), counts: yield* countBins(numbers, edges) };
}

/** Finding the bins of more selected values than this would slow every frame. */
const MAX_LOCATED = 20_000;

/** The bins that hold a block's values. */
function binsOf(sheet: SliceTable, block: Block, edges: number[]): number[] | undefined {
  const inside = clip(block, sheet.plane.rows, sheet.plane.columns);
  if (!inside) {
    return [];
  }
  const [height, width] = [sizeOf(inside.rows), sizeOf(inside.columns)];
  if (height * width > MAX_LOCATED) {
    return undefined;
  }
  const values = new Float64Array(height * width).map(
    (_, i) =>
      sheet.number(inside.rows[0] + Math.floor(i / width), inside.columns[0] + (i % width)) ?? NaN
  );
  const counts = finish(countBins(Numbers.of('float64', values), edges));
  return [...counts.keys()].filter(bin => counts[bin]);
}

function draw(snapshot: Snapshot, options: Options, arrays: Arrays): Drawing {
  const { rows, columns, notes } = planeOf(snapshot.shape, options.slice);
  const [edges, counts] = [[...arrays.edges], [...arrays.counts]];
  const total = counts.reduce((sum, n) => sum + n, 0);
  if (!total) {
    return blank([...notes, 'no finite values to count'].join('; '));
  }
  if (total < rows * columns) {
    notes.push(`${grouped(rows * columns - total)} not finite, and not counted`);
  }
  const whole = isWhole(snapshot.dtype);
  const { max, positive } = extentOf(counts);

  const bar = ({ x, y }: Viewport, bin: number): Box =>
    boxBetween(
      [edges[bin], edges[bin + 1]].map(at => clamp(x.pixel(at), -2, x.length + 2)),
      [0, counts[bin]].map(at => clamp(y.pixel(at), -2, y.length + 2))
    );
  return {
    x: extentOf(edges),
    // A logarithmic axis starts under the least bar, so that it has a height.
    y: { min: 0, max: max * 1.05, positive: positive / 2 },
    baseline: true,
    keys: [{ suffix: partSuffix(snapshot, options), colors: [0] }],
    notes,
    marks: view => {
      const boxes = [...counts.keys()].flatMap(bin => {
        const { x, y, width, height } = bar(view, bin);
        const [left, right] = [Math.round(x), Math.round(x + width)];
        // A bin with one outlier among millions still gets a pixel.
        const tall = Math.max(height, 1.5);
        const wide = Math.max(1, right - left - (width > 5 ? 1 : 0));
        return counts[bin] ? [left, y + height - tall, wide, tall] : [];
      });
      return [{ kind: 'boxes', boxes, color: 0, opacity: 0.72 }];
    },
    locate: (view, block) => {
      const sheet = new SliceTable(snapshot, options.slice, chosenPart(options));
      const bars = binsOf(sheet, block, edges)?.map(bin => bar(view, bin));
      return bars && { boxes: bars.flatMap(({ x, y, width, height }) => [x, y, width, height]) };
    },
    read: (view, x, y) => {
      const value = view.x.value(x);
      const bin = edges.findLastIndex(edge => edge <= value);
      if (bin < 0 || bin >= counts.length) {
        return undefined;
      }
      const box = bar(view, bin);
      const text = `: ${grouped(counts[bin])} ${describeBin(edges, bin, whole)}`;
      return { text, distance: Math.abs(box.y - (y ?? box.y)), box };
    }
  };
}

function describeBin(edges: readonly number[], bin: number, whole: boolean): string {
  const [low, high] = [edges[bin], edges[bin + 1]];
  const closed = bin === edges.length - 2;
  const [first, last] = [Math.ceil(low), closed ? Math.floor(high) : Math.ceil(high) - 1];
  if (whole && first <= last && Math.max(-first, last) < Number.MAX_SAFE_INTEGER) {
    return first === last ? `equal to ${first}` : `from ${first} to ${last}`;
  }
  return `in [${formatRounded(low, 15)}, ${formatRounded(high, 15)}${closed ? ']' : ')'}`;
}
