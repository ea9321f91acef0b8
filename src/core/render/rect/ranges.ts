/** Finds the range of each axis. */
import { extentOf, makeValid, mirror, type Extent, type Range } from '../../data/range';
import type { Axis } from '../../figure/axis';
import { axesOf, isHorizontal, isOn, type Figure, type Plot } from '../../figure/document';
import type { AxisRect } from '../../figure/layout';
import { plotType } from '../../plots';
import { resolveRange } from './axes';
import type { Entry, Ranges } from './entry';

/** The data of one plot along one axis. */
interface AxisData extends Entry {
  direction: 'x' | 'y';
}

function dataOn(axis: Axis, entries: readonly Entry[]): AxisData[] {
  return entries
    .filter(({ plot }) => !plot.hidden && isOn(plot, axis.id))
    .map(entry => ({ ...entry, direction: isHorizontal(axis) ? 'x' : 'y' }));
}

/** The extent of the values below zero, with their signs turned. */
function negativeExtent({ drawing, direction }: AxisData): Extent {
  const { min, max } = drawing[direction];
  if (!(min < 0)) {
    return extentOf();
  }
  return extentOf([-min, -(max < 0 ? max : (drawing.signs?.[direction]?.().negative ?? min))]);
}

function isNegative({ range, sign = 'auto' }: Axis, extents: readonly Extent[]): boolean {
  const [low, high] = range;
  if (low !== null && high !== null) {
    return makeValid([low, high], 'log')[1] < 0;
  }
  if ((high ?? 0) < 0 || (low ?? 0) > 0) {
    return (high ?? 0) < 0;
  }
  return sign === 'auto'
    ? extents.some(({ min }) => min < 0) && !extents.some(({ max }) => max > 0)
    : sign === 'negative';
}

function rangeFor(axis: Axis, all: readonly AxisData[]): Range {
  const { range, scale, padding } = axis;
  const chosen = all.filter(({ plot }) => plot.id === axis.fit);
  const uses = chosen.length ? chosen : all;
  const extents = uses.map(({ drawing, direction }) => drawing[direction]);
  if (scale === 'log' && isNegative(axis, extents)) {
    const [high, low] = range.map(end => (end === null ? null : -end));
    return mirror(resolveRange([low, high], uses.map(negativeExtent), scale, padding));
  }
  return resolveRange(range, extents, scale, padding);
}

function isForcedLinear(axis: Axis, entries: readonly Entry[]): boolean {
  return axis.scale === 'log' && dataOn(axis, entries).some(({ plot }) => needsLinear(plot, axis));
}

/** A figure file may ask for a logarithmic axis under a plot that would be wrong on one. */
export function withTrueScales(rect: AxisRect, shown: readonly Entry[]): AxisRect {
  const axes = rect.axes.map((axis): Axis => {
    return isForcedLinear(axis, shown) ? { ...axis, scale: 'linear' } : axis;
  });
  return { ...rect, axes };
}

export function rangesOf(rect: AxisRect, shown: readonly Entry[], settled: Ranges): Ranges {
  return new Map(
    rect.axes.map(axis => [axis.id, settled.get(axis.id) ?? rangeFor(axis, dataOn(axis, shown))])
  );
}

/** The axes that share a range with one, itself included. */
export function linkedTo(axis: Axis, all: readonly Axis[]): Axis[] {
  const { link, scale } = axis;
  return link ? all.filter(other => other.link === link && other.scale === scale) : [axis];
}

/** The zoom, and one range for each group of linked axes. The first limit that is given holds. */
export function withLinks(figure: Figure, entries: readonly Entry[], zoom: Ranges): Ranges {
  const linked = axesOf(figure).filter(axis => axis.link && !isForcedLinear(axis, entries));
  const ranges = new Map<string, Range>();
  for (const axis of linked) {
    if (!ranges.has(axis.id)) {
      const group = linkedTo(axis, linked);
      const end = (i: number) => group.find(({ range }) => range[i] !== null)?.range[i] ?? null;
      const uses = group.flatMap(each => dataOn(each, entries));
      const range =
        group.map(({ id }) => zoom.get(id)).find(Boolean) ??
        rangeFor({ ...axis, range: [end(0), end(1)] }, uses);
      group.forEach(({ id }) => ranges.set(id, range));
    }
  }
  return new Map([...zoom, ...ranges]);
}

/** Says what a visible plot's logarithmic axes leave out. */
export function logNotes({ plot, drawing }: Entry, rect: AxisRect, ranges: Ranges): string[] {
  const axes = rect.axes.filter(axis => axis.scale === 'log' && isOn(plot, axis.id));
  return axes.flatMap(axis => {
    const direction = isHorizontal(axis) ? 'x' : 'y';
    if (needsLinear(plot, axis)) {
      return `needs a linear ${direction} axis, so it has one`;
    }
    const negative = !rect.space && ranges.get(axis.id)![1] < 0;
    const { min, max } = drawing[direction];
    if (negative ? max < 0 : min > 0 || (direction === 'y' && drawing.baseline)) {
      return [];
    }
    const test = negative ? '≥ 0' : '≤ 0';
    const signs = drawing.approximate ? undefined : drawing.signs?.[direction]?.();
    if (!signs) {
      const subject = direction === 'x' ? `x ${test} is` : `values ${test} are`;
      return `${subject} left out of the logarithmic axis`;
    }
    const count = signs.zero + (negative ? signs.above : signs.below);
    const points = count === 1 ? '1 point' : `${count.toLocaleString('en-US')} points`;
    const verb = count === 1 ? 'is' : 'are';
    return count
      ? `${points} with ${direction} ${test} ${verb} left out of the logarithmic axis`
      : [];
  });
}

/** Whether the plot is drawn in even steps along the axis, as the cells of a heatmap are. */
export function needsLinear(plot: Plot, axis: Axis): boolean {
  const frame = plotType(plot.type).chart?.frame;
  return isOn(plot, axis.id) && !!frame?.[isHorizontal(axis) ? 'x' : 'y'].linear;
}
