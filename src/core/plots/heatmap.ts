import { elementCount, isComplex } from '../data/dtype';
import { formatShort, formatValue } from '../data/number-format';
import { Numbers, summarize, type Summary } from '../data/numbers';
import { extentOf, union } from '../data/range';
import { cellAt } from '../data/selection';
import type { Arrays, Snapshot } from '../data/snapshot';
import { finish, type Task } from '../data/task';
import { shadingOf } from '../draw/colors';
import type { Blocks } from '../draw/lines/pyramid';
import { blockFor, extremesOfBlocks } from '../draw/raster/downsample';
import { rasterize } from '../draw/raster/heatmap';
import {
  buildMipmap,
  compactMipmap,
  fillOutliers,
  meanLogarithm,
  type MipLevel
} from '../draw/raster/mipmap';
import { planeOf } from '../transform/slice';
import { cellNumbers } from './shared/cell-numbers';
import { blockReader, CELL_AXES, cellLayout } from './shared/cells';
import {
  blank,
  cellsOf,
  denseRank,
  EMPTY,
  isSummarized,
  MATRIX_CONTROLS,
  MATRIX_DEFAULTS,
  OVERVIEW,
  partSuffix,
  WAITING,
  type MatrixOptions
} from './shared/common';
import type { Drawing } from './shared/drawing';
import { EXTENT_CONTROLS, EXTENT_DEFAULTS, type ExtentOptions } from './shared/extent';
import { fade, opacityMisfit, opacityNote, opacityOf, type OpacityOptions } from './shared/opacity';
import { floatsFor, roughly } from './shared/overview';
import { holdsBlocks, viewBlocks } from './shared/overview-blocks';
import type { InputValues, PlotType } from './shared/type';

type Options = MatrixOptions &
  ExtentOptions &
  OpacityOptions & { origin: 'auto' | 'top' | 'bottom'; numbers: boolean };

export const heatmap: PlotType<Options> = {
  id: 'heatmap',
  label: 'Heatmap',
  session: 'data',
  defaults: { ...MATRIX_DEFAULTS, ...EXTENT_DEFAULTS, origin: 'auto', opacity: '', numbers: true },
  controls: {
    ...MATRIX_CONTROLS,
    origin: {
      kind: 'choice',
      label: 'Row 0',
      hint: 'Automatic is the top, or the bottom if there is a y extent.',
      choices: ['auto', 'top', 'bottom']
    },
    ...EXTENT_CONTROLS,
    opacity: {
      kind: 'expression',
      label: 'Opacity',
      hint: 'A matrix of the same shape, from 0 for clear to 1 for opaque.'
    },
    numbers: { kind: 'boolean', label: 'Numbers in cells' }
  },
  inputs: { opacity: { option: 'opacity', misfit: opacityMisfit } },
  accepts: outline => denseRank(outline) >= 2,
  chart: {
    colors: () => 0,
    placed: true,
    frame: { id: 'cells', shared: false, colorScale: true, ...CELL_AXES },
    prepare
  },
  reducer: {
    reduce,
    holds: ({ shape }, { slice }, arrays) =>
      holdsBlocks(arrays, planeOf(shape, slice)) &&
      arrays.summary?.length === 6 &&
      (!arrays.alphas || arrays.alphas.length === arrays.cells.length),
    prepare: prepareReduced
  }
};

/** What is painted, from the data or from an overview. */
interface Picture extends Omit<Summary, 'count'> {
  levels: readonly MipLevel[];
  notes: string[];
  /** `full` is the magnitude that is opaque. */
  opacity?: { levels: readonly MipLevel[]; full: number };
  format?(row: number, column: number, digits: number): string;
}

