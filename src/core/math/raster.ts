import { HAS_INFINITY, HAS_NAN } from '../snapshot';
import type { Level } from './mosaic';
import { flagOf } from './numbers';
import { emptyBlocks, type Blocks } from './pyramid';
import { clamp, type Range, type ScaleKind } from './range';
import type { Scale } from './scale';

/** Rows of RGBA bytes, top first. */
export interface Pixels {
  width: number;
  height: number;
  rgba: Uint8ClampedArray<ArrayBuffer>;
}

/** Colours are RGBA bytes seen as one 32-bit number. */
export interface Shading {
  range: Range;
  /** A logarithmic scale leaves values ≤ 0 clear. */
  kind?: ScaleKind;
  table: Uint32Array;
  nan: number;
  infinity: number;
  minusInfinity: number;
}

/** For each pixel along an axis, the blocks from `from` up to `to`. None outside the matrix. */
interface Spans {
  from: Int32Array;
  to: Int32Array;
}

/** Cell `i` is centred on `i`. A block belongs to the pixel that holds its centre. */
function spans(scale: Scale, pixels: number, cells: number, block: number): Spans {
  const from = new Int32Array(pixels);
  const to = new Int32Array(pixels);
  const count = Math.ceil(cells / block);
  const edge = (pixel: number) => scale.value((pixel / pixels) * scale.length) + 0.5;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const [a, b] = [edge(pixel), edge(pixel + 1)];
    const [low, high, middle] = [Math.min(a, b), Math.max(a, b), a / 2 + b / 2];
    if (high > 0 && low < cells) {
      from[pixel] = clamp(Math.ceil(low / block - 0.5), 0, count);
      // The last block may be short, so that its nominal centre lies outside the matrix.
      to[pixel] = high >= cells - 1e-6 ? count : clamp(Math.ceil(high / block - 0.5), 0, count);
      if (to[pixel] <= from[pixel] && middle >= 0 && middle < cells) {
        from[pixel] = Math.floor(middle / block);
        to[pixel] = from[pixel] + 1;
      }
    }
  }
  return { from, to };
}

/**
 * The visible part of a matrix, at `ratio` pixels per unit of the scales. A pixel that covers many
 * cells shows one that is not finite, or else the one farthest from `typical`, so no outlier is lost.
 * On a logarithmic scale, `typical` is a logarithm.
 */
export function rasterize(
  levels: readonly Level[],
  shape: readonly [number, number],
  view: { x: Scale; y: Scale; ratio: number },
  shading: Shading,
  typical: number
): Pixels {
  const { x, y, ratio } = view;
  const width = Math.max(1, Math.round(x.length * ratio));
  const height = Math.max(1, Math.round(y.length * ratio));
  // Blocks a little larger than a pixel look the same, and halve the work at worst.
  const fits = (block: number, { range }: Scale, pixels: number) =>
    block <= Math.max(1, (1.3 * (range[1] - range[0])) / pixels);
  const level =
    levels.findLast(({ block }) => fits(block[0], y, height) && fits(block[1], x, width)) ??
    levels[0];
  const down = spans(y, height, shape[0], level.block[0]);
  const across = spans(x, width, shape[1], level.block[1]);
  const first = across.from.reduce((a, b, i) => (across.to[i] > b ? Math.min(a, b) : a), 2 ** 31);
  const count = Math.max(0, across.to.reduce((a, b) => Math.max(a, b)) - first);

  const colors = new Uint32Array(width * height);
  const band = emptyBlocks(count);
  const scratch = new Float64Array(count);
  for (let row = 0; row < height && count; row++) {
    const [from, to] = [down.from[row], down.to[row]];
    if (row && from === down.from[row - 1] && to === down.to[row - 1]) {
      colors.copyWithin(row * width, (row - 1) * width, row * width);
    } else if (from < to) {
      gather(band, level, from, to, first, scratch);
      shade(colors.subarray(row * width, (row + 1) * width), band, first, across, shading, typical);
    }
  }
  return { width, height, rgba: new Uint8ClampedArray(colors.buffer) };
}

/** Merges some rows of a level into one, from the column `first` on. */
function gather(
  { min, max, flags }: Blocks,
  { source, columns }: Level,
  from: number,
  to: number,
  first: number,
  scratch: Float64Array
): void {
  min.fill(Infinity);
  max.fill(-Infinity);
  flags.fill(0);
  for (let row = from; row < to; row++) {
    const start = row * columns + first;
    if ('cells' in source) {
      const run = source.cells.read(start, min.length, scratch);
      for (let i = 0; i < run.length; i++) {
        const value = run[i];
        if (value < min[i]) min[i] = value;
        if (value > max[i]) max[i] = value;
        if (!Number.isFinite(value)) flags[i] |= flagOf(value);
      }
    } else {
      const { min: lows, max: highs, flags: marks } = source;
      for (let i = 0; i < min.length; i++) {
        if (lows[start + i] < min[i]) min[i] = lows[start + i];
        if (highs[start + i] > max[i]) max[i] = highs[start + i];
        flags[i] |= marks[start + i];
      }
    }
  }
}

function shade(
  colors: Uint32Array,
  { min, max, flags }: Blocks,
  first: number,
  { from, to }: Spans,
  shading: Shading,
  typical: number
): void {
  const { table } = shading;
  const log = shading.kind === 'log';
  const range = log ? shading.range.map(Math.log) : shading.range;
  const start = range[0] / 2;
  const perUnit = table.length / (range[1] / 2 - start);
  const last = table.length - 1;
  for (let pixel = 0; pixel < colors.length; pixel++) {
    let low = Infinity;
    let high = -Infinity;
    let special = 0;
    for (let i = from[pixel] - first, end = to[pixel] - first; i < end; i++) {
      if (min[i] < low) low = min[i];
      if (max[i] > high) high = max[i];
      special |= flags[i];
    }
    if (special) {
      colors[pixel] =
        special & HAS_NAN
          ? shading.nan
          : special & HAS_INFINITY
            ? shading.infinity
            : shading.minusInfinity;
    } else if (low <= high && !(log && high <= 0)) {
      if (log) {
        const single = low === high || low <= 0;
        high = Math.log(high);
        low = single ? high : Math.log(low);
      }
      const place = ((high - typical >= typical - low ? high : low) / 2 - start) * perUnit;
      colors[pixel] = table[place >= last ? last : place > 0 ? place | 0 : 0];
    }
  }
}
