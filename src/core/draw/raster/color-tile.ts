import { valueOfFlags } from '../../data/numbers';
import type { Shading } from '../colors';
import type { Blocks } from '../lines/pyramid';
import type { MipLevel } from './mipmap';

/** The bits of a key, from the lowest: 9 of colour, 1 for a value above the typical, 21 of distance. */
const COLOR = 511;
const ABOVE = 512;
const LOW_BITS = ABOVE | COLOR;
/** As a 32-bit float, the greatest distance. The keys of values that are not finite lie beyond. */
const FAR = 0x7f800000;
const [MINUS_INFINITY, INFINITY, NAN] = [1, 2, 3].map(rank => FAR + (rank << 10));
const CLEAR = -1;

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** `Math.max` with no branch, which noisy data would mispredict at every other cell. */
function greater(a: number, b: number): number {
  return a ^ ((a ^ b) & -Number(a < b));
}

/** The blocks from `from` up to `to`. */
export type Run = readonly [from: number, to: number];

/** A tile extends this fraction beyond the view, so that most frames of a drag can reuse it. */
const MARGIN = 1 / 8;

/**
 * A coloured region of one mipmap level. Each block is encoded as an integer key that holds its
 * colour and grows with its distance from `typical`, so a pixel shows the greatest key it covers.
 */
export class ColorTile {
  private rows: Run = [0, 0];
  private columns: Run = [0, 0];
  private keys = new Int32Array();
  private band = new Int32Array();
  /** By the low bits of a key. Below the typical value, colours count backwards. */
  private readonly palette = new Uint32Array(LOW_BITS + 1);

  constructor(
    private readonly level: MipLevel,
    private readonly shading: Shading,
    private readonly typical: number
  ) {
    shading.table.forEach(
      (color, i) => (this.palette[ABOVE | i] = this.palette[COLOR ^ i] = color)
    );
  }

  isOf(level: MipLevel, { table, range, kind }: Shading, typical: number): boolean {
    const own = this.shading;
    const alike = table === own.table && kind === own.kind && `${range}` === `${own.range}`;
    return alike && level === this.level && typical === this.typical;
  }

  /** Encodes these blocks, unless the tile already has them. */
  cover(rows: Run, columns: Run): void {
    if (holds(this.rows, rows) && holds(this.columns, columns)) {
      return;
    }
    const { source } = this.level;
    const [top, bottom] = (this.rows = widen(rows, this.level.rows));
    const [left, right] = (this.columns = widen(columns, this.level.columns));
    const width = right - left;
    this.keys = new Int32Array(width * (bottom - top));
    this.band = new Int32Array(width);
    const scratch = new Float64Array(width);
    for (let row = top; row < bottom; row++) {
      const start = row * this.level.columns + left;
      const values =
        'cells' in source
          ? source.cells.read(start, width, scratch)
          : this.outliers(source, start, scratch);
      this.encode(values, (row - top) * width);
    }
  }

  /** Pixel `i` shows these rows, in the columns from `from[i]` up to `to[i]`. They must be covered. */
  shade(colors: Uint32Array, rows: Run, from: Int32Array, to: Int32Array): void {
    const { palette, shading } = this;
    const keys = this.merged(rows[0] - this.rows[0], rows[1] - this.rows[0]);
    const first = this.columns[0];
    for (let pixel = 0; pixel < colors.length; pixel++) {
      const start = from[pixel] - first;
      const last = to[pixel] - first - 1;
      if (start <= last) {
        let key = greater(keys[start], keys[last]);
        for (let i = start + 1; i < last; i++) {
          key = greater(key, keys[i]);
        }
        if (key >= MINUS_INFINITY) {
          colors[pixel] =
            key === NAN ? shading.nan : key === INFINITY ? shading.infinity : shading.minusInfinity;
        } else if (key !== CLEAR) {
          colors[pixel] = palette[key & LOW_BITS];
        }
      }
    }
  }

  private merged(from: number, to: number): Int32Array {
    const { keys, band } = this;
    const width = band.length;
    let merged = keys.subarray(from * width, (from + 1) * width);
    for (let start = (from + 1) * width; start < to * width; start += width) {
      for (let i = 0; i < width; i++) {
        band[i] = greater(merged[i], keys[start + i]);
      }
      merged = band;
    }
    return merged;
  }

  private outliers({ min, max, flags }: Blocks, start: number, scratch: Float64Array) {
    const log = this.shading.kind === 'log';
    const typical = log ? Math.exp(this.typical) : this.typical;
    for (let i = 0; i < scratch.length; i++) {
      const low = min[start + i];
      const high = max[start + i];
      if (flags[start + i]) {
        scratch[i] = valueOfFlags(flags[start + i]);
      } else if (log) {
        scratch[i] = low > 0 && typical / low > high / typical ? low : high;
      } else {
        // Arithmetic picks one of the two, since a branch would often be mispredicted.
        const up = Number(high - typical >= typical - low);
        scratch[i] = up * high + (1 - up) * low;
      }
    }
    return scratch;
  }

  private encode(values: Float64Array, at: number): void {
    const { keys, shading } = this;
    const log = shading.kind === 'log';
    const range = log ? shading.range.map(Math.log) : shading.range;
    // Halves, since a difference of doubles can overflow.
    const start = range[0] / 2;
    const typical = this.typical / 2;
    const perUnit = shading.table.length / (range[1] / 2 - start);
    const last = shading.table.length - 1;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) {
        keys[at + i] = value > 0 ? INFINITY : value < 0 ? MINUS_INFINITY : NAN;
      } else if (log && value <= 0) {
        keys[at + i] = CLEAR;
      } else {
        const half = (log ? Math.log(value) : value) / 2;
        const place = (half - start) * perUnit;
        const color = place >= last ? last : place > 0 ? place | 0 : 0;
        // Without their sign, floats have the order of their bits.
        float[0] = (half - typical) * perUnit;
        const distance = Math.min(floatBits[0] & 0x7fffffff & ~LOW_BITS, FAR);
        keys[at + i] = distance | (color ^ (COLOR + Number(half >= typical)));
      }
    }
  }
}

function holds(outer: Run, inner: Run): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}

function widen([from, to]: Run, count: number): Run {
  const margin = Math.floor((to - from) * MARGIN);
  return [Math.max(0, from - margin), Math.min(count, to + margin)];
}
