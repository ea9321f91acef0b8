import { clamp } from '../../core/data/range';
import { boxBetween, ZOOM_FACTOR, type ZoomTarget, type Zoom } from '../../core/edit/gestures/zoom';
import { isHorizontal } from '../../core/figure/document';
import type { PlacedAxis, Scene } from '../../core/render/scene';
import type { Point } from '../../core/render/scene/items';
import { element } from './overlay';

export interface GestureTarget {
  zoom: Zoom;
  scene(): Scene | undefined;
  zoomed(): void;
  /** Whether a plain drag draws a box to zoom to, as it always does with Ctrl or Cmd. */
  boxing(): boolean;
  /** A press and release with no drag between. */
  clicked(at: Point): void;
  /** Nothing while the pointer is away or dragging. */
  hover(at: Point | undefined): void;
}

/** One notch of a mouse wheel is about 100 pixels. */
const ZOOM_PER_PIXEL = -Math.log(ZOOM_FACTOR) / 100;
export const PIXELS_PER_LINE = 33;
/** A click that slips by less than this is no drag. */
export const DRAG_THRESHOLD = 3;

/** Where an event lies, from the top left corner of a node. */
export function pointIn(node: HTMLElement, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = node.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

type Listen = <Name extends keyof HTMLElementEventMap>(
  name: Name,
  listener: (event: HTMLElementEventMap[Name]) => void
) => void;

/** Gives a function that listens to the node until the signal aborts. */
export function listenerOn(node: HTMLElement, signal: AbortSignal): Listen {
  return (name, listener) => node.addEventListener(name, listener, { signal, passive: false });
}

/** Turns the wheel, dragging and double-clicks into changes of zoom, until the signal aborts. */
export function listenForGestures(
  node: HTMLElement,
  target: GestureTarget,
  signal: AbortSignal
): void {
  const { zoom } = target;
  let drag: { grip: ZoomTarget; from: Point; moving: boolean; band?: HTMLElement } | undefined;
  let pressed: Point | undefined;
  const on = listenerOn(node, signal);
  const pointOf = (event: MouseEvent): Point => pointIn(node, event);
  const gripAt = (
    { x, y }: Point,
    choose: Parameters<Zoom['grip']>[3],
    gesture?: 'drag' | 'zoom'
  ) => {
    const scene = target.scene();
    return scene && zoom.grip(scene, x, y, choose, gesture);
  };
  const release = () => {
    drag?.band?.remove();
    drag = undefined;
    node.classList.remove('jp-mod-dragging');
  };

  on('wheel', event => {
    const at = pointOf(event);
    const grip = gripAt(at, axis => (event.shiftKey ? !isHorizontal(axis) : axis.wheel), 'zoom');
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
    const boxing = event.ctrlKey || event.metaKey || target.boxing();
    const follows = ({ id, drag, wheel }: PlacedAxis) =>
      drag ?? (wheel || event.shiftKey || zoom.ranges.has(id));
    const grip = boxing ? gripAt(from, () => true, 'zoom') : gripAt(from, follows, 'drag');
    if (grip && event.button === 0) {
      release();
      const band = boxing ? element('div', 'zoomBox', node.parentElement!) : undefined;
      drag = { grip, from, moving: false, band };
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
      if (drag.moving && drag.band) {
        const { x, y, width, height } = boxBetween(drag.grip, drag.from, at);
        drag.band.style.cssText = `display:block;left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
      } else if (drag.moving) {
        node.classList.add('jp-mod-dragging');
        zoom.drag(drag.grip, dx, dy);
        target.zoomed();
      }
    }
    target.hover(drag?.moving ? undefined : at);
  });
  on('pointerup', event => {
    if (drag?.band && drag.moving) {
      zoom.frame(drag.grip, drag.from, pointOf(event));
      target.zoomed();
    }
  });
  on('lostpointercapture', release);
  // The focus lies on the chart, which is above the node that takes the pointer.
  node.parentElement?.addEventListener(
    'keydown',
    ({ key }) => key === 'Escape' && drag?.band && release(),
    { signal }
  );
  on('pointerleave', () => target.hover(undefined));
  on('click', () => pressed && target.clicked(pressed));
  on('dblclick', event => {
    const grip = gripAt(pointOf(event), () => true);
    if (grip) {
      zoom.reset(grip.axes.map(({ id }) => id));
    } else {
      zoom.ranges.clear();
    }
    target.zoomed();
  });
}
