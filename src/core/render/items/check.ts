/** The rules for items that a schema cannot state. */
import { ScopeError } from '../../data/errors';
import { isHorizontal, type Figure } from '../../figure/document';
import {
  MAX_ITEMS,
  POINT_NAMES,
  positionsOf,
  type AnchorName,
  type Item
} from '../../figure/items';
import { rectsOf } from '../../figure/layout';
import { checkLayer } from './layers';
import { checkPicture } from './picture';

const COLOR = /^(auto|none|#[0-9a-fA-F]{3}|#[0-9a-fA-F]{6})$/;

function refuse(message: string): never {
  throw new ScopeError('syntax', message);
}

/** Throws unless ids are unique, images and colours are valid, and all anchors can be found. */
export function checkItems({ items = [], layers = [] }: Pick<Figure, 'items' | 'layers'>): void {
  if (items.length > MAX_ITEMS) {
    throw new ScopeError('limit', `A figure has at most ${MAX_ITEMS} items. Delete some first.`);
  }
  for (const names of [items.map(({ id }) => id), layers.map(({ name }) => name)]) {
    const twice = names.find((name, i) => names.indexOf(name) < i);
    if (twice !== undefined) {
      refuse(`Two items or two layers are called ${twice}. Rename one.`);
    }
  }
  items.forEach(checkItem);
  pointsInOrder(items);
}

function checkItem(item: Item): void {
  const own = item.kind === 'text' ? item : undefined;
  for (const style of [item.pen, item.fill, item.selectedPen, item.selectedFill, own]) {
    if (style?.color !== undefined && !COLOR.test(style.color)) {
      refuse(`${item.id} has a colour that is not valid. Use #rrggbb, auto or none.`);
    }
  }
  const numbers = positionsOf(item).flatMap(([, { x = 0, y = 0 }]) => [x, y]);
  if (![...numbers, item.kind === 'tracer' ? item.x : 0].every(Number.isFinite)) {
    refuse(`${item.id} has a position that is not a finite number.`);
  }
  if (item.kind === 'image') {
    checkPicture(item.image, `The image of ${item.id}`);
  }
}

/**
 * Throws if an item or plot names an axis, plot or layer that is not there. That is a slip in a file
 * written by hand; in a session, such an item only waits for its component to come back.
 */
export function checkItemTargets(figure: Figure): void {
  const { items = [], plots } = figure;
  for (const { layer } of [...items, ...plots]) {
    if (layer !== undefined) {
      checkLayer(figure, layer);
    }
  }
  for (const item of items) {
    if (item.kind === 'tracer' && !plots.some(({ id, name }) => [id, name].includes(item.plot))) {
      refuse(`${item.id} follows ${item.plot}, which is no plot of this figure.`);
    }
    const { xAxis, yAxis } = item;
    const placed = rectsOf(figure.layout).some(({ axes }) =>
      [xAxis, yAxis].every(
        (id, i) => id === undefined || axes.some(a => a.id === id && isHorizontal(a) === !i)
      )
    );
    if (!placed && (xAxis ?? yAxis) !== undefined) {
      refuse(`The axes of ${item.id} must be a horizontal and a vertical one of one axis rect.`);
    }
  }
}

/** A stored position or, without a name, all the anchors of an item. */
export interface Step {
  item: Item;
  name?: string;
}

/** An order in which each step comes after those it needs. Refuses a cycle or a missing anchor. */
export function pointsInOrder(items: readonly Item[]): Step[] {
  const byId = new Map(items.map(item => [item.id, item]));
  const order: Step[] = [];
  const done = new Set<string>();
  const trail = new Map<string, string>();
  const visit = (item: Item, name: string | undefined, label: string) => {
    const key = `${name ?? ''}:${item.id}`;
    if (done.has(key)) {
      return;
    }
    if (trail.has(key)) {
      const labels = [...trail.values()].slice([...trail.keys()].indexOf(key) + 1);
      const cycle = [label, ...labels, label].join(' → ');
      refuse(`Items cannot hang from each other in a cycle: ${cycle}. Detach one of them.`);
    }
    trail.set(key, label);
    for (const [own, { from }] of positionsOf(item)) {
      if (name === undefined) {
        visit(item, own, `${item.id}.${own}`);
      } else if (own === name && from) {
        const parent = parentOf(byId, from, label);
        const stored = POINT_NAMES[parent.kind].positions.includes(from.anchor);
        visit(parent, stored ? from.anchor : undefined, `${from.item}.${from.anchor}`);
      }
    }
    trail.delete(key);
    done.add(key);
    order.push({ item, name });
  };
  items.forEach(item => visit(item, undefined, item.id));
  return order;
}

function parentOf(items: ReadonlyMap<string, Item>, from: AnchorName, child: string): Item {
  const parent =
    items.get(from.item) ?? refuse(`${child} hangs from ${from.item}, which is no item.`);
  const names = Object.values(POINT_NAMES[parent.kind]).flat();
  if (!names.includes(from.anchor)) {
    refuse(`${from.item} has no anchor ${from.anchor} for ${child}. It has ${names.join(', ')}.`);
  }
  return parent;
}
