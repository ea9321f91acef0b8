import { isComplex, type NumericArray } from '../../data/dtype';
import { flagOf } from '../../data/numbers';
import { HAS_INFINITY, HAS_NAN, type Snapshot } from '../../data/snapshot';
import { colorMap, shadingOf } from '../../draw/colors';

const LINE_COLUMNS = 48;
const IMAGE_SIDE = 32;

export type Thumbnail =
  /** Each column's extremes, from 0 to 1, or NaN where no value is finite. */
  | { kind: 'line'; low: number[]; high: number[]; flags: number[] }
  | { kind: 'image'; width: number; height: number; pixels: Uint32Array };

/** The extremes of each cell of a small grid, so that no spike is lost. */
class Cells {
  readonly low: number[];
  readonly high: number[];
  readonly flags: number[];

  constructor(
    readonly height: number,
    readonly width: number,
    private readonly rows: number,
    private readonly columns: number
  ) {
    const filled = (value: number): number[] => Array(width * height).fill(value);
    [this.low, this.high, this.flags] = [filled(NaN), filled(NaN), filled(0)];
  }

  add(row: number, column: number, low: number, high: number, flags: number): void {
    const y = Math.floor((row * this.height) / this.rows);
    const at = y * this.width + Math.floor((column * this.width) / this.columns);
    this.flags[at] |= flags;
    if (Number.isFinite(low)) {
      this.low[at] = this.low[at] <= low ? this.low[at] : low;
      this.high[at] = this.high[at] >= high ? this.high[at] : high;
    }
  }
}

function valueAt(data: NumericArray, index: number, complex: boolean): number {
  return complex
    ? Math.hypot(Number(data[2 * index]), Number(data[2 * index + 1]))
    : Number(data[index]);
}

function cellsOf({ dtype, shape, sparse, values: { data, overview } }: Snapshot): Cells {
  const grid = data || !overview ? shape : overview.shape;
  const [rows, columns] = [grid.at(-2) ?? 1, grid.at(-1) ?? 1];
  const side = shape.length > 1 ? IMAGE_SIDE : LINE_COLUMNS;
  const cells = new Cells(Math.min(rows, side), Math.min(columns, side), rows, columns);
  for (let at = 0; at < (sparse?.rows.length ?? rows * columns); at++) {
    const row = sparse?.rows[at] ?? Math.floor(at / columns);
    const column = sparse?.columns[at] ?? at % columns;
    if (data) {
      const value = valueAt(data, at, isComplex(dtype));
      cells.add(row, column, value, value, Number.isFinite(value) ? 0 : flagOf(value));
    } else if (overview) {
      cells.add(row, column, overview.min[at], overview.max[at], overview.flags[at]);
    }
  }
  return cells;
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
