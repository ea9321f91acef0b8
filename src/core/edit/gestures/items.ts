/** What the mouse does to items. The scene is that from the start of the gesture. */
import type { Size } from '../../draw/box';
import type { Figure } from '../../figure/document';
import {
  POINT_NAMES,
  positionsOf,
  type AnchorName,
  type Item,
  type ItemKind,
  type ItemOf,
  type Unit
} from '../../figure/items';
import { frameOf } from '../../render/items/frame';
import type { Scene } from '../../render/scene';
import { fromPixel, type Point } from '../../render/scene/items';
import {
  addItem,
  attach,
  detach,
  itemBetween,
  itemOf,
  moveItems,
  positionAt,
  setPosition,
  type ItemChange
} from '../item-edits';
import type { Handle } from './handles';
import { anchorNear } from './hit-test';

export interface Pointer extends Point {
  /** Anchors are ignored: nothing is hung from one, and nothing is taken off one. */
  free?: boolean;
}

/** What releasing the pointer here would do. */
export interface Outcome {
  edit(figure: Figure): Figure;
  /** The anchor that the pointer has snapped to. */
  snap?: Point;
}

export type Gesture = (to: Pointer) => Outcome;

/** Of what a click draws, in pixels. */
const CLICKED_SIZE = { width: 80, height: 50 };

/** A plain click on a selected item keeps the others until the release, so that all can be dragged. */
export function selectionOnPress(
  selected: readonly string[],
  id: string,
  adding: boolean
): readonly string[] {
  return selected.includes(id) ? selected : adding ? [...selected, id] : [id];
}

/** `selected` is the selection from before the press. */
export function selectionOnClick(
  selected: readonly string[],
  id: string,
  adding: boolean
): readonly string[] {
  const others = selected.filter(other => other !== id);
  return !adding ? [id] : selected.includes(id) ? others : [...others, id];
}

export function moving(scene: Scene, ids: readonly string[], from: Point): Gesture {
  // From where the scene has them, even if the figure already holds a part of this move.
  const asShown = (item: Item) =>
    (ids.includes(item.id) && scene.items?.find(one => one.item.id === item.id)?.item) || item;
  return ({ x, y }) => ({
    edit: figure => {
      const start = { ...figure, items: figure.items?.map(asShown) };
      return moveItems(start, scene, ids, { x: x - from.x, y: y - from.y });
    }
  });
}

/** A position hangs from the anchor that it is dropped on, and comes off when dropped elsewhere. */
export function draggingHandle(scene: Scene, handle: Handle): Gesture {
  const { item: id, across, down } = handle;
  const { item, positions } = scene.items!.find(placed => placed.item.id === id)!;
  // Only a position that the handle sets whole can hang from an anchor.
  const whole = item.kind !== 'tracer' && across === down ? across : undefined;
  return to => {
    const snap = whole && !to.free ? anchorNear(scene, to, id) : undefined;
    const edit = (figure: Figure): Figure => {
      if (snap) {
        return attach(figure, id, whole!, snap);
      }
      const start = handle.attached && !to.free ? detach(figure, scene, id, whole!) : figure;
      return [...new Set([across, down])].reduce((edited, name) => {
        if (!name) {
          return edited;
        }
        const { x, y } = positions[name];
        const at = { x: name === across ? to.x : x, y: name === down ? to.y : y };
        return setPosition(edited, scene, id, name, at);
      }, start);
    };
    return { edit, snap };
  };
}

/** The ends of a line, and the place of a text, hang from the anchors that they are drawn on. */
export function canAttach(kind: ItemKind): boolean {
  return kind !== 'tracer' && !POINT_NAMES[kind].positions.includes('bottomRight');
}

