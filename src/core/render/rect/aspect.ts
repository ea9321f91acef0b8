import { part, type Range } from '../../data/range';
import type { Axis } from '../../figure/axis';
import { isHorizontal } from '../../figure/document';
import type { AxisRect } from '../../figure/layout';

/** The two axes that an equal aspect ties together. Both must be linear, or both logarithmic. */
export function tiedAxes({ equalAspect, axes }: AxisRect): Axis[] {
  const [x, y] = [axes.find(isHorizontal), axes.find(axis => !isHorizontal(axis))];
  return equalAspect && x && y && x.scale === y.scale ? [x, y] : [];
}

/** Widens the range of one tied axis, so that nothing in view is lost. */
export function equalize(
  rect: AxisRect,
  ranges: ReadonlyMap<string, Range>,
  size: { width: number; height: number }
): ReadonlyMap<string, Range> {
  const tied = tiedAxes(rect);
  const units = tied.map(axis => {
    const [low, high] = ranges
      .get(axis.id)!
      .map(end => (axis.scale === 'log' ? Math.log(end) : end));
    return (high / 2 - low / 2) / (isHorizontal(axis) ? size.width : size.height);
  });
  const widened = tied.map(({ id, scale }, i) => {
    const extra = (Math.max(...units) / units[i] - 1) / 2;
    return [id, part(ranges.get(id)!, scale, -extra, 1 + extra)] as const;
  });
  return new Map([...ranges, ...widened]);
}
