import type { Numbers } from '../../data/numbers';
import type { Extent } from '../../data/range';

/**
 * The indices of points that draw the same line at `columns` across, on a linear or a logarithmic
 * axis: the first, least, greatest and last of each run that stays within one column. It gives up
 * beyond `most` points, as it does for a curve that goes back and forth many times.
 */
export function decimatePath(
  xs: Numbers,
  ys: Numbers,
  { min, max, positive }: Extent,
  columns: number,
  most: number
): number[] | undefined {
  const reach = (max / 2 - min / 2) / (columns / 2);
  const factor = max > 0 ? Math.exp((Math.log(max) - Math.log(positive)) / columns) : 1;
  const kept: number[] = [];
  const isGap = (i: number) => !Number.isFinite(xs.at(i)) || !Number.isFinite(ys.at(i));
  for (let first = 0, next = 1; first < xs.length; first = next++) {
    let low = first;
    let high = first;
    if (isGap(first)) {
      while (next < xs.length && isGap(next)) {
        next++;
      }
    } else {
      const start = xs.at(first);
      const left = Math.max(start - reach, start > 0 ? start / factor : -Infinity);
      const right = Math.min(start + reach, start > 0 ? start * factor : 0);
      let least = ys.at(first);
      let greatest = least;
      for (; next < xs.length; next++) {
        const x = xs.at(next);
        const y = ys.at(next);
        if (!(x >= left && x <= right && Number.isFinite(y))) {
          break;
        }
        if (y < least) {
          least = y;
          low = next;
        } else if (y > greatest) {
          greatest = y;
          high = next;
        }
      }
    }
    kept.push(...new Set([first, Math.min(low, high), Math.max(low, high), next - 1]));
    if (kept.length > most) {
      return undefined;
    }
  }
  return kept;
}
