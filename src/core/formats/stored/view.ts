import { isValid, type Range } from '../../data/range';
import type { Zoom } from '../../edit/gestures/zoom';
import type { Figure } from '../../figure/document';
import { rectsOf, type Camera } from '../../figure/layout';

/** A zoom as JSON. It lies beside the figure, so that resetting it gives the designed ranges. */
export interface View {
  ranges: { axis: string; range: Range }[];
  cameras: { rect: string; camera: Camera }[];
}

export function viewOf({ ranges, cameras }: Zoom): View {
  return {
    ranges: [...ranges].map(([axis, range]) => ({ axis, range })),
    cameras: [...cameras].map(([rect, camera]) => ({ rect, camera }))
  };
}

/** What does not suit the figure is left out. */
export function applyView(zoom: Zoom, figure: Figure, view: View): void {
  zoom.follow(figure);
  const rects = rectsOf(figure.layout);
  const axes = rects.flatMap(rect => rect.axes);
  for (const { axis: id, range } of view.ranges) {
    if (axes.some(axis => axis.id === id && isValid(range, axis.scale))) {
      zoom.ranges.set(id, range);
    }
  }
  for (const { rect: id, camera } of view.cameras) {
    if (rects.some(rect => rect.id === id && rect.space)) {
      zoom.cameras.set(id, camera);
    }
  }
}
