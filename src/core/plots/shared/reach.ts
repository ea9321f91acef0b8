import { union } from '../../data/range';
import type { Reach } from '../../data/snapshot';
import type { Drawing } from './drawing';

/** The same drawing, asking for axes and colour limits that hold `reach` too. */
export function widened(drawing: Drawing, reach: Reach): Drawing {
  const { x, y, color, solid } = drawing;
  return {
    ...drawing,
    x: union([x, reach.x]),
    y: union([y, reach.y]),
    color: color && { ...color, extent: union([color.extent, reach.color]) },
    solid: solid && {
      ...solid,
      z: union([solid.z, reach.z]),
      *plan() {
        return widened(yield* solid.plan(), reach);
      }
    }
  };
}
