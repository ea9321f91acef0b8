import { clamp } from '../../data/range';
import type { PathSink } from './pen';

/**
 * A mask of the pixels between a line and a baseline. It is filled by winding number, so a closed
 * loop is filled inside only.
 */
export class FillMask implements PathSink {
  private readonly columns: number;
  private readonly rows: number;
  /** By how much the winding number changes at the top of each pixel. */
  private readonly changes: Int32Array;
  private readonly base: number;
  private x = NaN;
  private y = NaN;

  constructor(
    width: number,
    height: number,
    level: number,
    private readonly ratio: number
  ) {
    this.columns = Math.ceil(width * ratio);
    this.rows = Math.ceil(height * ratio) + 1;
    this.changes = new Int32Array(this.columns * this.rows);
    this.base = this.rowOf(level);
  }

  to(x: number, y: number): void {
    const { changes, rows, ratio } = this;
    const sign = x > this.x ? 1 : -1;
    const slope = (y - this.y) / (x - this.x);
    const end = Math.min(this.columns, Math.round(Math.max(x, this.x) * ratio));
    for (let at = Math.max(0, Math.round(Math.min(x, this.x) * ratio)); at < end; at++) {
      changes[at * rows + this.rowOf(y + ((at + 0.5) / ratio - x) * slope)] += sign;
      changes[at * rows + this.base] -= sign;
    }
    this.x = x;
    this.y = y;
  }

  lift(): void {
    this.x = NaN;
  }

  /** Left, top, width and height of each vertical run of filled pixels. */
  boxes(): number[] {
    const { changes, rows, ratio } = this;
    const boxes: number[] = [];
    for (let column = 0; column < this.columns; column++) {
      for (let row = 0, winding = 0, top = 0; row < rows; row++) {
        const next = winding + changes[column * rows + row];
        if (!winding) {
          top = row;
        } else if (!next) {
          boxes.push(column / ratio, top / ratio, 1 / ratio, (row - top) / ratio);
        }
        winding = next;
      }
    }
    return boxes;
  }

  private rowOf(y: number): number {
    return clamp(Math.round(y * this.ratio), 0, this.rows - 1);
  }
}
