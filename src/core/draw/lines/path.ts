import type { Scale } from '../scale';
import { FillMask } from './fill-mask';
import { Pen, withSteps, type PathSink, type Steps } from './pen';
import type { Pyramid } from './pyramid';
import { StrokeMask } from './stroke-mask';

/** Points in any order. */
export interface Path {
  x: Pyramid;
  y: Pyramid;
}

export interface PixelScales {
  x: Scale;
  y: Scale;
  ratio: number;
}

/** Runs this short are visited point by point. */
const LEAF = 32;
/** With more points than this left after merging, the path is kept as pixels. */
const MAX_POINTS = 20_000;

/** The pixels that a run of points spans on an axis. `whole` if the scale can map them all. */
export function spanOf(
  pyramid: Pyramid,
  scale: Scale,
  from: number,
  to: number
): { low: number; high: number; whole: boolean; hidden: boolean } {
  const { min, max, flags } = pyramid.extremes(from, to);
  const [a, b] = [scale.pixel(min), scale.pixel(max)];
  const [low, high] = scale.holdsAny(min, max)
    ? [Math.min(a, b), Math.max(a, b)]
    : [Infinity, -Infinity];
  return {
    low,
    high,
    whole: !flags && scale.holds(min) && scale.holds(max),
    hidden: high < 0 || low > scale.length
  };
}

/** Splits at a power of two, where a pyramid has the extremes of both parts ready. */
export function middleOf(from: number, to: number): number {
  return from + 2 ** (31 - Math.clz32(to - from - 1));
}

/** Forwards segments to a sink, and tracks an unbroken range of y that they have covered. */
class CoverageTracker implements PathSink {
  private low = Infinity;
  private high = -Infinity;
  private last = NaN;

  constructor(private readonly sink: PathSink) {}

  to(x: number, y: number): void {
    const low = Math.min(this.last, y);
    const high = Math.max(this.last, y);
    if (low <= this.high && high >= this.low) {
      this.low = Math.min(this.low, low);
      this.high = Math.max(this.high, high);
    } else if (high - low > this.high - this.low) {
      this.low = low;
      this.high = high;
    }
    this.last = y;
    this.sink.to(x, y);
  }

  lift(): void {
    this.last = NaN;
    this.sink.lift();
  }

  includes({ low, high }: { low: number; high: number }): boolean {
    return low >= this.low && high <= this.high;
  }

  forget(): void {
    this.low = Infinity;
    this.high = -Infinity;
    this.last = NaN;
  }
}

/**
 * Sends the points to a sink in order. A run within one pixel column is drawn by its extremes, so
 * no spike is lost. So is a run with gaps, if its column is covered there. `rest` is called between
 * runs.
 */
function walkPath(
  path: Path,
  { x, y, ratio }: PixelScales,
  target: PathSink,
  rest?: () => void
): void {
  const sink = new CoverageTracker(target);
  const visit = (index: number) => {
    const across = path.x.numbers.at(index);
    const up = path.y.numbers.at(index);
    if (x.holds(across) && y.holds(up)) {
      sink.to(x.distant(across), y.distant(up));
    } else {
      sink.lift();
    }
  };
  const trace = (from: number, to: number, inColumn = false): void => {
    if (to - from <= LEAF) {
      for (let index = from; index < to; index++) {
        visit(index);
      }
    } else {
      const [across, down] = [spanOf(path.x, x, from, to), spanOf(path.y, y, from, to)];
      const whole = across.whole && down.whole;
      const narrow = across.high - across.low <= 1 / ratio;
      if (!inColumn) {
        sink.forget();
      }
      // A gap above or below the view still shows in a fill.
      if (across.hidden || (down.hidden && (whole || down.low > down.high))) {
        visit(from);
        visit(to - 1);
      } else if (narrow && (whole || sink.includes(down))) {
        visit(from);
        sink.to(across.low, down.low);
        sink.to(across.high, down.high);
        visit(to - 1);
      } else {
        const middle = middleOf(from, to);
        trace(from, middle, narrow);
        trace(middle, to, narrow);
      }
    }
    rest?.();
  };
  trace(0, path.x.numbers.length);
  sink.lift();
}

/** Joins the points in order. The result is `points` and `dots` as from a `Pen`, or the `boxes` of a mask. */
export function tracePath(
  path: Path,
  plane: PixelScales,
  steps: Steps = 'none',
  most = MAX_POINTS * Math.min(1, plane.ratio)
): { points: number[]; dots: number[]; boxes: number[] } {
  const { x, y, ratio } = plane;
  const pen = new Pen(x.length, y.length);
  let mask: StrokeMask | undefined;
  const spill = () => {
    mask ??= new StrokeMask(x.length, y.length, ratio);
    mask.stroke(pen.points.splice(0));
    mask.dots(pen.lone.splice(0));
  };
  walkPath(path, plane, withSteps(pen, steps), () => {
    if (pen.points.length + pen.lone.length > 2 * most) {
      spill();
    }
  });
  if (mask || !most) {
    spill();
  }
  return { points: pen.points, dots: pen.lone, boxes: mask?.boxes() ?? [] };
}

/** Boxes that cover what lies between the path and y = 0. */
export function fillPath(path: Path, plane: PixelScales, steps: Steps): number[] {
  const { x, y, ratio } = plane;
  const mask = new FillMask(x.length, y.length, y.pixel(0), ratio);
  walkPath(path, plane, withSteps(mask, steps));
  return mask.boxes();
}

/** The point in view that is drawn nearest to a pixel. */
export function nearestPoint(
  path: Path,
  { x, y }: PixelScales,
  atX: number,
  atY: number
): { index: number; distance: number; x: number; y: number } | undefined {
  let best: ReturnType<typeof nearestPoint>;
  const runOf = (from: number, to: number) => {
    const [across, down] = [spanOf(path.x, x, from, to), spanOf(path.y, y, from, to)];
    const gap = Math.hypot(
      Math.max(across.low - atX, atX - across.high, 0),
      Math.max(down.low - atY, atY - down.high, 0)
    );
    return { from, to, gap: across.hidden || down.hidden ? Infinity : gap, across, down };
  };
  const search = ({ from, to, gap, across, down }: ReturnType<typeof runOf>): void => {
    // Any point under the pointer will do, which ends the search early in a dense cloud.
    if (gap >= (best?.distance ?? Infinity) || (best && best.distance < 0.5)) {
      return;
    }
    if (to - from === 1) {
      best = { index: from, distance: gap, x: across.low, y: down.low };
    } else {
      const middle = middleOf(from, to);
      [runOf(from, middle), runOf(middle, to)].sort((a, b) => a.gap - b.gap).forEach(search);
    }
  };
  search(runOf(0, path.x.numbers.length));
  return best;
}
