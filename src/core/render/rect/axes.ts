import {
  extentOf,
  fit,
  isDrawable,
  union,
  type Extent,
  type Range,
  type ScaleKind
} from '../../data/range';
import type { Box, Size } from '../../draw/box';
import { Scale } from '../../draw/scale';
import { FONT_SIZE, LINE_HEIGHT, SMALL_FONT_SIZE, textWidth, truncate } from '../../draw/text';
import { tickSetFor, ticksFor } from '../../draw/ticks';
import type { Tick } from '../../draw/ticks/type';
import type { Limits, Side } from '../../figure/axis';
import { isHorizontal } from '../../figure/document';
import type { AxisRect } from '../../figure/layout';
import type { Label, Panel, PlacedAxis } from '../scene';
import type { Ranges } from './entry';

/** Pixels from an axis to its tick labels. */
export const TICK_GAP = 7;
export const TICK_LENGTH = 4;
export const SUB_TICK_LENGTH = 2;
const TITLE_DEPTH = LINE_HEIGHT + 3;
/** A longer text label would leave no room for the plot. */
const WIDEST_TEXT = 120;

const VERTICAL = { spacing: 30, room: () => LINE_HEIGHT + 3 };
const HORIZONTAL = { spacing: 50, room: (label: string) => textWidth(label, SMALL_FONT_SIZE) + 12 };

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
  if (isDrawable(wanted, kind)) {
    return wanted;
  }
  // All the data lies beyond the one given end.
  const around = fit(extentOf([low ?? high ?? NaN]), kind);
  const kept = [low ?? around[0], high ?? around[1]] as const;
  return isDrawable(kept, kind) ? kept : around;
}

export function widestLabel(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, SMALL_FONT_SIZE)));
}

export function verticalTicks(scale: Scale): Tick[] {
  return ticksFor(scale, VERTICAL);
}

/** Gives axes their scales and ticks for a size, and stacks those that share a side. */
export function placeAxes(
  rect: AxisRect,
  ranges: Ranges,
  size: Size
): { placed: PlacedAxis[]; margin: Record<Side, number> } {
  const { axes } = rect;
  const margin = { left: 0, right: 0, top: 0, bottom: 0 };
  const placed = axes.map((axis): PlacedAxis => {
    const { id, side, wheel, reversed, ticker } = axis;
    const horizontal = isHorizontal(axis);
    const length = horizontal ? size.width : size.height;
    const scale = new Scale(ranges.get(id)!, axis.scale, length, horizontal === reversed);
    const texts = ticker.labels?.map(({ value, text }) => ({
      value,
      text: truncate(text, WIDEST_TEXT, SMALL_FONT_SIZE)
    }));
    const tickSet = tickSetFor(
      scale,
      { ...ticker, labels: texts },
      horizontal ? HORIZONTAL : VERTICAL
    );
    // A least width keeps the plot from shifting each time a label gains a digit.
    const labels = horizontal ? LINE_HEIGHT : Math.max(28, Math.ceil(widestLabel(tickSet.ticks)));
    const depth = TICK_GAP + labels + (axis.label || tickSet.note ? TITLE_DEPTH : 0);
    const offset = margin[side];
    margin[side] += depth;
    const first = axes.find(other => isHorizontal(other) === horizontal) === axis;
    const direction = horizontal ? 'X' : 'Y';
    return {
      id,
      side,
      offset,
      depth,
      scale,
      ...tickSet,
      wheel,
      drag: rect[`drag${direction}`] === false ? false : axis.drag,
      zoom: rect[`zoom${direction}`],
      zoomFactor: rect[`zoomFactor${direction}`],
      whole: ticker.kind === 'auto' && ticker.whole,
      gridLines: rect.gridLines && first
    };
  });
  return { placed, margin };
}

/** A panel's axes and, for a full box, a copy without labels on each side that has none. */
export function drawnAxes({ axes, fullBox }: Panel): PlacedAxis[] {
  const sides = fullBox ? (['left', 'right', 'top', 'bottom'] as const) : [];
  const copies = sides.flatMap(side => {
    const model = axes.find(axis => isHorizontal(axis) === isHorizontal({ side }));
    if (!model || axes.some(axis => axis.side === side)) {
      return [];
    }
    const ticks = model.ticks.map(({ value }) => ({ value, label: '' }));
    return { ...model, side, ticks, gridLines: false };
  });
  return [...axes, ...copies];
}

/** The strip beside a panel that an axis and its labels take. */
export function axisStrip({ side, offset, depth }: PlacedAxis, box: Box): Box {
  return {
    left: { ...box, x: box.x - offset - depth, width: depth },
    right: { ...box, x: box.x + box.width + offset, width: depth },
    top: { ...box, y: box.y - offset - depth, height: depth },
    bottom: { ...box, y: box.y + box.height + offset, height: depth }
  }[side];
}

export function axisTitle(text: string, axis: PlacedAxis, box: Box, color: string): Label {
  const zone = axisStrip(axis, box);
  const turned = !isHorizontal(axis);
  const outward = axis.side === 'left' || axis.side === 'top';
  const across = outward ? LINE_HEIGHT / 2 : axis.depth - LINE_HEIGHT / 2;
  // The note is never truncated, since the labels would be wrong without its factor or offset.
  const note = axis.note ? (text ? ` (${axis.note})` : axis.note) : '';
  return {
    text: (text && truncate(text, axis.scale.length - textWidth(note))) + note,
    x: zone.x + (turned ? across : zone.width / 2),
    y: zone.y + (turned ? zone.height / 2 : across),
    align: 'center',
    size: FONT_SIZE,
    color,
    turned
  };
}
