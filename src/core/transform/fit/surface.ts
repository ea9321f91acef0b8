import type { Numbers } from '../../data/numbers';
import { eachPoint, extentsOf } from '../../data/points';
import { clamp, fit } from '../../data/range';
import type { Task } from '../../data/task';
import { BandMatrix } from './band-matrix';
import { ConvexHull } from './convex-hull';

/** A bicubic spline over the unit square, which stands for the ranges of the data. */
export interface SurfaceFit {
  /** The low and high end of x, y and z, and then the smoothing. */
  frame: Float64Array;
  /** A square grid of spline coefficients, with a row for each y. */
  coefficients: Float64Array;
  /** The convex hull of the points, as `ConvexHull.corners` gives it. */
  hull: Float64Array;
}

/** Smoothing beyond these limits adds only rounding error. The upper limit is per point. */
const [LEAST_SMOOTHING, MOST_SMOOTHING] = [1e-9, 1e3];
/** Counting degrees of freedom a little high keeps cross-validation from chasing noise. */
const GCV_GAMMA = 1.2;
/** A very large set is binned into the centroids of this many cells a side. */
const BINS = 256;

/** The sixteen B-splines that are not zero at a point. */
class BasisFunctions {
  readonly indices = new Int32Array(16);
  readonly values = new Float64Array(16);
  private readonly weights = new Float64Array(8);

  constructor(private readonly side: number) {}

  moveTo(x: number, y: number): void {
    const { indices, values, weights, side } = this;
    const corner = this.along(x, 0) + side * this.along(y, 4);
    for (let k = 0; k < 16; k++) {
      indices[k] = corner + (k >> 2) * side + (k & 3);
      values[k] = weights[4 + (k >> 2)] * weights[k & 3];
    }
  }

  private along(at: number, slot: number): number {
    const cells = this.side - 3;
    const cell = clamp(Math.floor(at * cells), 0, cells - 1);
    const t = at * cells - cell;
    const s = 1 - t;
    this.weights[slot] = (s * s * s) / 6;
    this.weights[slot + 1] = (t * t * (t - 2)) / 2 + 2 / 3;
    this.weights[slot + 2] = (s * s * (s - 2)) / 2 + 2 / 3;
    this.weights[slot + 3] = (t * t * t) / 6;
    return cell;
  }
}

/** The spline's height at a point, all in fractions of the ranges. */
export function splineOf({ coefficients }: SurfaceFit): (x: number, y: number) => number {
  const patch = new BasisFunctions(Math.sqrt(coefficients.length));
  return (x, y) => {
    patch.moveTo(x, y);
    return patch.values.reduce((sum, value, k) => sum + value * coefficients[patch.indices[k]], 0);
  };
}

/** The thin-plate penalty matrix, from second differences. It is zero for a plane. */
function bendingEnergy(side: number): BandMatrix {
  const energy = new BandMatrix(side * side, 3 * side + 4);
  const weight = (side - 3) ** 2;
  for (let i = 0; i < side * side; i++) {
    const [right, above] = [side - 1 - (i % side), side - 1 - Math.floor(i / side)];
    if (right > 1) {
      energy.addSquare([i, i + 1, i + 2], [1, -2, 1], weight);
    }
    if (above > 1) {
      energy.addSquare([i, i + side, i + 2 * side], [1, -2, 1], weight);
    }
    if (right && above) {
      energy.addSquare([i, i + 1, i + side, i + side + 1], [1, -1, -1, 1], 2 * weight);
    }
  }
  return energy;
}

/**
 * Minimises the sum of squared residuals plus `smoothing` times the bending energy, over all finite
 * points. `auto` is by generalised cross-validation. Points that span no area have no fit.
 */
export function* fitSurface(
  coordinates: readonly Numbers[],
  smoothing: number | 'auto'
): Task<SurfaceFit | undefined> {
  const extents = yield* extentsOf(coordinates);
  const side = coordinates[0].length > 2000 ? 35 : 23;
  const bending = bendingEnergy(side);
  const patch = new BasisFunctions(side);
  const outline = new ConvexHull();
  const gram = new BandMatrix(bending.size, bending.width);
  const moments = new Float64Array(gram.size);
  const sums = new Float64Array(2);
  const add = (x: number, y: number, z: number, weight: number) => {
    patch.moveTo(x, y);
    gram.addSquare(patch.indices, patch.values, weight);
    for (let k = 0; k < 16; k++) {
      moments[patch.indices[k]] += weight * z * patch.values[k];
    }
  };
  const bins = new Float64Array(coordinates[0].length > BINS ** 2 ? 4 * BINS ** 2 : 0);
  const binOf = (at: number) => Math.min(BINS - 1, Math.floor(at * BINS));
  yield* eachPoint(coordinates, extents, (_, x, y, z) => {
    if (bins.length) {
      const at = 4 * (binOf(y) * BINS + binOf(x));
      bins[at] += x;
      bins[at + 1] += y;
      bins[at + 2] += z;
      bins[at + 3]++;
    } else {
      add(x, y, z, 1);
    }
    outline.add(x, y);
    sums[0]++;
    sums[1] += z * z;
  });
  for (let at = 0; at < bins.length; at += 4) {
    const weight = bins[at + 3];
    if (weight) {
      add(bins[at] / weight, bins[at + 1] / weight, bins[at + 2] / weight, weight);
    }
    if (at % BINS ** 2 === 0) {
      yield;
    }
  }
  const [count, squares] = sums;
  const hull = outline.corners();
  if (hull.length < 6) {
    return undefined;
  }

  const solve = (weight: number) => {
    const system = new BandMatrix(gram.size, gram.width);
    const used = clamp(weight, LEAST_SMOOTHING, MOST_SMOOTHING * Math.min(count, 100));
    for (let i = 0; i < system.entries.length; i++) {
      system.entries[i] = gram.entries[i] + used * bending.entries[i];
    }
    system.factor();
    return { system, c: system.solve(moments) };
  };
  let best = { power: 2, score: Infinity };
  function* search(powers: readonly number[]): Task<void> {
    for (const power of powers) {
      const { system, c } = solve(10 ** power);
      yield;
      const explained = 2 * c.reduce((sum, value, i) => sum + value * moments[i], 0);
      const residual = Math.max(0, squares - explained + gram.dot((i, j) => c[i] * c[j]));
      const freedom = count - GCV_GAMMA * gram.dot(system.inverse());
      const score = freedom > 0 ? residual / freedom ** 2 : Infinity;
      best = score < best.score ? { power, score } : best;
      yield;
    }
  }
  if (smoothing === 'auto') {
    yield* search([2, 1, 0, -1, -2, -3, -4, -5, -6, -7]);
    yield* search([best.power + 0.5, best.power - 0.5]);
  }
  const weight = smoothing === 'auto' ? Number((10 ** best.power).toPrecision(1)) : smoothing;
  const { c: coefficients } = solve(weight);
  const frame = Float64Array.of(...extents.flatMap(extent => fit(extent, 'linear')), weight);
  return coefficients.every(Number.isFinite) ? { frame, coefficients, hull } : undefined;
}
