import { clamp, move, normalize, zoom, type Range } from '../../data/range';
import { contains, type Box } from '../../draw/box';
import type { Axis } from '../../figure/axis';
import { isHorizontal, type Figure } from '../../figure/document';
import { rectsOf, type Camera } from '../../figure/layout';
import { axisStrip } from '../../render/rect/axes';
import { linkedTo } from '../../render/rect/ranges';
import type { PlacedAxis, Scene } from '../../render/scene';
import type { Point } from '../../render/scene/items';
import { uncoveredPanels } from './layout';

/** Zooming stops here on an axis of indices, since nothing lies between two samples. */
const LEAST_INDICES = 2;

/** What one notch of the wheel multiplies the size of a range by, unless the axis rect says. */
export const ZOOM_FACTOR = 0.75;
/** A box that is thinner than this, in pixels, leaves that direction alone. */
const THIN_BOX = 6;

/** Axes that a gesture acts on. */
export interface ZoomTarget {
  box: Box;
  axes: PlacedAxis[];
}

/** The ranges that the user has chosen. They lie over the figure, and do not change it. */
export class Zoom {
  readonly ranges = new Map<string, Range>();
  /** By the id of a 3-D axis rect. A camera stays whatever happens to the data and the ranges. */
  readonly cameras = new Map<string, Camera>();
  private settings = new Map<string, string>();
  private axes: Axis[] = [];
  /** The range of each axis before it was zoomed. */
  private readonly homes = new Map<string, Range>();

  /** Forgets the zoom of axes that are gone, or that were given another range or scale. */
  follow(figure: Figure): void {
    this.axes = rectsOf(figure.layout).flatMap(rect => rect.axes);
    const settings = new Map(
      this.axes.map(({ id, scale, range, fit, sign, link }) => [
        id,
        JSON.stringify([scale, range, fit, sign, link])
      ])
    );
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

  /**
   * On an axis's labels, that axis and any tied to it. In an axis rect, those that `choose` picks.
   * None that forbids the gesture.
   */
  grip(
    scene: Scene,
    x: number,
    y: number,
    choose: (axis: PlacedAxis) => boolean,
    gesture?: 'drag' | 'zoom'
  ): ZoomTarget | undefined {
    for (const panel of uncoveredPanels(scene, x, y)) {
      const { box } = panel;
      const axes = panel.axes.filter(axis => !gesture || axis[gesture] !== false);
      const held = axes.filter(axis =>
        contains(box, x, y) ? choose(axis) : contains(axisStrip(axis, box), x, y)
      );
      // A colour bar is a panel too.
      const plotted = panel.layers.length || held.some(({ id }) => this.settings.has(id));
      if (held.length && plotted) {
        const tied = held.some(axis => axis.tied);
        return { box, axes: axes.filter(axis => held.includes(axis) || (tied && axis.tied)) };
      }
    }
    return undefined;
  }

  /**
   * Multiplies the size of the ranges by `factor`, and keeps the point under the pointer still.
   * An axis with a zoom factor of its own goes that much faster or slower.
   */
  scale({ box, axes }: ZoomTarget, x: number, y: number, factor: number): void {
    // Several wheel events can come before the next scene, and linked axes must zoom only once.
    const before = new Map(this.ranges);
    for (const axis of axes) {
      const { scale, id } = axis;
      const { zoomFactor = ZOOM_FACTOR } = axis.tied ? axes.find(({ tied }) => tied)! : axis;
      const own = factor ** (Math.log(zoomFactor) / Math.log(ZOOM_FACTOR));
      const about = scale.fractionAt(isHorizontal(axis) ? x - box.x : y - box.y);
      const range = before.get(id) ?? scale.range;
      const least = axis.whole ? Math.min(1, LEAST_INDICES / (range[1] - range[0])) : 0;
      this.set(id, zoom(range, scale.kind, about, Math.max(own, least), this.homeOf(axis)));
    }
  }

  /** Moves the data by so many pixels from where it was when the grip was taken. */
  drag({ axes }: ZoomTarget, dx: number, dy: number): void {
    for (const axis of axes) {
      const { scale, id } = axis;
      const shift = scale.fractionAt(0) - scale.fractionAt(isHorizontal(axis) ? dx : dy);
      const moved = move(scale.range, scale.kind, shift, 1 + shift, this.homeOf(axis));
      // Past a limit the data stays where it had got to, rather than jumping back to the start.
      if (moved !== scale.range || !this.ranges.has(id)) {
        this.set(id, moved);
      }
    }
  }

  /** Zooms to the box between two points of the scene. */
  frame(grip: ZoomTarget, from: Point, to: Point): void {
    const framed = boxBetween(grip, from, to);
    for (const axis of grip.axes) {
      const { scale, id } = axis;
      const [start, size] = isHorizontal(axis)
        ? [framed.x - grip.box.x, framed.width]
        : [framed.y - grip.box.y, framed.height];
      if (size < scale.length) {
        const [low, high] = normalize([scale.fractionAt(start), scale.fractionAt(start + size)]);
        const span = scale.range[1] - scale.range[0];
        const extra = axis.whole ? Math.max(0, Math.min(1, LEAST_INDICES / span) - high + low) : 0;
        const home = this.homeOf(axis);
        this.set(id, move(scale.range, scale.kind, low - extra / 2, high + extra / 2, home));
      }
    }
  }

  /** Gives axes, and those linked to them, the range that the figure asks for. */
  reset(axisIds: readonly string[]): void {
    axisIds.flatMap(id => this.groupOf(id)).forEach(id => this.ranges.delete(id));
  }

  private set(axisId: string, range: Range): void {
    this.groupOf(axisId).forEach(id => this.ranges.set(id, range));
  }

  private groupOf(id: string): string[] {
    const axis = this.axes.find(other => other.id === id);
    return axis ? linkedTo(axis, this.axes).map(other => other.id) : [id];
  }

  private homeOf({ id, scale }: PlacedAxis): Range | undefined {
    if (!this.ranges.has(id)) {
      this.groupOf(id).forEach(each => this.homes.set(each, scale.range));
    }
    return this.homes.get(id);
  }
}

/** What a box zoom would show. It spans the axis rect in a direction that it leaves alone. */
export function boxBetween({ box, axes }: ZoomTarget, from: Point, to: Point): Box {
  const span = (direction: 'x' | 'y', length: number) => {
    const start = box[direction];
    const [a, b] = [from, to].map(point => clamp(point[direction], start, start + length));
    const zooms = axes.some(axis => isHorizontal(axis) === (direction === 'x'));
    return zooms && Math.abs(b - a) >= THIN_BOX
      ? [Math.min(a, b), Math.abs(b - a)]
      : [start, length];
  };
  const [[x, width], [y, height]] = [span('x', box.width), span('y', box.height)];
  return { x, y, width, height };
}