/** The alignment that puts a text beside an anchor, on the side away from the anchor's item. */
function clearOf(
  scene: Scene,
  { item: id, anchor, x, y }: AnchorName & Point
): Pick<ItemOf<'text'>, 'align' | 'verticalAlign'> {
  const { item, positions, anchors } = scene.items!.find(placed => placed.item.id === id)!;
  const control = positions[`${anchor}Control`];
  const body = control ? [control] : Object.values(item.kind === 'text' ? anchors : positions);
  const dx = body.reduce((sum, point) => sum + x - point.x, 0) / body.length;
  const dy = body.reduce((sum, point) => sum + y - point.y, 0) / body.length;
  if (Math.hypot(dx, dy) < 1) {
    // The middle of a shape is a place for its label. That of a line or a tracer is not.
    return positions.topLeft ? {} : { align: 'left', verticalAlign: 'bottom' };
  }
  return Math.abs(dx) > Math.abs(dy)
    ? { align: dx > 0 ? 'left' : 'right' }
    : { verticalAlign: dy > 0 ? 'top' : 'bottom' };
}

export function drawing(scene: Scene, kind: ItemKind, from: Pointer, rest?: ItemChange): Gesture {
  const names = POINT_NAMES[kind].positions;
  const anchorAt = (at: Pointer) =>
    canAttach(kind) && !at.free ? anchorNear(scene, at) : undefined;
  return to => {
    const start = kind === 'text' ? to : from;
    const [first, last] = [anchorAt(start), anchorAt(to)];
    const edit = (figure: Figure): Figure => {
      // A tracer stays on the plot that was pressed, wherever the pointer strays.
      const item = itemBetween(figure, scene, kind, start, kind === 'tracer' ? from : to, rest);
      if (item.kind === 'tracer') {
        const { xAxis, yAxis } = figure.plots.find(({ id }) => id === item.plot)!;
        const x = fromPixel(frameOf(figure, scene, { xAxis, yAxis }), 'x', 'plot', to.x);
        return addItem(figure, { ...item, x });
      }
      const aligned = item.kind === 'text' && last ? { ...clearOf(scene, last), ...item } : item;
      const added = addItem(figure, aligned);
      const begun = first ? attach(added, item.id, names[0], first) : added;
      return last ? attach(begun, item.id, names.at(-1)!, last) : begun;
    };
    return { edit, snap: last };
  };
}

/** Where the drag would have ended, for a click with a drawing tool. It leads to the middle. */
export function clickedEnd(scene: Scene, kind: ItemKind, at: Point): Pointer {
  if (kind === 'text' || kind === 'tracer') {
    return at;
  }
  const x = at.x + CLICKED_SIZE.width * (at.x > scene.width / 2 ? -1 : 1);
  const y = at.y + CLICKED_SIZE.height * (at.y > scene.height / 2 ? -1 : 1);
  return { x, y: kind === 'bracket' ? at.y : y, free: true };
}

/** Centres an image on a point, at its own size or else at half of the axis rect's. */
export function placeImage(
  figure: Figure,
  scene: Scene,
  image: string,
  size: Size,
  at?: Point
): Figure {
  const box = scene.panels[0]?.box ?? { x: 0, y: 0, width: scene.width, height: scene.height };
  const { x, y } = at ?? { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  const scale = Math.min(1, box.width / 2 / size.width, box.height / 2 / size.height) / 2;
  const [dx, dy] = [size.width * scale, size.height * scale];
  // The middle chooses the axis rect, since a corner may lie outside it.
  const item = itemBetween(figure, scene, 'image', { x, y }, { x, y }, { image, scaling: 'fit' });
  const frame = frameOf(figure, scene, item);
  const { unit } = positionsOf(item)[0][1];
  const [topLeft, bottomRight] = [-1, 1].map(side =>
    positionAt(frame, { x: x + side * dx, y: y + side * dy }, unit)
  );
  return addItem(figure, { ...item, topLeft, bottomRight } as Item);
}

/** Gives all of an item's positions other units, and leaves them where they are. */
export function convertItem(figure: Figure, scene: Scene, id: string, unit: Unit): Figure {
  return positionsOf(itemOf(figure, id))
    .filter(([, { from }]) => !from)
    .reduce((edited, [name]) => detach(edited, scene, id, name, unit), figure);
}

/** Takes all of an item's positions off their anchors, and leaves them where they are. */
export function releaseItem(figure: Figure, scene: Scene, id: string): Figure {
  return positionsOf(itemOf(figure, id))
    .filter(([, { from }]) => from)
    .reduce((edited, [name]) => detach(edited, scene, id, name), figure);
}
