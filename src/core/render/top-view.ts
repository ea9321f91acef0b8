import type { Task } from '../data/task';
import type { Figure } from '../figure/document';
import { mapRects, rectsOf } from '../figure/layout';
import type { Drawing } from '../plots/shared/drawing';

export function has3d(figure: Figure): boolean {
  return rectsOf(figure.layout).some(rect => rect.space);
}

/** The figure with each 3-D scene seen from above, as level lines and points, and the reason why. */
export function* topViewOf(
  figure: Figure,
  drawings: ReadonlyMap<string, Drawing>,
  reason: string
): Task<{ figure: Figure; drawings: Map<string, Drawing> }> {
  const plans = new Map(drawings);
  let said = false;
  for (const { id, hidden } of figure.plots) {
    const { solid, notes } = drawings.get(id)!;
    if (solid) {
      plans.set(id, {
        ...(yield* solid.plan()),
        notes: said || hidden ? notes : [reason, ...notes]
      });
      said ||= !hidden;
    }
  }
  const layout = mapRects(figure.layout, rect => ({ ...rect, space: undefined }));
  return { figure: { ...figure, layout }, drawings: plans };
}
