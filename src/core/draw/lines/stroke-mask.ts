const TILE_SHIFT = 4;
const TILE = 1 << TILE_SHIFT;

/** The pixels that strokes cover, for a line with too many segments to keep. */
export class StrokeMask {
  private readonly columns: number;
  private readonly rows: number;
  private readonly pixels: Uint8Array;
  /** The covered pixels of each tile. In a dense path, most segments cross only full tiles. */
  private readonly counts: Uint16Array;
  /** How many full tiles lie to the left of and above each tile corner. */
  private readonly sums: Int32Array;
  private stale = false;

  constructor(
    width: number,
    height: number,
    private readonly ratio: number
  ) {
    this.columns = Math.ceil((width * ratio + 1) / TILE) * TILE;
    this.rows = Math.ceil((height * ratio + 1) / TILE) * TILE;
    this.pixels = new Uint8Array(this.columns * this.rows);
    this.counts = new Uint16Array(this.pixels.length / TILE ** 2);
    this.sums = new Int32Array((this.columns / TILE + 1) * (this.rows / TILE + 1));
  }

  /** Takes x and y in turn; a pair of NaN lifts the pen. */
  stroke(points: readonly number[]): void {
    const { ratio } = this;
    if (this.stale) {
      this.tally();
    }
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

  /** Halves a segment until each piece lies in full tiles, or is short. */
  private segment(x: number, y: number, dx: number, dy: number): void {
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy))) || 1;
    if (Number.isNaN(dx) || this.isFull(x, y, x + dx, y + dy)) {
      return;
    }
    if (steps > TILE) {
      this.segment(x, y, dx / 2, dy / 2);
      this.segment(x + dx / 2, y + dy / 2, dx / 2, dy / 2);
      return;
    }
    for (let step = 0; step <= steps; step++) {
      this.cover(x + (step * dx) / steps, y + (step * dy) / steps);
    }
  }

  /** Whether the box between two corners lies in tiles that were full at the last `tally`. */
  private isFull(x0: number, y0: number, x1: number, y1: number): boolean {
    const { sums } = this;
    const stride = (this.rows >> TILE_SHIFT) + 1;
    const left = (x0 < x1 ? x0 : x1) >> TILE_SHIFT;
    const top = (y0 < y1 ? y0 : y1) >> TILE_SHIFT;
    const right = ((x0 < x1 ? x1 : x0) >> TILE_SHIFT) + 1;
    const bottom = ((y0 < y1 ? y1 : y0) >> TILE_SHIFT) + 1;
    if (left < 0 || top < 0 || right > this.columns >> TILE_SHIFT || bottom >= stride) {
      return false;
    }
    const toRight = sums[right * stride + bottom] - sums[right * stride + top];
    const toLeft = sums[left * stride + bottom] - sums[left * stride + top];
    return toRight - toLeft === (right - left) * (bottom - top);
  }

  private tally(): void {
    const { sums, counts } = this;
    const down = this.rows >> TILE_SHIFT;
    for (let column = 0; column < this.columns >> TILE_SHIFT; column++) {
      for (let row = 0, full = 0; row < down; row++) {
        full += Number(counts[column * down + row] === TILE * TILE);
        const at = column * (down + 1) + row + 1;
        sums[at + down + 1] = sums[at] + full;
      }
    }
    this.stale = false;
  }

  private cover(x: number, y: number): void {
    if (x >= 0 && x < this.columns && y >= 0 && y < this.rows) {
      const place = (x | 0) * this.rows + (y | 0);
      if (!this.pixels[place]) {
        this.pixels[place] = 1;
        const tile = (x >> TILE_SHIFT) * (this.rows >> TILE_SHIFT) + (y >> TILE_SHIFT);
        if (++this.counts[tile] === TILE * TILE) {
          this.stale = true;
        }
      }
    }
  }
}
