import {
  extentOf,
  fit,
  isValid,
  union,
  type Extent,
  type Range,
  type ScaleKind
} from '../math/range';
import { Scale } from '../math/scale';
import { ticksFor, type Tick } from '../math/ticks';
import { isHorizontal, type Axis, type Limits, type Side } from './document';
import type { Box, Label, PlacedAxis } from './scene';
import { FONT_SIZE, LINE_HEIGHT, SMALL_FONT_SIZE, textWidth, truncate } from './text';

/** Pixels from an axis to its tick labels. */
export const TICK_GAP = 7;
const TITLE_DEPTH = LINE_HEIGHT + 3;

/** The range that the limits ask for. An end that the scale cannot show follows the data. */
export function resolveRange(
  limits: Limits,
  extents: readonly Extent[],
  kind: ScaleKind,
  padding: number
): Range {
  const auto = fit(union(extents), kind, padding);
  const [low, high] = limits.map(end =>
    end !== null && Number.isFinite(end) && (kind === 'linear' || end > 0) ? end : undefined
  );
  if (low !== undefined && high !== undefined) {
    return fit(extentOf([low, high]), kind);
  }
  const wanted = [low ?? auto[0], high ?? auto[1]] as const;
  if (isValid(wanted, kind)) {
    return wanted;
  }
  // All the data lies beyond the one given end.
  const around = fit(extentOf([low ?? high ?? NaN]), kind);
  const kept = [low ?? around[0], high ?? around[1]] as const;
  return isValid(kept, kind) ? kept : around;
}

export function widestLabel(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, SMALL_FONT_SIZE)));
}

export function verticalTicks(scale: Scale, whole: boolean): Tick[] {
  return ticksFor(scale, { spacing: 30, room: () => LINE_HEIGHT + 3, whole });
}

/** Gives axes their scales and ticks for a size, and stacks those that share a side. */
export function placeAxes(
  axes: readonly Axis[],
  ranges: ReadonlyMap<string, Range>,
  size: { width: number; height: number },
  gridLines: boolean
): { placed: PlacedAxis[]; margin: Record<Side, number> } {
  const margin = { left: 0, right: 0, top: 0, bottom: 0 };
  const placed = axes.map(axis => {
    const { id, side, wheel, reversed, ticker } = axis;
    const horizontal = isHorizontal(axis);
    const length = horizontal ? size.width : size.height;
    const scale = new Scale(ranges.get(id)!, axis.scale, length, horizontal === reversed);
    const room = (label: string) => textWidth(label, SMALL_FONT_SIZE) + 12;
    const ticks = horizontal
      ? ticksFor(scale, { spacing: 50, room, whole: ticker.whole })
      : verticalTicks(scale, !!ticker.whole);
    // A least width keeps the plot from shifting each time a label gains a digit.
    const labels = horizontal ? LINE_HEIGHT : Math.max(28, Math.ceil(widestLabel(ticks)));
    const depth = TICK_GAP + labels + (axis.label ? TITLE_DEPTH : 0);
    const offset = margin[side];
    margin[side] += depth;
    const first = axes.find(other => isHorizontal(other) === horizontal) === axis;
    const { whole } = ticker;
    return { id, side, offset, depth, scale, ticks, wheel, whole, gridLines: gridLines && first };
  });
  return { placed, margin };
}

/** The strip beside a panel that an axis and its labels take. */
export function zoneOf({ side, offset, depth }: PlacedAxis, box: Box): Box {
  return {
    left: { ...box, x: box.x - offset - depth, width: depth },
    right: { ...box, x: box.x + box.width + offset, width: depth },
    top: { ...box, y: box.y - offset - depth, height: depth },
    bottom: { ...box, y: box.y + box.height + offset, height: depth }
  }[side];
}

export function axisTitle(text: string, axis: PlacedAxis, box: Box, color: string): Label {
  const zone = zoneOf(axis, box);
  const turned = !isHorizontal(axis);
  const outward = axis.side === 'left' || axis.side === 'top';
  const across = outward ? LINE_HEIGHT / 2 : axis.depth - LINE_HEIGHT / 2;
  return {
    text: truncate(text, axis.scale.length),
    x: zone.x + (turned ? across : zone.width / 2),
    y: zone.y + (turned ? zone.height / 2 : across),
    align: 'center',
    size: FONT_SIZE,
    color,
    turned
  };
}
