import { hasCoordinates, type Snapshot } from '../../data/snapshot';
import { DEFAULT_SAMPLES, domainOf, type Domain } from '../../inspect/evaluation';
import type { Display } from '../../plots/shared/display';
import { newest, type Component } from './component';

/** How densely these display settings sample f(x), and f(x, y). */
export function samplingOf(curve: Display, surface = curve): Domain {
  return {
    samples: curve.samples === 'auto' ? DEFAULT_SAMPLES.samples : curve.samples,
    side: surface.samples === 'auto' ? DEFAULT_SAMPLES.side : surface.samples
  };
}

/** Where a function is sampled: on what was `asked` for, or else as its snapshot shows. */
export function sampledOn(component: Component, asked?: Domain): Domain | undefined {
  const snapshot = newest(component);
  return snapshot.role === 'function' ? (asked ?? domainOf(snapshot)) : undefined;
}

/** Places a matrix on the axes. Any other value stays as it is. */
export function withExtent(snapshot: Snapshot, { x, y }: Domain): Snapshot {
  if (!(x || y) || hasCoordinates(snapshot) || snapshot.sparse || snapshot.shape.length < 2) {
    return snapshot;
  }
  const [rows, columns] = snapshot.shape.slice(-2).map(count => Math.max(1, count - 1));
  const extent = { x: x ?? [0, columns], y: y ?? [0, rows] } as const;
  // A map that is placed like this is a plain matrix.
  return {
    ...snapshot,
    role: undefined,
    extent,
    digest: `${snapshot.digest} ${extent.x} ${extent.y}`
  };
}
