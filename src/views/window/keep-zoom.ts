import type { Figure } from '../../core/figure/document';
import { applyView, viewOf, type View } from '../../core/formats/stored/view';
import type { ChartView } from '../chart';

/** Gives a new chart the zoom of an earlier one that showed `figure`, and reports each later zoom. */
export function keepZoom(
  chart: ChartView,
  figure: Figure,
  view: View | undefined,
  keep: (view: View) => void
): void {
  if (view) {
    applyView(chart.zoom, figure, view);
  }
  chart.painted.connect(() => keep(viewOf(chart.zoom)));
}
