import type { Figure, Plot } from '../figure/document';
import { rectsOf, type AxisRect } from '../figure/layout';
import { plotType } from '../plots';
import type { Frame } from '../plots/shared/type';

export function chartFrame({ type }: Pick<Plot, 'type'>): Frame {
  return plotType(type).chart!.frame;
}

export function plotsIn({ plots }: Pick<Figure, 'plots'>, { axes }: AxisRect): Plot[] {
  return plots.filter(plot => axes.some(({ id }) => id === plot.xAxis));
}

export function rectOfPlot({ layout }: Figure, { xAxis }: Plot): AxisRect | undefined {
  return rectsOf(layout).find(({ axes }) => axes.some(({ id }) => id === xAxis));
}

/**
 * Whether a plot may go into an axis rect: an empty one takes any. A plot that fills its rect, such
 * as a heatmap, shares it with none, and a 3-D plot only with others like it.
 */
export function canShare(figure: Pick<Figure, 'plots'>, plot: Plot, rect: AxisRect): boolean {
  const frame = chartFrame(plot);
  return plotsIn(figure, rect)
    .filter(other => other.id !== plot.id)
    .map(chartFrame)
    .every(other => frame.shared && other.shared && !frame.space === !other.space);
}