function* prepare(snapshot: Snapshot, options: Options, inputs: InputValues): Task<Drawing> {
  const { dtype, shape } = snapshot;
  const { data, overview } = snapshot.values;
  if (!elementCount(shape)) {
    return blank(EMPTY, []);
  }
  const plane = planeOf(shape, options.slice);
  const { offset, rows, columns } = plane;
  const given = inputs.opacity && (yield* opacityOf(inputs.opacity, options));
  const opacity = given && {
    full: given.full,
    levels: yield* buildMipmap(Numbers.of('uint8', given.alphas), rows, columns)
  };
  if (!data) {
    if (!overview || !isSummarized(snapshot, options)) {
      return blank(WAITING, []);
    }
    const [down, across] = overview.shape;
    const block = [overview.block[0], overview.block[1]] as const;
    return draw(snapshot, options, {
      ...(yield* summarizeOverview(overview, snapshot.stats.mean)),
      levels: [{ block, rows: down, columns: across, source: overview }],
      notes: [OVERVIEW],
      opacity
    });
  }
  const cells = cellsOf(snapshot, options);
  const exact = (row: number, column: number) =>
    formatValue(dtype, data, offset + row * columns + column);
  const isFloat = isComplex(dtype) || dtype.startsWith('float');
  const summary = yield* summarize(cells);
  return {
    ...draw(snapshot, options, {
      ...summary,
      levels: yield* compactMipmap(yield* buildMipmap(cells, rows, columns), summary.mean),
      notes: [],
      opacity,
      format: (row, column, digits) =>
        isFloat
          ? formatShort(cells.at(row * columns + column), digits).replace('Infinity', 'Inf')
          : exact(row, column)
    }),
    read: blockReader(plane, [1, 1], (place, row, column) => ({
      text: `${place} = ${exact(row, column)}`,
      block: cellAt(row, column)
    }))
  };
}

function* summarizeOverview(overview: Blocks, mean: number): Task<Omit<Summary, 'count'>> {
  const lows = yield* summarize(Numbers.of('float64', overview.min));
  const highs = yield* summarize(Numbers.of('float64', overview.max));
  const flags = overview.flags.reduce((all, flag) => all | flag, 0);
  return { extent: union([lows.extent, highs.extent]), mean, flags };
}

function draw(snapshot: Snapshot, options: Options, picture: Picture): Drawing {
  const plane = planeOf(snapshot.shape, options.slice);
  const { rows, columns, notes } = plane;
  const { levels, extent, flags, mean, opacity, format } = picture;
  const shape = [rows, columns] as const;
  const logarithm = meanLogarithm(levels);
  return {
    ...cellLayout(plane),
    color: { extent, flags },
    keys: [{ suffix: partSuffix(snapshot, options), colors: [] }],
    notes: [...picture.notes, ...notes, ...(opacity ? [opacityNote(options, opacity.full)] : [])],
    marks: view => {
      if (!view.color) {
        return [];
      }
      const { map, range, kind } = view.color;
      const typical = kind === 'log' ? logarithm : mean;
      const pixels = rasterize(levels, shape, view, shadingOf(map, range, kind), typical);
      if (opacity) {
        fade(pixels, opacity.levels, shape, view);
      }
      const numbers = format && options.numbers ? cellNumbers(view, shape, pixels, format) : [];
      return [{ kind: 'image', pixels }, ...numbers];
    }
  };
}

/** A block keeps what a pixel over it would show: a value that is not finite, or else its outlier. */
function reduce(snapshot: Snapshot, options: Options, bytes: number, inputs: InputValues): Arrays {
  const { rows, columns } = planeOf(snapshot.shape, options.slice);
  const numbers = cellsOf(snapshot, options);
  const { extent, mean, flags } = finish(summarize(numbers));
  const opacity = inputs.opacity && finish(opacityOf(inputs.opacity, options));
  const Floats = floatsFor(snapshot.dtype);
  const block = blockFor([rows, columns], bytes / (Floats.BYTES_PER_ELEMENT + (opacity ? 1 : 0)));
  const blocks = extremesOfBlocks(numbers, [rows, columns], block);
  const cells = new Floats(blocks.min.length);
  fillOutliers(cells, blocks, mean);
  const { min, max, positive } = extent;
  const alphas = opacity && Numbers.of('uint8', opacity.alphas);
  return {
    block: Float64Array.from(block),
    cells,
    summary: Float64Array.of(min, max, positive, mean, flags, opacity?.full ?? 1),
    ...(alphas && { alphas: new Uint8Array(extremesOfBlocks(alphas, [rows, columns], block).max) })
  };
}

function* prepareReduced(snapshot: Snapshot, options: Options, arrays: Arrays): Task<Drawing> {
  const plane = planeOf(snapshot.shape, options.slice);
  const [min, max, positive, mean, flags, full] = arrays.summary;
  const viewOf = (cells: Arrays[string]) =>
    viewBlocks(
      { ...arrays, cells },
      plane,
      'its most extreme value',
      value => `reaches ≈ ${roughly(value)}`
    );
  const { levels, note, read } = yield* viewOf(arrays.cells);
  const opacity = arrays.alphas && { full, levels: (yield* viewOf(arrays.alphas)).levels };
  const extent = extentOf([min, max, positive]);
  return {
    ...draw(snapshot, options, { levels, notes: [note], extent, mean, flags, opacity }),
    read
  };
}
