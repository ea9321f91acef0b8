import { contains } from '../../draw/box';
import { positionsOf } from '../../figure/items';
import type { Scene } from '../../render/scene';
import type { PlacedItem, Point } from '../../render/scene/items';
import { nearest, REACH } from './hit-test';

/** Where a selected item can be pulled. */
export interface Handle extends Point {
  item: string;
  /** The positions whose x and whose y it sets. The side of a box sets only one of them. */
  across?: string;
  down?: string;
  /** It is a position that hangs from an anchor. */
  attached: boolean;
}

function handlesOfItem({ item, positions }: PlacedItem): Handle[] {
  const stored = new Map(positionsOf(item));
  const own = Object.entries(positions).map(([name, at]) => ({
    ...at,
    item: item.id,
    across: name,
    down: name,
    attached: !!stored.get(name)?.from
  }));
  if (item.kind === 'image' && item.scaling === 'none') {
    return own.filter(({ across }) => across === 'topLeft');
  }
  if (!stored.has('bottomRight')) {
    return own;
  }
  const along = (name: string | undefined, axis: 'x' | 'y') =>
    name ? positions[name][axis] : (positions.topLeft[axis] + positions.bottomRight[axis]) / 2;
  const names = ['topLeft', 'bottomRight', undefined];
  const others = names.flatMap(across =>
    names
      .filter(down => down !== across)
      .map(down => ({ x: along(across, 'x'), y: along(down, 'y'), across, down }))
  );
  return [...own, ...others.map(one => ({ ...one, item: item.id, attached: false }))];
}

/** Those that are in the picture. */
export function handlesOf(scene: Scene, selected: readonly string[]): Handle[] {
  const picture = { x: 0, y: 0, width: scene.width, height: scene.height };
  return (scene.items ?? [])
    .filter(({ item }) => selected.includes(item.id))
    .flatMap(handlesOfItem)
    .filter(({ x, y }) => contains(picture, x, y));
}

/** Among several selected items there is none, so that a drag anywhere moves them all. */
export function handleAt(scene: Scene, selected: readonly string[], at: Point): Handle | undefined {
  const handles = selected.length === 1 ? handlesOf(scene, selected) : [];
  return nearest(handles, ({ x, y }) => Math.hypot(x - at.x, y - at.y), REACH);
}
