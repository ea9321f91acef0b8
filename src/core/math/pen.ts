/** Strokes are cut this far outside the view, where their ends cannot be seen. */
const MARGIN = 8;

/**
 * Collects a broken line in pixels. It cuts segments at the edges, because renderers misplace
 * lines to points that are very far away.
 */
export class Pen {
  /** x and y in turn; a pair of NaN lifts the pen. */
  readonly points: number[] = [];
  /** Points that join nothing, which a stroke would not show. */
  readonly lone: number[] = [];
  private x = NaN;
  private y = NaN;
  private moved = false;

  constructor(
    private readonly width: number,
    private readonly height: number
  ) {}

  to(x: number, y: number): void {
    if (!Number.isNaN(this.x) && (x !== this.x || y !== this.y)) {
      this.segment(this.x, this.y, x - this.x, y - this.y, x, y);
      this.moved = true;
    }
    this.x = x;
    this.y = y;
  }

  lift(): void {
    if (!this.moved && this.sees(this.x, this.y)) {
      this.lone.push(this.x, this.y);
    }
    this.x = NaN;
    this.moved = false;
  }

  sees(x: number, y: number): boolean {
    return x >= -MARGIN && x <= this.width + MARGIN && y >= -MARGIN && y <= this.height + MARGIN;
  }

  private segment(x: number, y: number, dx: number, dy: number, endX: number, endY: number): void {
    if (!this.sees(x, y) || !this.sees(endX, endY)) {
      const across = inside(x, dx, this.width);
      const down = inside(y, dy, this.height);
      const enter = Math.max(0, across[0], down[0]);
      const leave = Math.min(1, across[1], down[1]);
      if (enter > leave) {
        return;
      }
      if (leave < 1) {
        [endX, endY] = [x + leave * dx, y + leave * dy];
      }
      [x, y] = [x + enter * dx, y + enter * dy];
    }
    const { points } = this;
    if (points[points.length - 2] !== x || points[points.length - 1] !== y) {
      points.push(NaN, NaN, x, y);
    }
    points.push(endX, endY);
  }
}

/** The parameters between which `start + t * change` is in view. */
function inside(start: number, change: number, size: number): [number, number] {
  if (change === 0) {
    return start >= -MARGIN && start <= size + MARGIN ? [0, 1] : [1, 0];
  }
  const a = (-MARGIN - start) / change;
  const b = (size + MARGIN - start) / change;
  return a < b ? [a, b] : [b, a];
}
