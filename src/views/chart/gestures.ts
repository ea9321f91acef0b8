import { isHorizontal } from '../../core/figure/document';
import type { Scene } from '../../core/figure/scene';
import type { Grip, Zoom } from '../../core/figure/zoom';
import { clamp } from '../../core/math/range';

export interface Point {
  x: number;
  y: number;
}

export interface GestureTarget {
  zoom: Zoom;
  scene(): Scene | undefined;
  zoomed(): void;
  /** A press and release with no drag between. */
  clicked(at: Point): void;
  /** Nothing while the pointer is away or dragging. */
  hover(at: Point | undefined): void;
}

/** One notch of a mouse wheel, about 100 pixels, zooms by a third. */
const ZOOM_PER_PIXEL = 0.003;
const PIXELS_PER_LINE = 33;
/** A click that slips by less than this is no drag. */
const DRAG_THRESHOLD = 3;

/** Turns the wheel, dragging and double-clicks into changes of zoom, until the signal aborts. */
export function listenForGestures(
  node: HTMLElement,
  target: GestureTarget,
  signal: AbortSignal
): void {
  const { zoom } = target;
  let drag: { grip: Grip; from: Point; moving: boolean } | undefined;
  let pressed: Point | undefined;
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void
  ) => node.addEventListener(name, listener, { signal, passive: false });
  const pointOf = (event: MouseEvent): Point => {
    const { left, top } = node.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  const gripAt = ({ x, y }: Point, choose: Parameters<Zoom['grip']>[3]) => {
    const scene = target.scene();
    return scene && zoom.grip(scene, x, y, choose);
  };

  on('wheel', event => {
    const at = pointOf(event);
    const grip = gripAt(at, axis => (event.shiftKey ? !isHorizontal(axis) : axis.wheel));
    // With Shift, browsers report a vertical turn as a horizontal one.
    const turn = event.deltaY || (event.shiftKey ? event.deltaX : 0);
    if (grip && turn && !drag) {
      event.preventDefault();
      const pixels = turn * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
      zoom.scale(grip, at.x, at.y, Math.exp(clamp(pixels * ZOOM_PER_PIXEL, -3, 3)));
      target.zoomed();
    }
  });
  on('pointerdown', event => {
    const from = (pressed = pointOf(event));
    const grip = gripAt(from, axis => axis.wheel || event.shiftKey || zoom.ranges.has(axis.id));
    if (grip && event.button === 0) {
      drag = { grip, from, moving: false };
      node.setPointerCapture(event.pointerId);
    }
  });
  on('pointermove', event => {
    const at = pointOf(event);
    if (pressed && Math.hypot(at.x - pressed.x, at.y - pressed.y) >= DRAG_THRESHOLD) {
      pressed = undefined;
    }
    if (drag) {
      const [dx, dy] = [at.x - drag.from.x, at.y - drag.from.y];
      drag.moving ||= Math.hypot(dx, dy) >= DRAG_THRESHOLD;
      if (drag.moving) {
        node.classList.add('jp-mod-dragging');
        zoom.drag(drag.grip, dx, dy);
        target.zoomed();
      }
    }
    target.hover(drag?.moving ? undefined : at);
  });
  on('lostpointercapture', () => {
    drag = undefined;
    node.classList.remove('jp-mod-dragging');
  });
  on('pointerleave', () => target.hover(undefined));
  on('click', () => pressed && target.clicked(pressed));
  on('dblclick', event => {
    const grip = gripAt(pointOf(event), () => true);
    if (grip) {
      grip.axes.forEach(axis => zoom.ranges.delete(axis.id));
    } else {
      zoom.ranges.clear();
    }
    target.zoomed();
  });
}
