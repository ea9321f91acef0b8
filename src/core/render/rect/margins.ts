import type { Box } from '../../draw/box';
import { isHorizontal } from '../../figure/document';
import type { AxisRect } from '../../figure/layout';
import type { PlacedAxis } from '../scene';
import { equalize, tiedAxes } from './aspect';
import { placeAxes, widestLabel } from './axes';
import { layOutColorBar, type ColorBar } from './color-bar';
import type { Ranges, ViewState } from './entry';

/** Around the contents of a cell. */
export const PADDING = 8;
const MIN_SIZE = 24;

/** Ticks depend on the size, and the size on the ticks' labels, so margins grow until all fit. */
export function fitAxes(
  rect: AxisRect,
  ranges: Ranges,
  bars: readonly ColorBar[],
  room: Box,
  aspect: number | undefined,
  { theme, within = room }: ViewState
): { box: Box; axes: PlacedAxis[]; bottom: number } {
  const margin = {
    left: Math.max(0, within.x - room.x),
    right: Math.max(0, room.x + room.width - within.x - within.width),
    top: Math.max(0, within.y - room.y),
    bottom: Math.max(0, room.y + room.height - within.y - within.height)
  };
  for (let pass = 0; ; pass++) {
    let width = Math.max(MIN_SIZE, room.width - margin.left - margin.right);
    let height = Math.max(MIN_SIZE, room.height - margin.top - margin.bottom);
    const [fullWidth, fullHeight] = [width, height];
    if (aspect) {
      width = Math.round(Math.min(fullWidth, fullHeight * aspect));
      height = Math.round(Math.min(fullHeight, fullWidth / aspect));
    }
    const box = {
      x: Math.round(room.x + margin.left + (fullWidth - width) / 2),
      y: Math.round(room.y + margin.top + (fullHeight - height) / 2),
      width,
      height
    };
    const shown = equalize(rect, ranges, box);
    const { placed, margin: needed } = placeAxes(rect, shown, box);
    for (const bar of bars) {
      needed.right += layOutColorBar(bar, box, theme).width;
    }
    // Half of a label at either end of a horizontal axis sticks out, partly into the padding.
    const overhang = widestLabel(placed.filter(isHorizontal).flatMap(axis => axis.ticks)) / 2;
    needed.left = Math.max(needed.left, Math.ceil(overhang) - PADDING);
    needed.right = Math.max(needed.right, Math.ceil(overhang) - PADDING, 14);
    const sides = (['left', 'right', 'top', 'bottom'] as const).filter(
      side => needed[side] > margin[side]
    );
    if (!sides.length || pass === 4) {
      const tied = tiedAxes(rect).map(({ id }) => id);
      const axes = placed.map(axis => ({ ...axis, tied: tied.includes(axis.id) }));
      return { box, axes, bottom: box.y + height + margin.bottom };
    }
    // The first pass has no margins yet, so its ticks are not those that will show.
    for (const side of sides) {
      margin[side] = pass ? needed[side] : Math.max(margin[side], Math.min(needed[side], 35));
    }
  }
}
