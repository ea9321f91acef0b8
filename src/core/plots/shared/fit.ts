/** A smoothing spline through points, as a line to draw. */
import { argsort, gather, indicesWhere } from '../../data/argsort';
import { formatShort } from '../../data/number-format';
import { Numbers, summarize } from '../../data/numbers';
import { clamp, fractionIn, valueAt } from '../../data/range';
import type { Task } from '../../data/task';
import { chooseLambda } from '../../transform/fit/cross-validation';
import { evaluateSpline, Smoother } from '../../transform/fit/spline';
import type { Pairs } from './pairs';

export type FitOptions = { smoothing: number | 'auto'; fit: 'auto' | 'function' | 'parametric' };

export interface Fit {
  /** x and y in turn. Empty when there is nothing to fit. */
  line: Float64Array;
  /** λ and the degrees of freedom of y; or, for a parametric fit, of x and then of y. */
  figures: Float64Array;
}

/** The line has about this many pieces, or one between each two points. */
const PIECES = 3000;
/** For an x from 0 to 1, a λ beyond these changes nothing but the risk of overflow. */
const [LEAST_LAMBDA, MOST_LAMBDA] = [1e-36, 1e30];

export function* fitSpline({ xs, ys, ts, indexOf }: Pairs, options: FitOptions): Task<Fit> {
  const finite = yield* indicesWhere(
    xs.length,
    i => Number.isFinite(xs.at(i)) && Number.isFinite(ys.at(i)) && Number.isFinite(ts?.at(i) ?? 0)
  );
  let [x, y] = [yield* gather(xs, finite), yield* gather(ys, finite)];
  const parametric =
    options.fit === 'auto' ? ts || (yield* isParametric(x)) : options.fit === 'parametric';
  const order = parametric ? undefined : yield* argsort(x);
  if (order) {
    [x, y] = [yield* gather(x, order), yield* gather(y, order)];
  }
  const indices = () => Numbers.of('int32', finite.map(indexOf));
  const knots = !parametric ? x : ts ? yield* gather(ts, finite) : indices();
  const ends = [knots.at(0), knots.at(knots.length - 1)] as const;
  if (!(ends[0] < ends[1])) {
    return { line: new Float64Array(), figures: new Float64Array() };
  }
  const places = rescaled(knots, fractionIn(ends, 'linear'));
  const cube = (ends[1] - ends[0]) ** 3;
  const figures: number[] = [];
  const line = new Float64Array(2 * walk(places, () => undefined));
  for (const side of parametric ? [0, 1] : [1]) {
    const numbers = side ? y : x;
    const { min, max } = (yield* summarize(numbers)).extent;
    const samples = {
      x: places,
      y: rescaled(numbers, min < max ? fractionIn([min, max], 'linear') : () => 0)
    };
    const { smoothing } = options;
    const lambda =
      smoothing === 'auto'
        ? yield* chooseLambda(samples)
        : clamp(smoothing / cube || 0, LEAST_LAMBDA, MOST_LAMBDA);
    const spline = yield* new Smoother(samples).fit(lambda);
    figures.push(smoothing === 'auto' ? lambda * cube : smoothing, spline.freedom);
    walk(places, (i, t, at) => {
      line[2 * at + side] = valueAt([min, max], 'linear', evaluateSpline(places, spline, i, t));
      if (!parametric) {
        line[2 * at] = valueAt([x.at(i), x.at(i + 1)], 'linear', t);
      }
    });
  }
  return { line, figures: Float64Array.from(figures) };
}

export function fitNote(figures: ArrayLike<number>, { smoothing }: FitOptions): string {
  if (!figures.length) {
    return 'a spline needs two points that lie apart';
  }
  const list = (first: number) =>
    Array.from(figures)
      .filter((_, i) => i % 2 === first)
      .map(value => formatShort(value, 3))
      .join(' and ');
  const kind = figures.length > 2 ? 'splines of x and y along the curve' : 'spline';
  const how = smoothing === 'auto' ? `${list(0)} by cross-validation` : smoothing;
  return `${kind} with smoothing ${how}, ${list(1)} degrees of freedom`;
}

function rescaled(numbers: Numbers, scale: (value: number) => number): Float64Array {
  const values = new Float64Array(numbers.length);
  for (let i = 0; i < values.length; i++) {
    values[i] = scale(numbers.at(i));
  }
  return values;
}

/** Visits the corners of the line, each a fraction `t` of the way on from a knot, and counts them. */
function walk(places: Float64Array, visit: (i: number, t: number, at: number) => void): number {
  const least = places.length < PIECES ? 4 : 1;
  let at = 0;
  for (let i = 0; i + 1 < places.length; i++) {
    const gap = places[i + 1] - places[i];
    const pieces = gap && Math.max(least, Math.round(gap * PIECES));
    for (let piece = 0; piece < pieces; piece++) {
      visit(i, piece / pieces, at++);
    }
  }
  visit(places.length - 2, 1, at);
  return at + 1;
}

/**
 * Whether x goes back and forth in small steps, as on a loop, and so needs a parametric fit.
 * Unordered samples take large steps, and repeated sweeps jump back: both are fitted as y(x).
 */
function* isParametric(x: Numbers): Task<boolean> {
  const { extent, mean } = yield* summarize(x);
  const span = extent.max - extent.min;
  let [steps, spread, rise, fall, largest] = [0, 0, 0, 0, 0];
  for (let i = 1; i < x.length; i++) {
    const step = (x.at(i) - x.at(i - 1)) / span;
    steps += step ** 2;
    spread += ((x.at(i) - mean) / span) ** 2;
    rise += Math.max(step, 0);
    fall += Math.max(-step, 0);
    largest = Math.max(largest, Math.abs(step));
  }
  return Math.min(rise, fall) > 0.05 && largest < 0.6 && steps < spread;
}
