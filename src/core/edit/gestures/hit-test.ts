import { contains, type Box } from '../../draw/box';
import type { AnchorName } from '../../figure/items';
import { panelAt } from '../../render/items/frame';
import type { Scene } from '../../render/scene';
import type { PlacedItem, Point } from '../../render/scene/items';

/** How many pixels away still counts as pointing at something. */
export const REACH = 6;

/** The nearest line within reach, or else the topmost filled shape that the point is in. */
export function hitTest(scene: Scene, at: Point, reach = REACH): PlacedItem | undefined {
  const candidates = (scene.items ?? []).filter(({ clip }) => showsAt(scene, clip, at)).reverse();
  return (
    nearest(candidates, ({ outline }) => distanceToPath(outline, at.x, at.y), reach) ??
    candidates.find(({ inside }) => encloses(inside, at))
  );
}

/** The nearest position or anchor to hang from, apart from those of the item `except`. */
export function anchorNear(
  scene: Scene,
  at: Point,
  except?: string
): (AnchorName & Point) | undefined {
  const all = (scene.items ?? []).flatMap(({ item, positions, anchors, clip }) =>
    Object.entries({ ...positions, ...anchors })
      .filter(([, { x, y }]) => item.id !== except && showsAt(scene, clip, { x, y }))
      .map(([anchor, point]) => ({ item: item.id, anchor, ...point }))
  );
  return nearest(all.reverse(), ({ x, y }) => Math.hypot(x - at.x, y - at.y), REACH);
}

/** An inset covers what is clipped to its host. */
function showsAt(scene: Scene, clip: Box, at: Point): boolean {
  const owner = scene.panels.find(({ box }) => box === clip);
  const covered = owner && (panelAt(scene, at)?.level ?? 0) > (owner.level ?? 0);
  return contains(clip, at.x, at.y) && !covered;
}

/** The first wins a tie. */
export function nearest<T>(all: T[], gapOf: (one: T) => number, reach: number): T | undefined {
  const near = all.map(one => ({ one, gap: gapOf(one) })).filter(({ gap }) => gap <= reach);
  return near.sort((a, b) => a.gap - b.gap)[0]?.one;
}

export function distanceToPath(points: readonly number[], x: number, y: number): number {
  let least = Infinity;
  for (let i = 2; i < points.length; i += 2) {
    const [dx, dy] = [points[i] - points[i - 2], points[i + 1] - points[i - 1]];
    const [px, py] = [x - points[i - 2], y - points[i - 1]];
    const t = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
    const gap = Math.hypot(px - t * dx, py - t * dy);
    // A lifted pen gives NaN, which loses the comparison.
    least = gap < least ? gap : least;
  }
  return least;
}

function encloses(polygon: readonly number[], { x, y }: Point): boolean {
  let inside = false;
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    const [ax, ay, bx, by] = [polygon[i], polygon[i + 1], polygon[j], polygon[j + 1]];
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) {
      inside = !inside;
    }
  }
  return inside;
}
