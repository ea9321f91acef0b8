import { clamp } from './range';

const TILE_SHIFT = 4;
const TILE = 1 << TILE_SHIFT;

/** The pixels that strokes cover, for a line with too many segments to keep. */
export class Ink {
  private readonly columns: number;
  private readonly rows: number;
  private readonly pixels: Uint8Array;
  /** How many pixels of each tile are covered. Most strokes of a tangle cross full tiles. */
  private readonly counts: Uint16Array;

  constructor(
    width: number,
    height: number,
    private readonly ratio: number
  ) {
    this.columns = Math.ceil((width * ratio + 1) / TILE) * TILE;
    this.rows = Math.ceil((height * ratio + 1) / TILE) * TILE;
    this.pixels = new Uint8Array(this.columns * this.rows);
    this.counts = new Uint16Array(this.pixels.length / TILE ** 2);
  }

  /** Takes x and y in turn; a pair of NaN lifts the pen. */
  stroke(points: readonly number[]): void {
    const { ratio } = this;
    for (let i = 2; i < points.length; i += 2) {
      const x = points[i - 2] * ratio;
      const y = points[i - 1] * ratio;
      this.segment(x, y, points[i] * ratio - x, points[i + 1] * ratio - y);
    }
  }

  dots(points: readonly number[]): void {
    for (let i = 0; i < points.length; i += 2) {
      this.cover(points[i] * this.ratio, points[i + 1] * this.ratio);
    }
  }

  /** Left, top, width and height of each vertical run of covered pixels. */
  boxes(): number[] {
    const { columns, rows, pixels, ratio } = this;
    const boxes: number[] = [];
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++) {
        const top = row;
        while (row < rows && pixels[column * rows + row]) {
          row++;
        }
        if (row > top) {
          boxes.push(column / ratio, top / ratio, 1 / ratio, (row - top) / ratio);
        }
      }
    }
    return boxes;
  }

  private segment(x: number, y: number, dx: number, dy: number): void {
    const steps = Math.max(1, Math.ceil(Math.max(Math.abs(dx), Math.abs(dy))));
    const across = dx / steps;
    const down = dy / steps;
    for (let first = 0; first <= steps; first += TILE) {
      const last = Math.min(steps, first + TILE - 1);
      const left = x + first * across;
      const right = x + last * across;
      const top = y + first * down;
      const bottom = y + last * down;
      const covered =
        this.isFull(left, top) &&
        this.isFull(right, bottom) &&
        this.isFull(left, bottom) &&
        this.isFull(right, top);
      for (let step = first; !covered && step <= last; step++) {
        this.cover(x + step * across, y + step * down);
      }
    }
  }

  private tileAt(x: number, y: number): number {
    return (x >> TILE_SHIFT) * (this.rows >> TILE_SHIFT) + (y >> TILE_SHIFT);
  }

  private isFull(x: number, y: number): boolean {
    const tile = this.tileAt(clamp(x, 0, this.columns - 1), clamp(y, 0, this.rows - 1));
    return this.counts[tile] === TILE * TILE;
  }

  private cover(x: number, y: number): void {
    if (x >= 0 && x < this.columns && y >= 0 && y < this.rows) {
      const place = (x | 0) * this.rows + (y | 0);
      if (!this.pixels[place]) {
        this.pixels[place] = 1;
        this.counts[this.tileAt(x, y)]++;
      }
    }
  }
}
