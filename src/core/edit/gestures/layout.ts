/** Which part of a layout lies under the pointer. */
import { clamp } from '../../data/range';
import { contains, type Box } from '../../draw/box';
import type { Side } from '../../figure/axis';
import { isHorizontal } from '../../figure/document';
import { edgeOf, SIDES } from '../../render/layout/align';
import type { Panel, Scene, ShownCell } from '../../render/scene';
import { dividersOf, type Divider } from '../grid-edits';

const REACH = 4;
const CORNER = 9;
const LEAST_INSET = 24;
/** The part of a cell, at each side, where a drop makes a new cell. */
const EDGE = 0.2;

/** The innermost cell that is seen there. Between cells it is their grid. */
export function cellUnder({ cells }: Scene, x: number, y: number): ShownCell | undefined {
  return cells.findLast(({ box }) => contains(box, x, y));
}

/** The panels that no inset covers there. */
export function uncoveredPanels({ panels }: Pick<Scene, 'panels'>, x: number, y: number): Panel[] {
  const top = panels.find(({ box }) => contains(box, x, y))?.level ?? 0;
  return panels.filter(({ level = 0 }) => level >= top);
}

function gapTo(box: Box, side: Side, x: number, y: number): number {
  return Math.abs((isHorizontal({ side }) ? y : x) - edgeOf(box, side));
}

export function edgeUnder(box: Box, x: number, y: number): Side | undefined {
  const depth = (side: Side) =>
    gapTo(box, side, x, y) / (isHorizontal({ side }) ? box.height : box.width);
  return SIDES.filter(side => depth(side) < EDGE).sort((a, b) => depth(a) - depth(b))[0];
}

export function dividerUnder(scene: Scene, x: number, y: number): Divider | undefined {
  const { level } = cellUnder(scene, x, y) ?? {};
  return scene.cells
    .filter(cell => cell.level === level && contains(cell.box, x, y))
    .flatMap(dividersOf)
    .find(({ direction, at }) => Math.abs((direction === 'row' ? y : x) - at) <= REACH);
}

type ShownInset = ShownCell & { host: Box };

/** An inset held by the sides that resize it, or by none to move it. */
export interface InsetHandle {
  inset: ShownInset;
  sides: Side[];
}

export function insetUnder({ cells }: Scene, x: number, y: number): ShownInset | undefined {
  return cells.findLast(
    (cell): cell is ShownInset => !!cell.host && contains(grown(cell.box, REACH), x, y)
  );
}

/** Its border resizes an inset. All else but its plot areas moves it. */
export function insetHandleUnder(scene: Scene, x: number, y: number): InsetHandle | undefined {
  const inset = insetUnder(scene, x, y);
  if (!inset) {
    return undefined;
  }
  const near = (reach: number) => SIDES.filter(side => gapTo(inset.box, side, x, y) <= reach);
  const sides = near(CORNER).length === 2 ? near(CORNER) : near(REACH - 1);
  const area = cellUnder(scene, x, y);
  const plotting = area?.level === inset.level && area.area && contains(area.area, x, y);
  return sides.length || !plotting ? { inset, sides } : undefined;
}

/** Where a drag takes the inset. It stays inside its host. */
export function draggedBox(
  { inset: { box, host }, sides }: InsetHandle,
  dx: number,
  dy: number
): Box {
  const along = (low: Side, high: Side, by: number) => {
    const [from, to, min, max] = [box, host].flatMap(one => [edgeOf(one, low), edgeOf(one, high)]);
    if (!sides.length) {
      return [clamp(from + by, min, max - (to - from)), to - from];
    }
    const least = Math.min(LEAST_INSET, to - from);
    const start = sides.includes(low) ? clamp(from + by, min, to - least) : from;
    return [start, (sides.includes(high) ? clamp(to + by, start + least, max) : to) - start];
  };
  const [[x, width], [y, height]] = [along('left', 'right', dx), along('top', 'bottom', dy)];
  return { x, y, width, height };
}

function grown({ x, y, width, height }: Box, by: number): Box {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}
