/**
 * Cubic smoothing splines, which minimise Σ w (y − f(x))² + λ ∫ f″². The spline is the mean of a
 * twice integrated white noise given the data, so a filter from each end finds it in O(n). Unlike
 * the banded equations, the filters never divide by a gap, so x may repeat or nearly repeat.
 */
import { CHUNK, type Task } from '../../data/task';

/** `x` never falls, and has two different values at least. */
export interface Samples {
  x: Float64Array;
  y: Float64Array;
  /** Absent means 1 each. */
  weights?: Float64Array;
}

/** At each sample's x. Between two, the spline is the cubic with these values and slopes. */
export interface Spline {
  values: Float64Array;
  slopes: Float64Array;
  /** The trace of the hat matrix: 2 for a straight line, n for interpolation. */
  freedom: number;
  /** The weighted sum of the squared residuals. */
  misfit: number;
}

/** What the samples passed so far say of the value and the slope here, in information form. */
class InformationFilter {
  /** The matrix [[a, b], [b, c]]. Its determinant is carried along, as computing it would cancel. */
  a = 0;
  b = 0;
  c = 0;
  det = 0;
  /** That matrix times the estimate. */
  u = 0;
  v = 0;
  /** The determinant times the estimate, carried along for the same reason. */
  private value = 0;
  private slope = 0;

  advance(gap: number, lambda: number): void {
    const { a, det, u, slope } = this;
    const value = this.value + gap * slope;
    const b = this.b - gap * a;
    const c = this.c - gap * (this.b + b);
    const v = this.v - gap * u;
    // The covariance [[p, q], [q, r]] that the noise adds over the gap.
    const r = gap / lambda;
    const q = (r * gap) / 2;
    const p = (q * gap * 2) / 3;
    const shrink = 1 / (1 + a * p + 2 * b * q + c * r + (det * q * q) / 3);
    this.a = (a + det * r) * shrink;
    this.b = (b - det * q) * shrink;
    this.c = (c + det * p) * shrink;
    this.det = det * shrink;
    this.u = (u + r * value - q * slope) * shrink;
    this.v = (v - q * value + p * slope) * shrink;
    this.value = value * shrink;
    this.slope = slope * shrink;
  }

  observe(y: number, weight: number): void {
    this.value += weight * this.c * y;
    this.slope += weight * (this.v - this.b * y);
    this.det += weight * this.c;
    this.a += weight;
    this.u += weight * y;
  }
}

/** Fits one set of samples for any λ. Each fit writes over the arrays of the last. */
export class Smoother {
  private readonly past: Float64Array;
  private readonly spline: Spline;

  constructor(private readonly samples: Samples) {
    const { length } = samples.x;
    this.past = new Float64Array(4 * length);
    const [values, slopes] = [new Float64Array(length), new Float64Array(length)];
    this.spline = { values, slopes, freedom: 0, misfit: 0 };
  }

  *fit(lambda: number): Task<Spline> {
    const { length } = this.samples.x;
    const [rising, falling] = [new InformationFilter(), new InformationFilter()];
    this.spline.freedom = this.spline.misfit = 0;
    for (let from = 0; from < length; from += CHUNK) {
      this.forward(rising, lambda, from, Math.min(length, from + CHUNK));
      yield;
    }
    for (let to = length; to > 0; to -= CHUNK) {
      this.backward(falling, lambda, Math.max(0, to - CHUNK), to);
      yield;
    }
    return { ...this.spline };
  }

  private forward(filter: InformationFilter, lambda: number, from: number, to: number): void {
    const { past } = this;
    const { x, y, weights } = this.samples;
    const { values, slopes } = this.spline;
    for (let i = from; i < to; i++) {
      filter.advance(i ? x[i] - x[i - 1] : 0, lambda);
      filter.observe(y[i], weights ? weights[i] : 1);
      past[4 * i] = filter.a;
      past[4 * i + 1] = filter.b;
      past[4 * i + 2] = filter.c;
      past[4 * i + 3] = filter.det;
      values[i] = filter.u;
      slopes[i] = filter.v;
    }
  }

  /** This filter runs against x, so its slope has the other sign. */
  private backward(filter: InformationFilter, lambda: number, from: number, to: number): void {
    const { past, spline } = this;
    const { x, y, weights } = this.samples;
    const { values, slopes } = spline;
    for (let i = to - 1; i >= from; i--) {
      filter.advance(i + 1 < x.length ? x[i + 1] - x[i] : 0, lambda);
      const a = past[4 * i];
      const b = past[4 * i + 1];
      const c = past[4 * i + 2];
      const det = past[4 * i + 3] + filter.det + a * filter.c + c * filter.a + 2 * b * filter.b;
      const u = values[i] + filter.u;
      const v = slopes[i] - filter.v;
      const weight = weights ? weights[i] : 1;
      values[i] = ((c + filter.c) * u - (b - filter.b) * v) / det;
      slopes[i] = ((a + filter.a) * v - (b - filter.b) * u) / det;
      spline.freedom += (weight * (c + filter.c)) / det;
      spline.misfit += weight * (y[i] - values[i]) ** 2;
      filter.observe(y[i], weight);
    }
  }
}

/** The spline at a fraction of the way from sample `i` to the next. */
export function evaluateSpline(
  x: Float64Array,
  { values, slopes }: Spline,
  i: number,
  t: number
): number {
  const gap = x[i + 1] - x[i];
  const rise = values[i + 1] - values[i];
  const bend = (1 - t) * (gap * slopes[i] - rise) + t * (rise - gap * slopes[i + 1]);
  return values[i] + t * rise + t * (1 - t) * bend;
}
