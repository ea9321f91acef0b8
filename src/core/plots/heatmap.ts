import { elementCount, isComplex } from '../dtype';
import { formatValue } from '../format';
import { shadingOf } from '../math/colors';
import { buildMosaic, type Level } from '../math/mosaic';
import { Numbers, summarize, type Summary } from '../math/numbers';
import type { Blocks } from '../math/pyramid';
import { extentOf, union } from '../math/range';
import { rasterize } from '../math/raster';
import { blockFor, extremesOfBlocks } from '../math/shrink';
import { finish, type Task } from '../math/task';
import { cellAt } from '../selection';
import { HAS_INFINITY, HAS_NAN, type Arrays, type Snapshot } from '../snapshot';
import {
  blank,
  denseRank,
  EMPTY,
  OVERVIEW,
  planeOf,
  WAITING,
  type Plane,
  SLICE_CONTROLS,
  type SliceOptions
} from './common';
import { locateCells } from './locating';
import { holdsBlocks, viewBlocks } from './reduced/blocks';
import { floatsFor, roughly } from './reduced/common';
import type { Drawing, PlotType } from './type';

export const CELLS = { whole: true, linear: true, padding: 0, wheel: true };

export const heatmap: PlotType<SliceOptions> = {
  id: 'heatmap',
  label: 'Heatmap',
  session: 'data',
  defaults: { slice: [] },
  controls: SLICE_CONTROLS,
  accepts: outline => denseRank(outline) >= 2,
  chart: {
    placed: true,
    frame: {
      id: 'cells',
      shared: false,
      colorScale: true,
      x: CELLS,
      y: { ...CELLS, reversed: true }
    },
    prepare
  },
  reducer: {
    reduce,
    holds: ({ shape }, { slice }, arrays) =>
      holdsBlocks(arrays, planeOf(shape, slice)) && arrays.summary?.length === 4,
    prepare: prepareReduced
  }
};

/** Cells are square unless that would leave a sliver. */
export const MAX_ASPECT = 3;

function* prepare(snapshot: Snapshot, { slice }: SliceOptions): Task<Drawing> {
  const { dtype, shape } = snapshot;
  const { data, overview } = snapshot.values;
  if (!elementCount(shape)) {
    return { ...blank(EMPTY), keys: [{ suffix: '', colors: [] }] };
  }
  const plane = planeOf(shape, slice);
  const { offset, rows, columns, subscript, notes } = plane;
  let levels: Level[];
  let summary: Omit<Summary, 'count'>;
  if (data) {
    const cells = Numbers.of(dtype, data).slice(offset, rows * columns);
    summary = yield* summarize(cells);
    levels = yield* buildMosaic(cells, rows, columns);
  } else if (overview && shape.length === 2) {
    summary = yield* summarizeOverview(overview, snapshot.stats.mean);
    const [down, across] = overview.shape;
    const block = [overview.block[0], overview.block[1]] as const;
    levels = [{ block, rows: down, columns: across, source: overview }];
    notes.push(OVERVIEW);
  } else {
    // The blocks of a deeper array's overview mix slices.
    return { ...blank(WAITING), keys: [{ suffix: '', colors: [] }] };
  }
  return {
    ...draw(snapshot, plane, levels, summary),
    read: (view, x, y) => {
      if (y === undefined) {
        return undefined;
      }
      const [row, column] = [Math.round(view.y.value(y)), Math.round(view.x.value(x))];
      if (!data || row < 0 || row >= rows || column < 0 || column >= columns) {
        return undefined;
      }
      const across = extentOf([-0.5, 0.5].map(side => view.x.pixel(column + side)));
      const down = extentOf([-0.5, 0.5].map(side => view.y.pixel(row + side)));
      const [width, height] = [across.max - across.min, down.max - down.min];
      const value = formatValue(dtype, data, offset + row * columns + column);
      const box = { x: across.min, y: down.min, width, height };
      return {
        text: `${subscript(row, column)} = ${value}`,
        distance: 0,
        box,
        block: cellAt(row, column)
      };
    }
  };
}

function* summarizeOverview(overview: Blocks, mean: number): Task<Omit<Summary, 'count'>> {
  const lows = yield* summarize(Numbers.of('float64', overview.min));
  const highs = yield* summarize(Numbers.of('float64', overview.max));
  const flags = overview.flags.reduce((all, flag) => all | flag, 0);
  return { extent: union([lows.extent, highs.extent]), mean, flags };
}

function draw(
  { dtype }: Snapshot,
  { rows, columns, notes }: Plane,
  levels: readonly Level[],
  summary: Omit<Summary, 'count'>
): Drawing {
  const aspect = columns / rows;
  return {
    x: extentOf([-0.5, columns - 0.5]),
    y: extentOf([-0.5, rows - 0.5]),
    color: summary,
    aspect: Math.max(aspect, 1 / aspect) <= MAX_ASPECT ? aspect : undefined,
    keys: [{ suffix: isComplex(dtype) ? ' (magnitude)' : '', colors: [] }],
    notes,
    locate: (view, block) => locateCells(view, block, rows, columns),
    marks: view => {
      if (!view.color) {
        return [];
      }
      const shading = shadingOf(view.color.map, view.color.range);
      const pixels = rasterize(levels, [rows, columns], view, shading, summary.mean);
      return [{ kind: 'image', pixels }];
    }
  };
}

/** A block keeps what a pixel over it would show: a value that is not finite, or else its outlier. */
function reduce(
  { dtype, shape, values, stats }: Snapshot,
  { slice }: SliceOptions,
  bytes: number
): Arrays {
  const { offset, rows, columns } = planeOf(shape, slice);
  const numbers = Numbers.of(dtype, values.data!).slice(offset, rows * columns);
  const { mean } = shape.length > 2 ? finish(summarize(numbers)) : stats;
  const Floats = floatsFor(dtype);
  const block = blockFor([rows, columns], bytes / Floats.BYTES_PER_ELEMENT);
  const blocks = extremesOfBlocks(numbers, [rows, columns], block);
  const { min, max, flags } = blocks;
  const cells = new Floats(min.length).map((_, i) => {
    if (flags[i]) {
      return flags[i] & HAS_NAN ? NaN : flags[i] & HAS_INFINITY ? Infinity : -Infinity;
    }
    return max[i] - mean >= mean - min[i] ? max[i] : min[i];
  });
  const all = finish(summarizeOverview(blocks, mean));
  const summary = Float64Array.of(all.extent.min, all.extent.max, mean, all.flags);
  return { block: Float64Array.from(block), cells, summary };
}

function* prepareReduced(
  snapshot: Snapshot,
  { slice }: SliceOptions,
  arrays: Arrays
): Task<Drawing> {
  const plane = planeOf(snapshot.shape, slice);
  const [min, max, mean, flags] = arrays.summary;
  const { levels, note, read } = yield* viewBlocks(
    arrays,
    plane,
    'its most extreme value',
    value => `reaches ≈ ${roughly(value)}`
  );
  plane.notes.unshift(note);
  return { ...draw(snapshot, plane, levels, { extent: extentOf([min, max]), mean, flags }), read };
}
