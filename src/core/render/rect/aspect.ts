import { part } from '../../data/range';
import type { Size } from '../../draw/box';
import type { Axis } from '../../figure/axis';
import { firstAxes, isHorizontal } from '../../figure/document';
import type { AxisRect } from '../../figure/layout';
import type { Ranges } from './entry';

/** The two axes that an equal aspect ties together. Both must be linear, or both logarithmic. */
export function tiedAxes({ equalAspect, axes }: AxisRect): Axis[] {
  const [x, y] = firstAxes(axes);
  return equalAspect && x && y && x.scale === y.scale ? [x, y] : [];
}

/** Widens the range of one tied axis, so that nothing in view is lost. */
export function equalize(rect: AxisRect, ranges: Ranges, size: Size): Ranges {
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
