import { clamp } from '../../core/data/range';
import { panned, rotated, zoomed } from '../../core/draw/3d/camera';
import { contains } from '../../core/draw/box';
import { uncoveredPanels } from '../../core/edit/gestures/layout';
import type { Camera } from '../../core/figure/layout';
import type { Panel, Scene } from '../../core/render/scene';
import { DRAG_THRESHOLD, listenerOn, PIXELS_PER_LINE, pointIn } from './gestures';

export interface OrbitTarget {
  /** By the id of the axis rect. */
  cameras: Map<string, Camera>;
  scene(): Scene | undefined;
  /** Whether dragging zooms, rather than rotates. */
  zooming(): boolean;
  moved(): void;
}

const ZOOM_PER_PIXEL = { wheel: 0.0015, drag: 0.006 };

/**
 * Turns dragging, the wheel and double-clicks over a 3-D scene into moves of its camera. It must
 * listen before the 2-D gestures do, since it keeps a drag from them.
 */
export function listenForOrbit(node: HTMLElement, target: OrbitTarget, signal: AbortSignal): void {
  const { cameras } = target;
  let drag: { x: number; y: number; move(dx: number, dy: number): void } | undefined;
  let moving = false;
  const on = listenerOn(node, signal);
  const gripAt = (event: MouseEvent) => {
    const { x, y } = pointIn(node, event);
    const seen = uncoveredPanels(target.scene() ?? { panels: [] }, x, y);
    const panel = seen.find(one => one.projection && contains(one.box, x, y));
    return panel && gripOn(panel, x, y);
  };
  const gripOn = ({ id, box, projection }: Panel, x: number, y: number) => {
    // Several events can come before the next scene.
    const camera = cameras.get(id) ?? projection!.camera;
    const unit = (projection!.unit * camera.zoom) / projection!.camera.zoom;
    const about = [(x - box.x - box.width / 2) / unit, (y - box.y - box.height / 2) / unit];
    const set = (next: Camera) => {
      cameras.set(id, next);
      target.moved();
    };
    return {
      id,
      rotate: (dx: number, dy: number) => set(rotated(camera, dx, dy)),
      pan: (dx: number, dy: number) => set(panned(camera, dx / unit, dy / unit)),
      zoom: (power: number) => set(zoomed(camera, Math.exp(power), about[0], about[1]))
    };
  };

  on('wheel', event => {
    const grip = gripAt(event);
    if (grip && event.deltaY && !drag) {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : 1);
      grip.zoom(clamp(-pixels * ZOOM_PER_PIXEL.wheel, -2, 2));
    }
  });
  on('pointerdown', event => {
    const grip = gripAt(event);
    moving = false;
    if (grip && event.button === 0) {
      const zoom = (dx: number, dy: number) => grip.zoom((dx - dy) * ZOOM_PER_PIXEL.drag);
      const move = event.shiftKey ? grip.pan : target.zooming() ? zoom : grip.rotate;
      drag = { x: event.clientX, y: event.clientY, move };
      node.setPointerCapture(event.pointerId);
    }
  });
  on('pointermove', event => {
    if (drag) {
      const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
      moving ||= Math.hypot(dx, dy) >= DRAG_THRESHOLD;
      if (moving) {
        event.stopImmediatePropagation();
        node.classList.add('jp-mod-dragging');
        drag.move(dx, dy);
      }
    }
  });
  on('lostpointercapture', () => (drag = undefined));
  on('click', event => moving && event.stopImmediatePropagation());
  on('dblclick', event => {
    const grip = gripAt(event);
    if (grip) {
      event.stopImmediatePropagation();
      cameras.delete(grip.id);
      target.moved();
    }
  });
}
