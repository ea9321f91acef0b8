import type { Box } from '../../draw/box';
import type { Side } from '../../figure/axis';
import type { AxisRect } from '../../figure/layout';
import type { PlacedCell } from '../scene';

export const SIDES: readonly Side[] = ['left', 'right', 'top', 'bottom'];

/** A smaller plot area has other ticks, whose labels can need a wider margin again. */
const MAX_ROUNDS = 4;

export type PlacedRect = PlacedCell & { cell: AxisRect };

export function edgeOf({ x, y, width, height }: Box, side: Side): number {
  return { left: x, right: x + width, top: y, bottom: y + height }[side];
}

/** Without a group of its own, a side goes with those whose cells end on the same line. */
function groupOf({ cell, box, align }: PlacedRect, side: Side): string {
  const name = cell.marginGroups?.[side];
  return name ? `${side} group ${name}` : align ? `${side} at ${edgeOf(box, side)}` : '';
}

/**
 * The box that each plot area must stay within, so that all in a group have the widest margin among
 * them. `areaOf` gives the plot area that an axis rect would take.
 */
export function alignMargins(
  rects: readonly PlacedRect[],
  areaOf: (rect: PlacedRect, within?: Box) => Box
): Map<PlacedRect, Box> {
  const flat = rects.filter(({ cell }) => !cell.space);
  const groups = flat.flatMap(rect => SIDES.map(side => groupOf(rect, side)));
  const shared = groups.filter((group, i) => group && groups.indexOf(group) < i);
  const margins = new Map(shared.map(group => [group, 0]));
  const members = flat.filter(rect => SIDES.some(side => margins.has(groupOf(rect, side))));
  const within = (rect: PlacedRect): Box => {
    const [left, right, top, bottom] = SIDES.map(side => margins.get(groupOf(rect, side)) ?? 0);
    const { x, y, width, height } = rect.box;
    return { x: x + left, y: y + top, width: width - left - right, height: height - top - bottom };
  };
  for (let round = 0, grown = true; grown && round < MAX_ROUNDS; round++) {
    grown = false;
    for (const [rect, area] of members.map(one => [one, areaOf(one, within(one))] as const)) {
      for (const side of SIDES) {
        const inwards = side === 'left' || side === 'top' ? 1 : -1;
        const margin = inwards * (edgeOf(area, side) - edgeOf(rect.box, side));
        if (margin > (margins.get(groupOf(rect, side)) ?? Infinity)) {
          margins.set(groupOf(rect, side), margin);
          grown = true;
        }
      }
    }
  }
  return new Map(members.map(rect => [rect, within(rect)]));
}
