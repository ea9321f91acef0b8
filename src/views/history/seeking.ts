import { contains } from '../../core/draw/box';
import type { Timeline } from '../../core/session/history/timeline';
import type { ChartView } from '../chart';

/** A press that moves further is a drag. */
const CLICK_PIXELS = 4;

/** Makes a click on a plot against the snapshots go to that snapshot. */
export function seekOnClick(chart: ChartView, timeline: Timeline): void {
  let pressed = { x: NaN, y: NaN };
  chart.surface.addEventListener('pointerdown', event => (pressed = chart.pointOf(event)));
  chart.surface.addEventListener('click', event => {
    const { x, y } = chart.pointOf(event);
    const panel = chart.scene?.panels.find(({ box }) => contains(box, x, y));
    if (!panel || !(Math.hypot(x - pressed.x, y - pressed.y) <= CLICK_PIXELS)) {
      return;
    }
    const [across, down] = [x - panel.box.x, y - panel.box.y];
    const [nearest] = panel.layers
      .filter(({ drawing }) => drawing.instantAt)
      .map(({ drawing, view }) => ({
        id: drawing.instantAt!(view, across, down),
        distance: drawing.read?.(view, across, down)?.distance ?? Infinity
      }))
      .sort((a, b) => a.distance - b.distance);
    const index = timeline.instants.findIndex(({ id }) => id === nearest?.id);
    if (index >= 0) {
      timeline.seekIndex(index);
    }
  });
}
