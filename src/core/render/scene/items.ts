import type { Box } from '../../draw/box';
import type { Scale } from '../../draw/scale';
import type { Item, Unit } from '../../figure/items';

/** In pixels from the top left of the figure. */
export interface Point {
  x: number;
  y: number;
}

/** What an item's coordinates refer to. An item of a 3-D scene has no scales. */
export interface ItemFrame {
  figure: Box;
  rect?: Box;
  x?: Scale;
  y?: Scale;
  /** The ids of the axes that the scales belong to. */
  axes?: { xAxis: string; yAxis: string };
}

/** An item that is showing. */
export interface PlacedItem {
  item: Item;
  frame: ItemFrame;
  /** The handles, by name. They may lie very far outside `clip`. A tracer has `position`. */
  positions: Record<string, Point>;
  anchors: Record<string, Point>;
  /** Nothing of it shows outside this box. */
  clip: Box;
  /** Its lines, and the polygon that is filled, if any: x and y in turn, in the figure's pixels. */
  outline: number[];
  inside: number[];
}

function spanOf(frame: ItemFrame, along: 'x' | 'y', unit: Unit): [start: number, size: number] {
  const box = unit === 'figure' || unit === 'pixel' ? frame.figure : frame.rect;
  const size = along === 'x' ? box?.width : box?.height;
  return [box?.[along] ?? NaN, unit === 'pixel' ? 1 : (size ?? NaN)];
}

/** NaN if the scale cannot map the value, such as zero on a logarithmic axis. */
export function toPixel(frame: ItemFrame, along: 'x' | 'y', unit: Unit, value: number): number {
  const [start, size] = spanOf(frame, along, unit);
  const scale = frame[along];
  if (unit === 'plot') {
    return scale?.holds(value) ? start + scale.distant(value) : NaN;
  }
  return start + size * value;
}

export function fromPixel(frame: ItemFrame, along: 'x' | 'y', unit: Unit, pixel: number): number {
  const [start, size] = spanOf(frame, along, unit);
  return unit === 'plot' ? (frame[along]?.value(pixel - start) ?? NaN) : (pixel - start) / size;
}
