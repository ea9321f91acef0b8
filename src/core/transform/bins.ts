import { multiple, niceStep } from '../data/decimal';
import type { Numbers, Summary } from '../data/numbers';
import { clamp, fit, isDrawable, valueAt, type Range } from '../data/range';
import type { Task } from '../data/task';

export const MAX_BINS = 10_000;

/**
 * Rising bin edges. A count gives equal bins from the least to the greatest value, as in NumPy.
 * `auto` gives round edges, and whole numbers never straddle one.
 */
export function binEdges(
  { extent, count }: Summary,
  bins: number | 'auto',
  whole: boolean
): number[] {
  const { min, max } = extent;
  const varies = isDrawable([min, max], 'linear');
  const range = fit(extent, 'linear');
  if (bins !== 'auto') {
    return equalEdges(range, clamp(Math.round(bins) || 1, 1, MAX_BINS));
  }
  // Rice's rule, doubled because rounding the step up takes about half of the bins away.
  const wanted = clamp(Math.ceil(4 * Math.cbrt(count)), 2, 200);
  const exact = whole && Math.max(-min, max) < 1e12;
  if (!exact && !varies) {
    return [...range];
  }
  const size = ((max / 2 - min / 2) / wanted) * 2;
  const step = niceStep(exact ? (max - min <= 50 ? 1 : Math.max(size, 1)) : Math.min(size, 1e308));
  const edge = (k: number) => multiple(step, k) - (exact ? 0.5 : 0);
  let k = Math.floor(min / multiple(step, 1)) + 1;
  while (edge(k) > min) {
    k--;
  }
  const edges = [edge(k)];
  do {
    edges.push(edge(++k));
  } while (edge(k) < max);
  return edges.every(Number.isFinite) ? edges : equalEdges(range, wanted);
}

function equalEdges(range: Range, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, i) => valueAt(range, 'linear', i / count));
}

/** A bin holds its left edge, and the last one its right edge too. Other values are not counted. */
export function* countBins(numbers: Numbers, edges: readonly number[]): Task<Float64Array> {
  const counts = new Float64Array(edges.length - 1);
  const bounds = Float64Array.from(edges);
  yield* numbers.scan(run => countRun(counts, bounds, run));
  return counts;
}

function countRun(counts: Float64Array, bounds: Float64Array, run: Float64Array): void {
  const last = counts.length - 1;
  const low = bounds[0];
  const high = bounds[last + 1];
  // In halves, since the width of the range can overflow.
  const scale = counts.length / (high / 2 - low / 2);
  const tiny = !Number.isFinite(scale);
  for (let i = 0; i < run.length; i++) {
    const value = run[i];
    if (value >= low && value <= high) {
      const guess = tiny
        ? ((value - low) / (high - low)) * last
        : (value * 0.5 - low * 0.5) * scale;
      let bin = guess | 0;
      if (bin > last) bin = last;
      // Rounding can put a value on the wrong side of an edge.
      while (value < bounds[bin]) bin--;
      while (bin < last && value >= bounds[bin + 1]) bin++;
      counts[bin]++;
    }
  }
}
