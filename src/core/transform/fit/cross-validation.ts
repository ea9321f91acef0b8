import type { Task } from '../../data/task';
import { Smoother, type Samples } from './spline';

/** With more samples than this, λ is chosen on the means of neighbours. */
const MOST_GROUPS = 10_000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** In powers of ten of λ. */
const [COARSE_STEP, TOLERANCE] = [1, 0.002];

/** The λ of a smoothing spline that has the least generalized cross-validation score. */
export function* chooseLambda(samples: Samples): Task<number> {
  const count = samples.x.length;
  for (let most = MOST_GROUPS; ; most *= 8) {
    const { groups, spread } = pool(samples, Math.ceil(count / most));
    const smoother = new Smoother(groups);
    const score = function* (power: number): Task<number> {
      const { misfit, freedom } = yield* smoother.fit(10 ** power);
      // With almost no degrees of freedom left, the quotient is only rounding error.
      return count - freedom > 1e-6 ? (misfit + spread) / (count - freedom) ** 2 : Infinity;
    };
    const lambda = 10 ** (yield* minimize(score, ...powersFor(groups.x, count)));
    // If the fit uses many degrees of freedom, pooling may have hidden detail, so try finer groups.
    if (most >= count || (yield* smoother.fit(lambda)).freedom < most / 4) {
      return lambda;
    }
  }
}

/** The means of runs of samples, and the sum of the squares about them. */
function pool(samples: Samples, size: number): { groups: Samples; spread: number } {
  if (size === 1) {
    return { groups: samples, spread: 0 };
  }
  const length = Math.ceil(samples.x.length / size);
  const [x, y, weights] = [0, 1, 2].map(() => new Float64Array(length));
  let spread = 0;
  for (let i = 0; i < samples.x.length; i++) {
    const group = Math.floor(i / size);
    const off = samples.y[i] - y[group];
    weights[group]++;
    x[group] += (samples.x[i] - x[group]) / weights[group];
    y[group] += off / weights[group];
    spread += off * (samples.y[i] - y[group]);
  }
  return { groups: { x, y, weights }, spread };
}

/**
 * The powers of ten of λ to search, from nearly interpolation to nearly a straight line. A spline
 * averages over a width of about (λ / density)^¼.
 */
function powersFor(x: Float64Array, count: number): [number, number] {
  const span = x[x.length - 1] - x[0];
  const gaps = x.subarray(1).map((next, i) => next - x[i]);
  const sorted = gaps.filter(gap => gap > 1e-12 * span).sort();
  const typical = sorted[sorted.length >> 1];
  return [3 * Math.log10(typical) - 4, 3 * Math.log10(span) + Math.log10(count) + 2];
}

/** The score can have several dips, so a scan finds the deepest before golden sections refine it. */
function* minimize(score: (at: number) => Task<number>, low: number, high: number): Task<number> {
  let [best, least] = [high, Infinity];
  for (let at = high; at >= low; at -= COARSE_STEP) {
    const value = yield* score(at);
    // Of scores that only rounding tells apart, the smoother one wins.
    if (value < least * (1 - 1e-9)) {
      [best, least] = [at, value];
    }
  }
  let [near, far] = [best - COARSE_STEP, best + COARSE_STEP];
  let inner = near + GOLDEN * (far - near);
  let value = yield* score(inner);
  while (Math.abs(far - near) > TOLERANCE) {
    const probe = far - GOLDEN * (far - near);
    const other = yield* score(probe);
    if (other < value) {
      [far, inner, value] = [inner, probe, other];
    } else {
      [near, far] = [far, probe];
    }
  }
  return value <= least ? inner : best;
}
