import { flagOf, Numbers } from '../../data/numbers';
import { HAS_INFINITY, HAS_NAN, type Snapshot } from '../../data/snapshot';
import { colorMap, shadingOf } from '../../draw/colors';

const LINE_COLUMNS = 48;
const IMAGE_SIDE = 32;

export type Thumbnail =
  /** Each column's extremes, from 0 to 1, or NaN where no value is finite. */
  | { kind: 'line'; low: number[]; high: number[]; flags: number[] }
  | { kind: 'image'; width: number; height: number; pixels: Uint32Array };

interface Cells {
  width: number;
  height: number;
  low: number[];
  high: number[];
  flags: number[];
}

/** The extremes of each cell of a small grid, so that no spike is lost. */
function cellsOf({ dtype, shape, sparse, values: { data, overview } }: Snapshot): Cells {
  const grid = data || !overview ? shape : overview.shape;
  const [rows, columns] = [grid.at(-2) ?? 1, grid.at(-1) ?? 1];
  const side = shape.length > 1 ? IMAGE_SIDE : LINE_COLUMNS;
  const [height, width] = [Math.min(rows, side), Math.min(columns, side)];
  const [low, high, flags] = [NaN, NaN, 0].map(value => Array<number>(width * height).fill(value));
  const add = (cell: number, min: number, max: number, flag: number): void => {
    flags[cell] |= flag;
    if (Number.isFinite(min)) {
      low[cell] = low[cell] <= min ? low[cell] : min;
      high[cell] = high[cell] >= max ? high[cell] : max;
    }
  };
  const numbers = data && Numbers.of(dtype, data);
  for (let at = 0; at < (sparse?.rows.length ?? rows * columns); at++) {
    const row = sparse?.rows[at] ?? Math.floor(at / columns);
    const column = sparse?.columns[at] ?? at % columns;
    const cell = Math.floor((row * height) / rows) * width + Math.floor((column * width) / columns);
    if (numbers) {
      const value = numbers.at(at);
      add(cell, value, value, Number.isFinite(value) ? 0 : flagOf(value));
    } else if (overview) {
      add(cell, overview.min[at], overview.max[at], overview.flags[at]);
    }
  }
  return { width, height, low, high, flags };
}

/** From what has arrived, which may be the overview alone. Of more dimensions, the first slice. */
export function thumbnailOf(snapshot: Snapshot): Thumbnail | undefined {
  const { shape, stats, sparse, values } = snapshot;
  if (!shape.length || shape.includes(0) || (sparse && !values.data)) {
    return undefined;
  }
  const { low, high, flags, width, height } = cellsOf(snapshot);
  // In halves, because the span of two finite numbers can overflow.
  const span = stats.max / 2 - stats.min / 2;
  const share = (value: number): number =>
    span ? (value / 2 - stats.min / 2) / span : value * 0 + 0.5;
  if (shape.length === 1) {
    return { kind: 'line', low: low.map(share), high: high.map(share), flags };
  }
  const shading = shadingOf(colorMap('viridis'), [0, 1]);
  const pixels = Uint32Array.from(flags, (flag, at) => {
    if (flag) {
      const infinite = flag & HAS_INFINITY ? shading.infinity : shading.minusInfinity;
      return flag & HAS_NAN ? shading.nan : infinite;
    }
    const extreme = high[at] - stats.mean >= stats.mean - low[at] ? high[at] : low[at];
    // A sparse matrix's empty cells stay transparent.
    return Number.isNaN(extreme) ? 0 : shading.table[Math.round(255 * share(extreme))];
  });
  return { kind: 'image', width, height, pixels };
}
