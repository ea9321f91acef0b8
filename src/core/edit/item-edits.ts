/**
 * Pure edits, which throw a ScopeError on refusal. A `scene` is that of the figure given with it:
 * during a drag, keep both from its start.
 */
import { ScopeError } from '../data/errors';
import { firstAxes, type Figure } from '../figure/document';
import {
  POINT_NAMES,
  positionsOf,
  unitsOf,
  type AnchorName,
  type Item,
  type ItemKind,
  type ItemOf,
  type Position
} from '../figure/items';
import { checkItems } from '../render/items/check';
import { frameOf, panelAt } from '../render/items/frame';
import type { Scene } from '../render/scene';
import { fromPixel, type ItemFrame, type PlacedItem, type Point } from '../render/scene/items';
import { freeName } from './names';

/** A key that is undefined returns to its default. */
export type ItemChange = { [Kind in ItemKind]: Partial<Omit<ItemOf<Kind>, 'kind'>> }[ItemKind];

function withItems(figure: Figure, items: Item[]): Figure {
  checkItems({ items });
  return { ...figure, items };
}

function changed(item: Item, change: object): Item {
  const entries = Object.entries({ ...item, ...change });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as unknown as Item;
}

function missing(id: string): never {
  throw new ScopeError('missing', `The item ${id} is not in view any more.`);
}

export function itemOf(figure: Figure, id: string): Item {
  return figure.items?.find(item => item.id === id) ?? missing(id);
}

function placedOf(scene: Scene, id: string): PlacedItem {
  return scene.items?.find(({ item }) => item.id === id) ?? missing(id);
}

function positionOf(item: Item, name: string): Position {
  const found = positionsOf(item).find(([own]) => own === name);
  if (!found) {
    throw new ScopeError('missing', `${item.id} has no position ${name} that can be set.`);
  }
  return found[1];
}

export function addItem(figure: Figure, item: Item): Figure {
  return withItems(figure, [...(figure.items ?? []), item]);
}

/** Changes style, text, layer or positions. What hangs from the item follows a change of id. */
export function updateItem(figure: Figure, id: string, change: ItemChange): Figure {
  const updated = changed(itemOf(figure, id), change);
  const items = figure.items!.map(item =>
    mapPositions(item.id === id ? updated : item, position =>
      position.from?.item === id
        ? { ...position, from: { ...position.from, item: updated.id } }
        : position
    )
  );
  return withItems(figure, items);
}

function mapPositions(item: Item, map: (position: Position, name: string) => Position): Item {
  const entries = positionsOf(item).map(([name, position]) => [name, map(position, name)]);
  return changed(item, Object.fromEntries(entries));
}

/** What hung from them stays where it is, or else takes the place that they were given. */
export function removeItems(figure: Figure, scene: Scene, ids: readonly string[]): Figure {
  const loosen = (position: Position): Position => {
    if (!position.from || !ids.includes(position.from.item)) {
      return position;
    }
    const parent = itemOf(figure, position.from.item);
    const own = positionsOf(parent);
    const [, inherited] = own.find(([name]) => name === position.from!.anchor) ?? own[0] ?? [];
    return inherited ? loosen(inherited) : { x: 0.5, y: 0.5, unit: 'figure' };
  };
  const kept = (figure.items ?? []).filter(({ id }) => !ids.includes(id));
  const items = kept.map(item => {
    const placed = scene.items?.find(other => other.item.id === item.id);
    const freed = positionsOf(item).some(([, { from }]) => from && ids.includes(from.item));
    return mapPositions(freed ? { ...item, ...placed?.frame.axes } : item, (position, name) =>
      placed && position.from && ids.includes(position.from.item)
        ? positionAt(placed.frame, placed.positions[name], position.unit)
        : loosen(position)
    );
  });
  return withItems(figure, items);
}

/** A pixel in some units. By default they are plot coordinates, where there are any. */
export function positionAt(frame: ItemFrame, at: Point, wanted?: Position['unit']): Position {
  const unit = wanted ?? (frame.x ? undefined : frame.rect ? 'rect' : 'figure');
  const [across, down] = unitsOf({ unit });
  const [x, y] = [fromPixel(frame, 'x', across, at.x), fromPixel(frame, 'y', down, at.y)];
  return { x, y, ...(unit && { unit }) };
}

function movedTo({ frame, positions }: PlacedItem, name: string, old: Position, at: Point) {
  const now = positions[name];
  const { x = 0, y = 0 } = old;
  const moved = old.from
    ? { x: x + at.x - now.x, y: y + at.y - now.y }
    : positionAt(frame, at, old.unit);
  // The way through pixels would blur the digits of a direction that has not moved.
  return { ...old, x: at.x === now.x ? x : moved.x, y: at.y === now.y ? y : moved.y };
}

