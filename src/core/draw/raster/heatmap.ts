import { clamp } from '../../data/range';
import type { Shading } from '../colors';
import type { Pixels } from '../marks';
import type { Scale } from '../scale';
import { ColorTile, type Run } from './color-tile';
import type { MipLevel } from './mipmap';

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

function runOf({ from, to }: Spans): Run {
  const first = from.reduce((a, b, i) => (to[i] > b ? Math.min(a, b) : a), 2 ** 31);
  return [first, to.reduce((a, b) => Math.max(a, b))];
}

/** The last tile drawn of each matrix. A view too large for a tile is coloured row by row. */
const tiles = new WeakMap<readonly MipLevel[], ColorTile>();
const MAX_TILE = 1 << 22;

/**
 * The visible part of a matrix, at `ratio` pixels per unit of the scales. A pixel that covers many
 * cells shows one that is not finite, or else the one farthest from `typical`, so no outlier is lost.
 * On a logarithmic scale, `typical` is a logarithm.
 */
export function rasterize(
  levels: readonly MipLevel[],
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
  const usable = levels.filter(
    ({ around }) => around === undefined || (around === typical && shading.kind !== 'log')
  );
  const level =
    usable.findLast(({ block }) => fits(block[0], y, height) && fits(block[1], x, width)) ??
    levels[0];
  const down = spans(y, height, shape[0], level.block[0]);
  const across = spans(x, width, shape[1], level.block[1]);
  const [rows, columns] = [down, across].map(runOf);
  const count = Math.max(0, columns[1] - columns[0]);
  const known = tiles.get(levels);
  const tile = known?.isOf(level, shading, typical)
    ? known
    : new ColorTile(level, shading, typical);
  tiles.set(levels, tile);
  if (count && rows[0] < rows[1] && count * (rows[1] - rows[0]) <= MAX_TILE) {
    tile.cover(rows, columns);
  }

  const colors = new Uint32Array(width * height);
  for (let row = 0; row < height && count; row++) {
    const [from, to] = [down.from[row], down.to[row]];
    if (row && from === down.from[row - 1] && to === down.to[row - 1]) {
      colors.copyWithin(row * width, (row - 1) * width, row * width);
    } else if (from < to) {
      tile.cover([from, to], columns);
      const line = colors.subarray(row * width, (row + 1) * width);
      tile.shade(line, [from, to], across.from, across.to);
    }
  }
  return { width, height, rgba: new Uint8ClampedArray(colors.buffer) };
}
