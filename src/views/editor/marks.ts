import { contains } from '../../core/draw/box';
import { handlesOf } from '../../core/edit/gestures/handles';
import type { Scene } from '../../core/render/scene';
import type { Point } from '../../core/render/scene/items';
import { element } from '../chart/overlay';

export interface Marked {
  selected: readonly string[];
  /** Shows what a position could hang from. */
  anchors: boolean;
  snap?: Point & { refused: boolean };
}

/** Handles and anchors. They lie over the picture, so that no export holds them. */
export class Marks {
  private readonly node: HTMLElement;

  constructor(host: HTMLElement) {
    this.node = element('div', 'marks', host);
  }

  show(scene: Scene | undefined, { selected, anchors, snap }: Marked): void {
    this.node.replaceChildren();
    if (!scene) {
      return;
    }
    const mark = (name: string, { x, y }: Point, modifier?: string | false) => {
      const node = element('div', name, this.node);
      node.className += modifier ? ` jp-mod-${modifier}` : '';
      Object.assign(node.style, { left: `${x}px`, top: `${y}px` });
    };
    Object.assign(this.node.style, { width: `${scene.width}px`, height: `${scene.height}px` });
    for (const placed of anchors ? (scene.items ?? []) : []) {
      Object.values({ ...placed.positions, ...placed.anchors })
        .filter(({ x, y }) => !selected.includes(placed.item.id) && contains(placed.clip, x, y))
        .forEach(at => mark('anchor', at));
    }
    handlesOf(scene, selected).forEach(at => mark('handle', at, at.attached && 'attached'));
    if (snap) {
      mark('snap', snap, snap.refused && 'refused');
    }
  }
}
