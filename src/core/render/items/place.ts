/** Finds the pixels of every item, each after the items that it is anchored to. */
import { clamp } from '../../data/range';
import type { Mark } from '../../draw/marks';
import type { Theme } from '../../draw/theme';
import type { Figure } from '../../figure/document';
import { POINT_NAMES, positionsOf, unitsOf, type Item, type Position } from '../../figure/items';
import type { Scene } from '../scene';
import { toPixel, type ItemFrame, type PlacedItem, type Point } from '../scene/items';
import { pointsInOrder } from './check';
import { frameOf } from './frame';
import { cutLines, cutPolygon } from './geometry';
import { marksOf, paintOf } from './paint';
import { shapeOf } from './shapes';

export interface ItemViewState {
  theme: Theme;
  /** The ids of the items that get their selected pen and fill. */
  selectedItems?: ReadonlySet<string>;
}

/** `marks` count from the top left of its `clip`. */
export interface DrawnItem {
  placed: PlacedItem;
  marks: Mark<string>[];
}

/** A point and its coordinate frame. `zooms` if it depends on plot coordinates. */
interface AnchorPoint {
  at: Point;
  frame: ItemFrame;
  zooms: boolean;
}

/** In the figure's order. An item is left out if a scale cannot map one of its positions. */
export function placeItems(figure: Figure, scene: Scene, viewing: ItemViewState): DrawnItem[] {
  const { items = [] } = figure;
  const points = new Map(items.map(({ id }) => [id, new Map<string, AnchorPoint | undefined>()]));
  const drawn = new Map<Item, DrawnItem>();
  for (const { item, name } of pointsInOrder(items)) {
    const own = points.get(item.id)!;
    if (name !== undefined) {
      const [, position] = positionsOf(item).find(([key]) => key === name)!;
      const { x = 0, y = 0, from } = position;
      const parent = from && points.get(from.item)!.get(from.anchor);
      const hung = parent && { ...parent, at: bounded(parent.at.x + x, parent.at.y + y) };
      own.set(name, from ? hung : freeAnchor(item, position, frameOf(figure, scene, item)));
      continue;
    }
    if (item.kind === 'tracer') {
      own.set('position', tracerAnchor(item, figure, scene));
    }
    const all = [...own.values()].flatMap(anchorPoint => anchorPoint ?? []);
    if (all.length < own.size) {
      continue;
    }
    const frame = borrowsFrame(item) ? all[0].frame : frameOf(figure, scene, item);
    const zooms = all.some(anchorPoint => anchorPoint.zooms);
    const names = item.kind === 'tracer' ? ['position'] : POINT_NAMES[item.kind].positions;
    const positions = Object.fromEntries(names.map(key => [key, own.get(key)!.at]));
    const clip = ((item.clip ?? zooms) && frame.rect) || frame.figure;
    const result = draw({ item, frame, positions, clip }, viewing);
    for (const [key, at] of Object.entries(result.placed.anchors)) {
      own.set(key, { at, frame, zooms });
    }
    drawn.set(item, result);
  }
  return items.flatMap(item => drawn.get(item) ?? []);
}

/** Leaves room to add and subtract points without overflow. */
function bounded(x: number, y: number): Point {
  return { x: clamp(x, -1e300, 1e300), y: clamp(y, -1e300, 1e300) };
}

/** An item with no plot coordinates belongs to the axis rect of the item that it is anchored to. */
function borrowsFrame(item: Item): boolean {
  const unnamed = (item.xAxis ?? item.yAxis) === undefined;
  return item.kind === 'tracer' || (unnamed && positionsOf(item).every(([, { from }]) => from));
}

function freeAnchor(item: Item, position: Position, frame: ItemFrame): AnchorPoint | undefined {
  const units = unitsOf(position);
  const [x, y] = (['x', 'y'] as const).map((along, i) => {
    const [value, scale] = [position[along] ?? 0, frame[along]];
    // A band down to zero runs off the edge of a logarithmic axis. Other shapes would be bent.
    return item.kind === 'rectangle' && units[i] === 'plot' && scale
      ? frame.rect![along] + scale.distant(value)
      : toPixel(frame, along, units[i], value);
  });
  return !Number.isNaN(x) && !Number.isNaN(y)
    ? { at: bounded(x, y), frame, zooms: units.includes('plot') }
    : undefined;
}

function tracerAnchor(item: Item & { kind: 'tracer' }, figure: Figure, scene: Scene) {
  const plot =
    figure.plots.find(({ id }) => id === item.plot) ??
    figure.plots.find(({ name }) => name === item.plot);
  const layer = scene.panels.flatMap(({ layers }) => layers).find(l => l.plot.id === plot?.id);
  const found = layer?.drawing.trace?.(layer.view, item.x, !!item.interpolate);
  const frame = layer && frameOf(figure, scene, layer.plot);
  return found && frame?.rect && frame.x
    ? { at: { x: frame.rect.x + found.x, y: frame.rect.y + found.y }, frame, zooms: true }
    : undefined;
}

function draw(
  known: Omit<PlacedItem, 'anchors' | 'outline' | 'inside'>,
  { theme, selectedItems }: ItemViewState
): DrawnItem {
  const { item, positions, clip } = known;
  const paint = paintOf(item, !!selectedItems?.has(item.id), theme);
  const shape = shapeOf(item, positions, { view: clip, penWidth: paint.pen.width });
  const inFigure = (points: number[]) => points.map((at, i) => at + (i % 2 ? clip.y : clip.x));
  const ends = (shape.ends ?? []).map(({ points }) => points);
  // A tracer with no visible shape can still be selected at its position.
  const lines = shape.lines.length ? [...shape.lines, ...ends] : [Object.values(positions)];
  const solid = paint.fill.color !== 'none' || shape.texts || shape.picture;
  const anchors = POINT_NAMES[item.kind].anchors.map(key => [key, shape.anchors[key]] as const);
  return {
    placed: {
      ...known,
      anchors: Object.fromEntries(anchors),
      outline: inFigure(cutLines(lines, clip)),
      inside: solid ? inFigure(cutPolygon(shape.area ?? [], clip)) : []
    },
    marks: marksOf(item, shape, paint, clip, theme)
  };
}
