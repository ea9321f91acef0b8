import { summarize, type Numbers } from './numbers';
import { fit, fractionIn, type Extent } from './range';
import { CHUNK, type Task } from './task';

export function* extentsOf(coordinates: readonly Numbers[]): Task<Extent[]> {
  const extents = [];
  for (const numbers of coordinates) {
    extents.push((yield* summarize(numbers)).extent);
  }
  return extents;
}

/** Visits every point. A finite one comes with its coordinates scaled to the unit cube. */
export function* eachPoint(
  [xs, ys, zs]: readonly Numbers[],
  extents: readonly Extent[],
  visit: (index: number, x: number, y: number, z: number) => void,
  skip?: (index: number) => void
): Task<void> {
  const [fx, fy, fz] = extents.map(extent => fractionIn(fit(extent, 'linear'), 'linear'));
  const step = (from: number, to: number) => {
    for (let i = from; i < to; i++) {
      const x = fx(xs.at(i));
      const y = fy(ys.at(i));
      const z = fz(zs.at(i));
      if (Number.isFinite(x + y + z)) {
        visit(i, x, y, z);
      } else {
        skip?.(i);
      }
    }
  };
  for (let from = 0; from < xs.length; from += CHUNK / 4) {
    step(from, Math.min(xs.length, from + CHUNK / 4));
    yield;
  }
}
