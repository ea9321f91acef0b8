import { elementCount } from '../data/dtype';
import { formatValue, grouped } from '../data/number-format';
import { Numbers } from '../data/numbers';
import { extentOf } from '../data/range';
import { cellAt, type Span } from '../data/selection';
import type { Arrays, Snapshot } from '../data/snapshot';
import { finish, type Task } from '../data/task';
import { indexedShading, pack } from '../draw/colors';
import type { Pixels } from '../draw/marks';
import { blockFor, extremesOfBlocks, gridOf } from '../draw/raster/downsample';
import { rasterize } from '../draw/raster/heatmap';
import { buildMipmap } from '../draw/raster/mipmap';
import {
  decimatePattern,
  DOT,
  firstFrom,
  kindsOf,
  NOT_FINITE,
  NOTHING,
  paintPattern,
  STORED_ZERO,
  type Pattern
} from '../draw/raster/sparsity';
import type { Scale } from '../draw/scale';
import { complexPart } from '../transform/complex';
import { planeOf, type Plane } from '../transform/slice';
import { CELL_AXES, cellLayout } from './shared/cells';
import {
  blank,
  cellsOf,
  chosenPart,
  denseRank,
  EMPTY,
  isSummarized,
  MATRIX_CONTROLS,
  MATRIX_DEFAULTS,
  nonFinite,
  partSuffix,
  WAITING,
  type MatrixOptions
} from './shared/common';
import type { Drawing, Viewport } from './shared/drawing';
import { holdsBlocks, viewBlocks } from './shared/overview-blocks';
import type { PlotType } from './shared/type';

export const spy: PlotType<MatrixOptions> = {
  id: 'spy',
  label: 'Sparsity Pattern',
  session: 'data',
  defaults: MATRIX_DEFAULTS,
  controls: MATRIX_CONTROLS,
  accepts: outline => !!outline.sparse || denseRank(outline) >= 2,
  chart: {
    colors: () => 0,
    frame: { id: 'pattern', shared: false, ...CELL_AXES },
    prepare
  },
  reducer: {
    reduce,
    holds: ({ shape }, { slice }, arrays) =>
      holdsBlocks(arrays, matrixOf(shape, slice)) &&
      arrays.count?.length === 1 &&
      arrays.cells instanceof Uint8Array &&
      arrays.cells.every(kind => kind <= NOT_FINITE),
    prepare: prepareReduced
  }
};

/** An image cannot follow the theme, so these stand out on both light and dark. */
const NONZERO_COLOR = '#1e88e5';
const TABLE = Uint32Array.of(0, ...['#9e9e9e', NONZERO_COLOR, '#ff1744'].map(pack));
const SHADING = indexedShading(TABLE);

/** Blocks a side in the decimated pattern, which is drawn while a block is at most a pixel. */
const COARSE = 1024;

/** How many pixels from the pointer an entry may be. */
const REACH = 4;

interface Entries {
  notes: string[];
  paint(view: Viewport): Pixels;
  /** Visits the entries in a box, with their index in the data. */
  within(down: Span, across: Span, visit: (row: number, column: number, at: number) => void): void;
}

function* prepare(snapshot: Snapshot, options: MatrixOptions): Task<Drawing> {
  const { dtype, shape, sparse } = snapshot;
  const { data } = snapshot.values;
  if (!elementCount(shape) || !data) {
    return blank(elementCount(shape) ? WAITING : EMPTY, []);
  }
  const isVector = shape.length === 1;
  const plane = matrixOf(shape, options.slice);
  const { offset, rows, columns, subscript } = plane;
  const kinds = yield* kindsShown(snapshot, options);
  const entries = yield* sparse
    ? stored({ ...sparse, kinds }, rows, columns)
    : nonzero(kinds, columns);
  return {
    ...draw(snapshot, options, plane, entries),
    read: (view, x, y) => {
      if (y === undefined) {
        return undefined;
      }
      let [row, column] = [Math.round(view.y.value(y)), Math.round(view.x.value(x))];
      let [index, nearest] = [-1, Infinity];
      entries.within(near(view.y, y, rows), near(view.x, x, columns), (r, c, at) => {
        const distance = Math.hypot(view.x.pixel(c) - x, view.y.pixel(r) - y);
        if (distance < nearest) {
          [row, column, index, nearest] = [r, c, at, distance];
        }
      });
      if (row < 0 || row >= rows || column < 0 || column >= columns) {
        return undefined;
      }
      const value = index < 0 ? '0' : formatValue(dtype, data, offset + index);
      const [width, height] = [cellSize(view.x), cellSize(view.y)];
      return {
        text: `${isVector ? `[${row}]` : subscript(row, column)} = ${value}`,
        distance: 0,
        block: cellAt(row, column),
        box: {
          x: view.x.pixel(column) - width / 2,
          y: view.y.pixel(row) - height / 2,
          width,
          height
        }
      };
    }
  };
}

/** The kind of each stored entry of a sparse matrix, or of each cell of a dense one. */
function kindsShown(snapshot: Snapshot, options: MatrixOptions): Task<Uint8Array> {
  return snapshot.sparse
    ? kindsOf(complexPart(snapshot, chosenPart(options)), STORED_ZERO)
    : kindsOf(cellsOf(snapshot, options), NOTHING);
}

