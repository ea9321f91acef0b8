import { clamp } from '../../data/range';

/** Strokes are cut this far outside the view, where their ends cannot be seen. */
const MARGIN = 8;

/** Receives a polyline in pixels. `to` adds a point, and `lift` starts a gap. */
export interface PathSink {
  to(x: number, y: number): void;
  lift(): void;
}

/**
 * Collects a polyline in pixels. It clips segments at the edges, because renderers misplace lines
 * to points that are very far away.
 */
export class Pen implements PathSink {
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
      this.segment(this.x, this.y, x, y);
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

  private segment(x: number, y: number, endX: number, endY: number): void {
    if (!this.sees(x, y) || !this.sees(endX, endY)) {
      const ends = [x, y, endX, endY];
      if (!clipSegment(ends, 0, this.width) || !clipSegment(ends, 1, this.height)) {
        return;
      }
      [x, y, endX, endY] = ends;
    }
    const { points } = this;
    if (points[points.length - 2] !== x || points[points.length - 1] !== y) {
      points.push(NaN, NaN, x, y);
    }
    points.push(endX, endY);
  }
}

/** Moves the ends of a segment in to the margins along one axis. False if none of it is left. */
function clipSegment(ends: number[], axis: number, size: number): boolean {
  const [a, b] = [ends[axis], ends[2 + axis]];
  if (Math.max(a, b) < -MARGIN || Math.min(a, b) > size + MARGIN) {
    return false;
  }
  const [p, q] = [ends[1 - axis], ends[3 - axis]];
  for (const end of [0, 2]) {
    const edge = clamp(ends[end + axis], -MARGIN, size + MARGIN);
    if (edge !== ends[end + axis]) {
      // Interpolate from the nearer end, since a very far one is not precise to a pixel.
      const [along, across] = Math.abs(a - edge) < Math.abs(b - edge) ? [a, p] : [b, q];
      ends[end + axis] = edge;
      ends[end + 1 - axis] = across + ((edge - along) / (b - a)) * (q - p);
    }
  }
  return true;
}

/** Where a step changes its level, going from one point to the next. */
export type Steps = 'none' | 'before' | 'middle' | 'after';

/** Turns each segment into horizontal and vertical steps. */
export function withSteps(sink: PathSink, steps: Steps): PathSink {
  if (steps === 'none') {
    return sink;
  }
  let [lastX, lastY] = [NaN, NaN];
  return {
    to(x, y) {
      if (!Number.isNaN(lastX)) {
        const corner = steps === 'before' ? lastX : steps === 'after' ? x : (lastX + x) / 2;
        sink.to(corner, lastY);
        sink.to(corner, y);
      }
      sink.to((lastX = x), (lastY = y));
    },
    lift() {
      lastX = NaN;
      sink.lift();
    }
  };
}
