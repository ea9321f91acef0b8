import type { Snapshot } from '../data/snapshot';
import { FIGURE_VERSION, type Figure, type Plot, type PlotOptions } from '../figure/document';
import { plotType } from '../plots';
import type { Display } from '../plots/shared/display';
import type { Histories, PlotHistory } from '../render/history';
import { reconcile } from './reconcile';

/** A component of a session. */
export interface FigurePart {
  name: string;
  type: string;
  snapshot: Snapshot;
  live: boolean;
  hidden?: boolean;
  options?: PlotOptions;
  /** Its place in the theme's palette. */
  firstColor?: number;
  /** The snapshot against which a table marks its changed cells. */
  baseline?: Snapshot;
  history?: PlotHistory;
}

/** By name, which is the key by which a composed figure refers to its data. */
export function dataOf(parts: readonly FigurePart[]): Map<string, Snapshot> {
  return new Map(parts.map(({ name, snapshot }) => [name, snapshot]));
}

export function historiesOf(parts: readonly FigurePart[]): Histories {
  return new Map(parts.map(({ name, history }) => [name, history]));
}

/**
 * Puts parts that can share axes in one axis rect, and each of the others in its own. Ids depend
 * only on names and types, so a view can keep its zoom. A type that is no chart is left out.
 *
 * A `design` is a figure that the user has edited. It keeps all but what the parts contradict, and
 * `display` then shapes only the axis rects that are new.
 */
export function composeFigure(
  parts: readonly FigurePart[],
  display: Readonly<Display>,
  design: Figure = blankFigure(display.title)
): Figure {
  const charts = parts.filter(({ type }) => plotType(type).chart);
  const wanted = charts.map(part => ({ plot: plotOf(part, display), snapshot: part.snapshot }));
  return reconcile(design, wanted, display);
}

export function blankFigure(title: string): Figure {
  return {
    version: FIGURE_VERSION,
    title,
    layout: { kind: 'grid', columns: 'auto', cells: [] },
    plots: []
  };
}

/** It has no axes yet. */
function plotOf(part: FigurePart, display: Readonly<Display>): Plot {
  const { name, type, live, hidden = false, options, firstColor } = part;
  const settings = Object.entries(display).filter(([key]) => key in plotType(type).defaults);
  return {
    id: name,
    type,
    name,
    data: name,
    xAxis: '',
    yAxis: '',
    ...(firstColor !== undefined && { firstColor }),
    hidden,
    live,
    options: { ...Object.fromEntries(settings), ...options }
  };
}