function cellSize({ length, range }: Scale): number {
  return length / (range[1] - range[0]);
}

/** The cells near a pixel, or only the one under it if cells are large enough to point at. */
function near(scale: Scale, pixel: number, cells: number): Span {
  const reach = cellSize(scale) > REACH ? 0 : REACH;
  const { min, max } = extentOf([pixel - reach, pixel + reach].map(at => scale.value(at)));
  return [Math.max(0, Math.round(min)), Math.min(cells - 1, Math.round(max))];
}

function* stored(pattern: Pattern, height: number, width: number): Task<Entries> {
  const { rows, columns, kinds } = pattern;
  const block = [height, width].map(extent => Math.ceil(extent / COARSE));
  const coarse = yield* decimatePattern(pattern, block, width);
  const fits = (cells: number, scale: Scale) => cells === 1 || cells * cellSize(scale) <= DOT / 2;
  return {
    notes: [countText(rows.length, 'stored', kinds)],
    paint: view =>
      paintPattern(
        fits(block[0], view.y) && fits(block[1], view.x) ? coarse : pattern,
        view,
        TABLE
      ),
    within([top, bottom], [left, right], visit) {
      for (let at = firstFrom(rows, top); rows[at] <= bottom; at++) {
        if (columns[at] >= left && columns[at] <= right) {
          visit(rows[at], columns[at], at);
        }
      }
    }
  };
}

function* nonzero(kinds: Uint8Array, width: number): Task<Entries> {
  const height = kinds.length / width;
  const cells = Numbers.of('uint8', kinds);
  const levels = yield* buildMipmap(cells, height, width);
  const count = yield* countEntries(cells);
  return {
    notes: [countText(count, 'nonzero')],
    paint: view => rasterize(levels, [height, width], view, SHADING, NOTHING),
    within([top, bottom], [left, right], visit) {
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) {
          if (kinds[row * width + column] !== NOTHING) {
            visit(row, column, row * width + column);
          }
        }
      }
    }
  };
}

/** A sparse vector counts as one column. */
function matrixOf(shape: readonly number[], slice: readonly number[]): Plane {
  return planeOf(shape.length === 1 ? [shape[0], 1] : shape, slice);
}

function draw(
  snapshot: Snapshot,
  options: MatrixOptions,
  plane: Plane,
  entries: Omit<Entries, 'within'>
): Drawing {
  const special = nonFinite(snapshot);
  const where = isSummarized(snapshot, options)
    ? ', in red'
    : ' in the array; those on show are red';
  const suffix = options.part === 'auto' ? '' : partSuffix(snapshot, options);
  return {
    ...cellLayout(plane),
    keys: [{ suffix, colors: [NONZERO_COLOR] }],
    notes: [...plane.notes, ...entries.notes, ...(special ? [special + where] : [])],
    marks: view => [{ kind: 'image', pixels: entries.paint(view) }]
  };
}

function* countEntries(kinds: Numbers): Task<number> {
  let count = 0;
  yield* kinds.scan(run => {
    for (let i = 0; i < run.length; i++) {
      count += run[i] === NOTHING ? 0 : 1;
    }
  });
  return count;
}

function countText(count: number, which: string, kinds?: Arrays[string]): string {
  const zeros = kinds?.includes(STORED_ZERO) ? '; stored zeros are grey' : '';
  return `${grouped(count)} ${which} ${count === 1 ? 'entry' : 'entries'}${zeros}`;
}

/** A block keeps the greatest kind in it. */
function reduce(snapshot: Snapshot, options: MatrixOptions, bytes: number): Arrays {
  const { shape, sparse } = snapshot;
  const { rows, columns } = matrixOf(shape, options.slice);
  const kinds = finish(kindsShown(snapshot, options));
  const block = blockFor([rows, columns], bytes);
  const [down, across] = gridOf([rows, columns], block);
  const cells = new Uint8Array(down * across);
  let count = kinds.length;
  if (sparse) {
    kinds.forEach((kind, i) => {
      const at =
        Math.floor(sparse.rows[i] / block[0]) * across + Math.floor(sparse.columns[i] / block[1]);
      cells[at] = Math.max(cells[at], kind);
    });
  } else {
    const numbers = Numbers.of('uint8', kinds);
    cells.set(extremesOfBlocks(numbers, [rows, columns], block).max);
    count = finish(countEntries(numbers));
  }
  return { block: Float64Array.from(block), cells, count: Float64Array.of(count) };
}

const BLOCK_TEXTS = [
  'is zero',
  'has stored zeros only',
  'has a nonzero entry',
  'has an entry that is not finite'
];

function* prepareReduced(
  snapshot: Snapshot,
  options: MatrixOptions,
  arrays: Arrays
): Task<Drawing> {
  const plane = matrixOf(snapshot.shape, options.slice);
  const { levels, note, read } = yield* viewBlocks(
    arrays,
    plane,
    'whether it has an entry',
    kind => BLOCK_TEXTS[kind]
  );
  const drawing = draw(snapshot, options, plane, {
    notes: [note, countText(arrays.count[0], snapshot.sparse ? 'stored' : 'nonzero', arrays.cells)],
    paint: view => rasterize(levels, [plane.rows, plane.columns], view, SHADING, NOTHING)
  });
  return { ...drawing, read };
}
