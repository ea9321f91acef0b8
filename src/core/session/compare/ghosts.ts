import { union } from '../../data/range';
import type { Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import type { Mark } from '../../draw/marks';
import type { FigurePart } from '../../edit/compose';
import { plotType } from '../../plots';
import type { Drawing } from '../../plots/shared/drawing';

/** From the latest ghost to the earliest. */
export const GHOST_OPACITIES = [0.45, 0.3, 0.19, 0.1];

function faded(mark: Mark, opacity: number): Mark[] {
  if (mark.kind === 'dots') {
    return [{ ...mark, radius: 0.7 * mark.radius, opacity }];
  }
  return mark.kind === 'path' ? [{ ...mark, width: Math.min(mark.width, 1.3), opacity }] : [];
}

/** Draws earlier snapshots, the latest first, behind a part that is made of lines or points. */
export function withGhosts(part: FigurePart, earlier: readonly Snapshot[]): FigurePart {
  const { snapshot } = part;
  const type = plotType(part.type);
  const ghosts = earlier.filter(one => one.values.data && type.accepts(one));
  if (!type.chart?.frame.ghosts || !ghosts.length || !snapshot.values.data) {
    return part;
  }
  function* redraw(draw: (snapshot: Snapshot) => Task<Drawing>): Task<Drawing> {
    const own = yield* draw(snapshot);
    const behind: Drawing[] = [];
    for (const ghost of ghosts) {
      behind.push(yield* draw(ghost));
    }
    const all = [own, ...behind];
    return {
      ...own,
      x: union(all.map(({ x }) => x)),
      y: union(all.map(({ y }) => y)),
      marks: view => [
        ...behind
          .map((ghost, age) => ghost.marks(view).flatMap(mark => faded(mark, GHOST_OPACITIES[age])))
          .reverse()
          .flat(),
        ...own.marks(view)
      ]
    };
  }
  return { ...part, snapshot: { ...snapshot, redraw } };
}
