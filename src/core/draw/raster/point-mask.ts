import { middleOf, spanOf, type Path, type PixelScales } from '../lines/path';

/** Runs this short are visited point by point. */
const LEAF = 512;
/** A marker shows while its centre is this near the view. */
const MARGIN = 8;

/** The pixels that hold a point. */
export class PointMask {
  /** The exact place of the first point in each pixel, while there are `most` at most. */
  readonly points: number[] = [];
  private count = 0;
  private readonly scratch = [new Float64Array(LEAF), new Float64Array(LEAF)];
  private readonly columns: number;
  private readonly rows: number;
  private readonly taken: Uint8Array;

  constructor(
    private readonly path: Path,
    private readonly plane: PixelScales,
    private readonly most: number
  ) {
    const { x, y, ratio } = plane;
    this.columns = Math.ceil((x.length + 2 * MARGIN) * ratio);
    this.rows = Math.ceil((y.length + 2 * MARGIN) * ratio);
    this.taken = new Uint8Array(this.columns * this.rows);
    this.gather(0, path.x.numbers.length);
  }

  get crowded(): boolean {
    return this.count > this.most;
  }

  /** Left, top, width and height of boxes that give each point a square of `size` pixels. */
  boxes(size: number): number[] {
    const { columns, rows, taken } = this;
    const { ratio } = this.plane;
    const side = Math.max(1, Math.round(size * ratio));
    const place = (cell: number) => (cell - (side >> 1)) / ratio - MARGIN;
    // For each row, the first column that the points so far do not cover.
    const reach = new Int32Array(rows);
    const boxes: number[] = [];
    for (let column = 0; column < columns; column++) {
      for (let row = 0, top = -1, end = -1; row <= rows; row++) {
        if (row < rows && taken[column * rows + row]) {
          reach[row] = column + side;
        }
        if (row < rows && reach[row] > column) {
          top = top < 0 ? row : top;
          end = row + side;
        } else if (top >= 0 && (row >= end || row === rows)) {
          boxes.push(place(column), place(top), 1 / ratio, (end - top) / ratio);
          top = -1;
        }
      }
    }
    return boxes;
  }

  private gather(from: number, to: number): void {
    const { path, plane } = this;
    const [across, down] = [spanOf(path.x, plane.x, from, to), spanOf(path.y, plane.y, from, to)];
    if (
      Math.min(across.high, down.high) < -MARGIN ||
      across.low > plane.x.length + MARGIN ||
      down.low > plane.y.length + MARGIN
    ) {
      return;
    }
    const size = Math.max(across.high - across.low, down.high - down.low);
    if (across.whole && down.whole && size * plane.ratio < 0.5) {
      this.add(from, from + 1);
    } else if (to - from <= LEAF) {
      this.add(from, to);
    } else {
      this.gather(from, middleOf(from, to));
      this.gather(middleOf(from, to), to);
    }
  }

  private add(from: number, to: number): void {
    const { columns, rows, taken } = this;
    const { x, y, ratio } = this.plane;
    const [across, down] = this.scratch;
    const xs = x.pixels(this.path.x.numbers.read(from, to - from, across), across);
    const ys = y.pixels(this.path.y.numbers.read(from, to - from, down), down);
    for (let i = 0; i < xs.length; i++) {
      // A value with no place on its scale gives NaN or a distant pixel.
      const left = xs[i];
      const top = ys[i];
      const column = (left + MARGIN) * ratio;
      const row = (top + MARGIN) * ratio;
      if (column >= 0 && column < columns && row >= 0 && row < rows) {
        const cell = (column | 0) * rows + (row | 0);
        if (!taken[cell]) {
          taken[cell] = 1;
          if (++this.count <= this.most) {
            this.points.push(left, top);
          }
        }
      }
    }
  }
}
