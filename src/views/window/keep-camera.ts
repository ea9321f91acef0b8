import { DEFAULT_CAMERA } from '../../core/draw/3d/camera';
import { contains } from '../../core/draw/box';
import { mapRects, type Camera } from '../../core/figure/layout';
import type { ChartView } from '../chart';

/** The wheel has no event for its end. */
const WHEEL_REST_MS = 300;

/** Gives 3-D axis rects the cameras that `choose` has for their ids. */
function setCameras(chart: ChartView, choose: (id: string) => Camera | undefined): void {
  chart.edit?.('camera', figure => ({
    ...figure,
    layout: mapRects(figure.layout, rect => {
      const camera = rect.space && choose(rect.id);
      return camera ? { ...rect, space: { ...rect.space!, camera } } : rect;
    })
  }));
}

/** Makes each finished move of a camera an edit of the chart's figure, which is saved and undone. */
export function keepCameras(chart: ChartView): void {
  const { node, zoom } = chart;
  let timer: number | undefined;
  const keep = (): void => {
    const moved = new Map(zoom.cameras);
    if (moved.size && !chart.isDisposed) {
      setCameras(chart, id => moved.get(id));
      // The figure is presented before the next frame, and then has them itself.
      zoom.cameras.clear();
    }
  };
  const rest = (): void => {
    window.clearTimeout(timer);
    timer = window.setTimeout(keep, WHEEL_REST_MS);
  };
  const reset = (event: MouseEvent): void => {
    const { x, y } = chart.pointOf(event);
    const panel = chart.scene?.panels.find(
      ({ projection, box }) => projection && contains(box, x, y)
    );
    if (panel) {
      setCameras(chart, id => (id === panel.id ? DEFAULT_CAMERA : undefined));
    }
  };
  node.addEventListener('wheel', rest, { capture: true, passive: true });
  node.addEventListener('lostpointercapture', keep, true);
  node.addEventListener('dblclick', reset, true);
}

export function resetCameras(chart: ChartView): void {
  if (chart.shows3d) {
    setCameras(chart, () => DEFAULT_CAMERA);
  }
}
