import { clamp } from '../../data/range';
import type { Scale } from '../scale';
import { Pen } from './pen';
import type { Pyramid } from './pyramid';

/** Samples at x = 0, `step`, 2 `step` and so on. */
export interface Line {
  pyramid: Pyramid;
  step: number;
}

/** A line in pixels. */
export interface Trace {
  /** x and y in turn; a pair of NaN lifts the pen. */
  points: number[];
  /** Lone points, or every sample when there is room. */
  dots: number[];
  /** The x of each pixel column that holds NaN or an infinity. */
  holes: number[];
  /** Whether some pixel column holds many samples. */
  dense: boolean;
}

/** Samples get markers when they are at least this many pixels apart. */
export const MARKER_SPACING = 9;

/** The first sample at or after a pixel. */
function sampleFrom({ pyramid, step }: Line, x: Scale, pixel: number): number {
  return clamp(Math.ceil(x.value(pixel) / step), 0, pyramid.numbers.length);
}

/**
 * Keeps the first, least, greatest and last sample of each pixel column, which draws the same
 * pixels as all of them would. One sample beyond each edge leads the line out of the view.
 * `ratio` is device pixels per pixel; wider columns than those would leave stripes.
 */
export function traceLine(line: Line, x: Scale, y: Scale, markers: boolean, ratio = 1): Trace {
  const { pyramid, step } = line;
  const { numbers } = pyramid;
  const pen = new Pen(x.length, y.length);
  const dots: number[] = [];
  const holes: number[] = [];
  const visit = (pixel: number, value: number) =>
    y.holds(value) ? pen.to(pixel, y.pixel(value)) : pen.lift();
  const sample = (index: number) => {
    if (index < 0 || index >= numbers.length || !x.holds(index * step)) {
      return;
    }
    const pixel = x.pixel(index * step);
    const value = numbers.at(index);
    visit(pixel, value);
    if (!Number.isFinite(value)) {
      holes.push(pixel);
    } else if (markers && Math.abs(x.pixel((index + 1) * step) - pixel) >= MARKER_SPACING) {
      if (pen.sees(pixel, y.pixel(value))) {
        dots.push(pixel, y.pixel(value));
      }
    }
  };

  const columns = Math.ceil(x.length * ratio);
  const edge = (column: number) => (x.flipped ? x.length - column / ratio : column / ratio);
  let dense = false;
  let from = sampleFrom(line, x, edge(0));
  sample(from - 1);
  for (let column = 0; column < columns; column++) {
    const to = sampleFrom(line, x, edge(column + 1));
    if (to - from > 4) {
      const { min, max, flags } = pyramid.extremes(from, to);
      const pixel = edge(column + 0.5);
      const [first, last] = [numbers.at(from), numbers.at(to - 1)];
      visit(pixel, first);
      if (y.holdsAny(min, max)) {
        // On a logarithmic axis, a least value of zero or less runs off the edge.
        pen.to(pixel, y.pixel(first > last ? max : min));
        pen.to(pixel, y.pixel(first > last ? min : max));
      }
      visit(pixel, last);
      if (flags) {
        holes.push(pixel);
      }
      dense = true;
    } else {
      for (let index = from; index < to; index++) {
        sample(index);
      }
    }
    from = to;
  }
  sample(from);
  pen.lift();
  return { points: pen.points, dots: [...dots, ...pen.lone], holes, dense };
}

/** The sample that is drawn nearest to a pixel, so that pointing near a spike finds the spike. */
export function nearestSample(
  line: Line,
  x: Scale,
  y: Scale,
  atX: number,
  atY?: number
): { index: number; distance: number } | undefined {
  const { pyramid, step } = line;
  const { numbers } = pyramid;
  let best: { index: number; distance: number } | undefined;
  const consider = (index: number) => {
    const pixel = x.pixel(index * step);
    if (index >= 0 && index < numbers.length && pixel >= -0.5 && pixel <= x.length + 0.5) {
      const value = numbers.at(index);
      const drawn = y.holds(value) ? clamp(y.pixel(value), 0, y.length) : y.length;
      // Horizontal distance weighs more, so that the read-out follows the pointer along the line.
      const distance = Math.hypot(4 * (pixel - atX), drawn - (atY ?? drawn));
      best = best && best.distance <= distance ? best : { index, distance };
    }
  };
  consider(Math.round(x.value(atX) / step));
  for (let offset = -3; offset <= 3; offset++) {
    const ends = [-0.5, 0.5].map(side => sampleFrom(line, x, atX + offset + side));
    const [from, to] = [Math.min(...ends), Math.max(...ends)];
    consider(from - 1);
    consider(from);
    const { min, max, flags } = pyramid.extremes(from, to);
    if (min <= max) {
      consider(firstWhere(from, to, (a, b) => pyramid.extremes(a, b).min === min));
      consider(firstWhere(from, to, (a, b) => pyramid.extremes(a, b).max === max));
    }
    if (flags) {
      consider(firstWhere(from, to, (a, b) => pyramid.extremes(a, b).flags !== 0));
    }
  }
  return best;
}

function firstWhere(from: number, to: number, has: (from: number, to: number) => boolean): number {
  while (to - from > 1) {
    const middle = Math.floor((from + to) / 2);
    [from, to] = has(from, middle) ? [from, middle] : [middle, to];
  }
  return from;
}
