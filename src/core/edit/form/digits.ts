import type { Figure } from '../../figure/document';
import { positionsOf, unitsOf } from '../../figure/items';
import type { Scene } from '../../render/scene';
import { toPixel } from '../../render/scene/items';
import type { Slot } from './slots';

/** In pixels: far less than can be seen. */
const SLACK = 0.05;
/** A number with more digits than this came from the mouse, and not from the keyboard. */
const TYPED_DIGITS = 12;

/** What a field shows. An item's coordinate from the mouse has only the digits that place it. */
export function shownValue(figure: Figure, { path, value }: Slot, scene?: Scene): unknown {
  const along = path.at(-1);
  const item = path[0] === 'items' ? figure.items?.[path[1] as number] : undefined;
  const frame = item && scene?.items?.find(placed => placed.item.id === item.id)?.frame;
  if (!frame || typeof value !== 'number' || (along !== 'x' && along !== 'y')) {
    return value;
  }
  const position = positionsOf(item).find(([name]) => name === path[2])?.[1] ?? {};
  const unit = position.from ? 'pixel' : unitsOf(position)[along === 'x' ? 0 : 1];
  const pixelOf = (one: number) => toPixel(frame, along, unit, one);
  const rounded = Array.from({ length: TYPED_DIGITS }, (_, i) => Number(value.toPrecision(i + 1)));
  return rounded.includes(value)
    ? value
    : (rounded.find(one => Math.abs(pixelOf(one) - pixelOf(value)) <= SLACK) ?? value);
}
