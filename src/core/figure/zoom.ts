import { panelsSeen } from '../layout/pointing';
import { part, zoom, type Range } from '../math/range';
import { zoneOf } from './axes';
import { isHorizontal, rectsOf, type Camera, type Figure } from './document';
import { contains, type Box, type PlacedAxis, type Scene } from './scene';

/** Zooming stops here on an axis of indices, since nothing lies between two samples. */
const LEAST_INDICES = 2;

/** Axes that a gesture acts on. */
export interface Grip {
  box: Box;
  axes: PlacedAxis[];
}

/** The ranges that the user has chosen. They lie over the figure, and do not change it. */
export class Zoom {
  readonly ranges = new Map<string, Range>();
  /** By the id of a 3-D axis rect. A camera stays whatever happens to the data and the ranges. */
  readonly cameras = new Map<string, Camera>();
  private settings = new Map<string, string>();

  /** Forgets the zoom of axes that are gone, or that were given another range or scale. */
  follow(figure: Figure): void {
    const axes = rectsOf(figure.layout).flatMap(rect => rect.axes);
    const settings = new Map(axes.map(axis => [axis.id, JSON.stringify([axis.scale, axis.range])]));
    for (const id of this.ranges.keys()) {
      if (settings.get(id) !== this.settings.get(id)) {
        this.ranges.delete(id);
      }
    }
    this.settings = settings;
    for (const id of this.cameras.keys()) {
      if (!rectsOf(figure.layout).some(rect => rect.id === id)) {
        this.cameras.delete(id);
      }
    }
  }

  /** On an axis's labels, that axis and any tied to it. In an axis rect, those that `choose` picks. */
  grip(
    scene: Scene,
    x: number,
    y: number,
    choose: (axis: PlacedAxis) => boolean
  ): Grip | undefined {
    for (const { box, axes, layers } of panelsSeen(scene, x, y)) {
      const held = axes.filter(axis =>
        contains(box, x, y) ? choose(axis) : contains(zoneOf(axis, box), x, y)
      );
      if (held.length && layers.length) {
        const tied = held.some(axis => axis.tied);
        return { box, axes: axes.filter(axis => held.includes(axis) || (tied && axis.tied)) };
      }
    }
    return undefined;
  }

  /** Multiplies the size of the ranges by `factor`, and keeps the point under the pointer still. */
  scale({ box, axes }: Grip, x: number, y: number, factor: number): void {
    for (const axis of axes) {
      const { scale, id } = axis;
      const about = scale.fractionAt(isHorizontal(axis) ? x - box.x : y - box.y);
      // Several wheel events can come before the next scene.
      const range = this.ranges.get(id) ?? scale.range;
      const least = axis.whole ? Math.min(1, LEAST_INDICES / (range[1] - range[0])) : 0;
      this.ranges.set(id, zoom(range, scale.kind, about, Math.max(factor, least)));
    }
  }

  /** Moves the data by so many pixels from where it was when the grip was taken. */
  drag({ axes }: Grip, dx: number, dy: number): void {
    for (const axis of axes) {
      const { scale, id } = axis;
      const shift = scale.fractionAt(0) - scale.fractionAt(isHorizontal(axis) ? dx : dy);
      this.ranges.set(id, part(scale.range, scale.kind, shift, 1 + shift));
    }
  }
}