/** Drags one handle to a pixel. It keeps its units, or what it hangs from. */
export function setPosition(
  figure: Figure,
  scene: Scene,
  id: string,
  name: string,
  at: Point
): Figure {
  const [item, placed] = [itemOf(figure, id), placedOf(scene, id)];
  return updateItem(
    figure,
    id,
    item.kind === 'tracer'
      ? { x: fromPixel(placed.frame, 'x', 'plot', at.x) }
      : { [name]: movedTo(placed, name, positionOf(item, name), at) }
  );
}

/** Moves items by some pixels. What hangs from one of them is carried along, and only once. */
export function moveItems(figure: Figure, scene: Scene, ids: readonly string[], by: Point): Figure {
  const known = new Map<Position, boolean>();
  const carried = (position: Position): boolean => {
    const { from } = position;
    if (from && !known.has(position)) {
      const own = positionsOf(itemOf(figure, from.item));
      const named = own.filter(([name]) => name === from.anchor);
      const sources = named.length ? named : own;
      const follows = sources.length > 0 && sources.every(([, source]) => carried(source));
      known.set(position, ids.includes(from.item) || follows);
    }
    return !!known.get(position);
  };
  const items = (figure.items ?? []).map(item => {
    const placed = ids.includes(item.id) && scene.items?.find(other => other.item.id === item.id);
    if (!placed) {
      return item;
    }
    const { frame, positions } = placed;
    if (item.kind === 'tracer') {
      return by.x
        ? { ...item, x: fromPixel(frame, 'x', 'plot', positions.position.x + by.x) }
        : item;
    }
    return mapPositions(item, (position, name) => {
      const to = { x: positions[name].x + by.x, y: positions[name].y + by.y };
      return carried(position) ? position : movedTo(placed, name, position, to);
    });
  });
  return withItems(figure, items);
}

/** Hangs a position from an anchor. A cycle is refused. */
export function attach(
  figure: Figure,
  id: string,
  name: string,
  { item, anchor }: AnchorName
): Figure {
  const { unit } = positionOf(itemOf(figure, id), name);
  const position = { x: 0, y: 0, from: { item, anchor }, ...(unit && { unit }) };
  return updateItem(figure, id, { [name]: position });
}

/** Frees a position from its anchor, or changes its units, and leaves it where it is. */
export function detach(
  figure: Figure,
  scene: Scene,
  id: string,
  name: string,
  unit = positionOf(itemOf(figure, id), name).unit
): Figure {
  const { frame, positions } = placedOf(scene, id);
  return updateItem(figure, id, {
    ...frame.axes,
    [name]: positionAt(frame, positions[name], unit)
  });
}

/**
 * The item that a drag from one pixel to another draws, for `addItem`: in plot coordinates if it
 * starts in an axis rect, else in fractions of the figure. An image needs `image` among the `rest`.
 */
export function itemBetween(
  figure: Figure,
  scene: Scene,
  kind: ItemKind,
  from: Point,
  to: Point,
  rest: ItemChange = {}
): Item {
  const panel = panelAt(scene, from);
  const id = freeName(count => kind + count, figure.items?.map(item => item.id) ?? []);
  if (kind === 'tracer') {
    const gaps = (panel?.layers ?? []).flatMap(({ plot, drawing, view }) => {
      const x = view.x.value(to.x - panel!.box.x);
      const found = drawing.trace?.(view, x, true);
      return found ? [{ plot: plot.id, x, gap: Math.abs(panel!.box.y + found.y - to.y) }] : [];
    });
    const [best] = gaps.sort((a, b) => a.gap - b.gap);
    if (!best) {
      throw new ScopeError('unplottable', 'A tracer needs a series or a curve. Click on one.');
    }
    return changed({ kind, id, plot: best.plot, x: best.x }, rest);
  }
  const [xAxis, yAxis] = firstAxes(panel?.axes).map(axis => axis?.id);
  const frame = frameOf(figure, scene, { xAxis, yAxis });
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const bend = (t: number) => ({ x: from.x + t * dx + dy / 4, y: from.y + t * dy - dx / 4 });
  const corner = (pick: (a: number, b: number) => number) => ({
    x: pick(from.x, to.x),
    y: pick(from.y, to.y)
  });
  const names = POINT_NAMES[kind].positions;
  const points =
    kind === 'curve'
      ? [from, bend(1 / 4), bend(3 / 4), to]
      : names[0] === 'topLeft'
        ? [corner(Math.min), corner(Math.max)]
        : [from, to];
  const unit = xAxis === undefined ? 'figure' : undefined;
  const positions = names.map((name, i) => [name, positionAt(frame, points[i], unit)]);
  return changed({ kind, id } as Item, {
    xAxis,
    yAxis,
    ...Object.fromEntries(positions),
    ...(kind === 'text' && { text: 'Text' }),
    ...rest
  });
}
