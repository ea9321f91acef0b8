import { elementCount } from '../dtype';
import { formatValue } from '../format';
import { pack } from '../math/colors';
import { buildMosaic } from '../math/mosaic';
import { Numbers } from '../math/numbers';
import {
  DOT,
  firstFrom,
  kindsOf,
  NOTHING,
  paintPattern,
  STORED_ZERO,
  thin,
  type Pattern
} from '../math/pattern';
import { extentOf } from '../math/range';
import { rasterize, type Pixels } from '../math/raster';
import type { Scale } from '../math/scale';
import type { Task } from '../math/task';
import type { Snapshot } from '../snapshot';
import {
  blank,
  denseRank,
  EMPTY,
  grouped,
  nonFinite,
  planeOf,
  WAITING,
  type SliceOptions
} from './common';
import { CELLS, MAX_ASPECT } from './heatmap';
import type { Drawing, PlotType, Viewport } from './type';

export const spy: PlotType<SliceOptions> = {
  id: 'spy',
  label: 'Sparsity Pattern',
  session: 'data',
  defaults: { slice: [] },
  accepts: outline => !!outline.sparse || denseRank(outline) >= 2,
  chart: {
    frame: { id: 'pattern', shared: false, x: CELLS, y: { ...CELLS, reversed: true } },
    prepare
  }
};

/** An image cannot follow the theme, so these stand out on both light and dark. */
const INK = '#1e88e5';
const TABLE = Uint32Array.of(0, ...['#9e9e9e', INK, '#ff1744'].map(pack));

/** Blocks along each side of the thinned pattern, which stands in while a block is a pixel or less. */
const COARSE = 1024;

/** How many pixels from the pointer an entry may be. */
const REACH = 4;

type Span = [first: number, last: number];

interface Entries {
  notes: string[];
  paint(view: Viewport): Pixels;
  /** Visits the entries in a box, with their index in the data. */
  within(down: Span, across: Span, visit: (row: number, column: number, at: number) => void): void;
}

function* prepare(snapshot: Snapshot, { slice }: SliceOptions): Task<Drawing> {
  const { dtype, shape, sparse } = snapshot;
  const { data } = snapshot.values;
  if (!elementCount(shape) || !data) {
    return { ...blank(elementCount(shape) ? WAITING : EMPTY), keys: [{ suffix: '', colors: [] }] };
  }
  const isVector = shape.length === 1;
  const { offset, rows, columns, subscript, notes } = planeOf(
    isVector ? [shape[0], 1] : shape,
    slice
  );
  const numbers = Numbers.of(dtype, data);
  const entries = sparse
    ? yield* stored({ ...sparse, kinds: yield* kindsOf(numbers, STORED_ZERO) }, rows, columns)
    : yield* nonzero(yield* kindsOf(numbers.slice(offset, rows * columns), NOTHING), columns);
  const special = nonFinite(snapshot);
  const aspect = columns / rows;
  return {
    x: extentOf([-0.5, columns - 0.5]),
    y: extentOf([-0.5, rows - 0.5]),
    aspect: Math.max(aspect, 1 / aspect) <= MAX_ASPECT ? aspect : undefined,
    keys: [{ suffix: '', colors: [INK] }],
    notes: [...notes, ...entries.notes, ...(special ? [`${special}, in red`] : [])],
    marks: view => [{ kind: 'image', pixels: entries.paint(view) }],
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

function cellSize({ length, range }: Scale): number {
  return length / (range[1] - range[0]);
}

/** The cells within reach of a pixel. One that is large enough to point at is meant exactly. */
function near(scale: Scale, pixel: number, cells: number): Span {
  const reach = cellSize(scale) > REACH ? 0 : REACH;
  const { min, max } = extentOf([pixel - reach, pixel + reach].map(at => scale.value(at)));
  return [Math.max(0, Math.round(min)), Math.min(cells - 1, Math.round(max))];
}

function* stored(pattern: Pattern, height: number, width: number): Task<Entries> {
  const { rows, columns, kinds } = pattern;
  const block = [height, width].map(extent => Math.ceil(extent / COARSE));
  const coarse = yield* thin(pattern, block, width);
  const zeros = kinds.includes(STORED_ZERO) ? '; stored zeros are grey' : '';
  const fits = (cells: number, scale: Scale) => cells === 1 || cells * cellSize(scale) <= DOT / 2;
  return {
    notes: [`${grouped(rows.length)} stored ${rows.length === 1 ? 'entry' : 'entries'}${zeros}`],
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
  const levels = yield* buildMosaic(cells, height, width);
  let count = 0;
  yield* cells.scan(run => {
    for (let i = 0; i < run.length; i++) {
      count += run[i] === NOTHING ? 0 : 1;
    }
  });
  // Each kind is at the middle of its colour's share of the range.
  const range = [-0.5, TABLE.length - 0.5] as const;
  const shading = { range, table: TABLE, nan: 0, infinity: 0, minusInfinity: 0 };
  return {
    notes: [`${grouped(count)} nonzero ${count === 1 ? 'entry' : 'entries'}`],
    paint: view => rasterize(levels, [height, width], view, shading, NOTHING),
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
