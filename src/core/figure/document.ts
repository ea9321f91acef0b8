import type { Axis, Side } from './axis';
import type { FigureLayer, Item } from './items';
import { rectsOf, type Grid } from './layout';

export const FIGURE_VERSION = 1;

/** All that is drawn, as plain JSON. It refers to data by key, and holds none. */
export interface Figure {
  version: typeof FIGURE_VERSION;
  title: string;
  layout: Grid;
  /** In drawing order. */
  plots: Plot[];
  /** In drawing order within each layer. */
  items?: Item[];
  /** From the bottom up. */
  layers?: FigureLayer[];
}

export interface Plot {
  id: string;
  type: string;
  /** What the legend and the read-out call it. */
  name: string;
  /** The key of its snapshot. */
  data: string;
  /** The ids of two axes and a colour scale of one axis rect. */
  xAxis: string;
  yAxis: string;
  colorScale?: string;
  layer?: string;
  /** Its place in the theme's palette, from 0. If absent, it follows the plots before it. */
  firstColor?: number;
  hidden: boolean;
  live: boolean;
  options: PlotOptions;
}

export function isHorizontal({ side }: { side: Side }): boolean {
  return side === 'top' || side === 'bottom';
}

/** The first horizontal and the first vertical one, which are those that display settings act on. */
export function firstAxes<T extends { side: Side }>(axes: readonly T[] = []): (T | undefined)[] {
  return [axes.find(isHorizontal), axes.find(axis => !isHorizontal(axis))];
}

/** JSON settings of one plot. */
export type PlotOptions = Readonly<Record<string, unknown>>;

export function axesOf(figure: Figure): Axis[] {
  return rectsOf(figure.layout).flatMap(rect => rect.axes);
}

export function isOn({ xAxis, yAxis }: Plot, axisId: string): boolean {
  return xAxis === axisId || yAxis === axisId;
}
