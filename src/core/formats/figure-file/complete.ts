import { ScopeError } from '../../data/errors';
import type { Snapshot } from '../../data/snapshot';
import { blankFigure } from '../../edit/compose';
import { copyOf } from '../../edit/following';
import { frameOf, rectFor } from '../../edit/framing';
import { freeId } from '../../edit/names';
import { canShare, chartFrame, plotsIn } from '../../edit/sharing';
import type { Axis } from '../../figure/axis';
import { isHorizontal, type Figure, type Plot } from '../../figure/document';
import { cellsOf, rectsOf, type AxisRect, type Grid } from '../../figure/layout';
import { plotType } from '../../plots';
import { defaultDisplay } from '../../plots/shared/display';
import { INDEX_FRAME } from '../../plots/shared/lines';
import type { Frame } from '../../plots/shared/type';
import type { Draft, DraftPlot, DraftRect } from './document';

/** A draft's plot, now that its value has been read. */
export type Bound = DraftPlot & { type: string; snapshot: Snapshot };

/** Fills in what a draft leaves out. A plot that finds no place is left to `composeFigure`. */
export function completeDraft(draft: Draft, bound: readonly Bound[]): Figure {
  const { layout = { cells: [] }, ...rest } = copyOf({ ...draft, plots: [] });
  delete rest.$schema;
  const figure: Figure = {
    ...blankFigure(''),
    ...rest,
    layout: { kind: 'grid', columns: 'auto', ...layout } as Grid
  };
  const rects = nameCells(figure.layout);
  const frames = new Map<AxisRect, Frame>();
  const charts = bound.flatMap((given, index) => {
    const { snapshot, rect, domain, ...own } = given;
    void [snapshot, rect, domain];
    if (!plotType(own.type).chart) {
      return [];
    }
    const blank = { name: own.data, xAxis: '', yAxis: '', hidden: false, options: {} };
    const id = own.id ?? freeId(own.data, figure.plots);
    const plot: Plot = { ...blank, ...own, id, live: true };
    figure.plots.push(plot);
    return { plot, given, place: `plots[${index}]`, home: homeOf(given, rects, `plots[${index}]`) };
  });
  const placed = { plots: [] as Plot[] };
  // Those that name their place come first, so that the others see what is free.
  for (const { plot, given, place, home } of charts.toSorted((a, b) => +!a.home - +!b.home)) {
    const frame = frameOf(plot.type, given.snapshot, plot.options);
    const isKin = (other: Plot): boolean => frame.shared && chartFrame(other).id === frame.id;
    const rect =
      home ??
      rects.find(one => !frames.has(one)) ??
      rects.find(one => plotsIn(placed, one).some(isKin));
    if (rect) {
      if (!canShare(placed, plot, rect)) {
        const [{ type }] = plotsIn(placed, rect);
        refuse(
          `${place} (${plot.type}) cannot share ${rect.id} with a ${type} plot. Give it an axis rect of its own.`
        );
      }
      plot.xAxis ||= rect.axes.find(isHorizontal)!.id;
      plot.yAxis ||= rect.axes.find(axis => !isHorizontal(axis))!.id;
      frames.set(rect, frames.get(rect) ?? frame);
      placed.plots.push(plot);
    }
  }
  rects.forEach(rect => fill(rect, frames.get(rect)));
  for (const rect of rects) {
    for (const plot of plotsIn(figure, rect).filter(one => chartFrame(one).colorScale)) {
      plot.colorScale ??= rect.colorScales[0]?.id;
    }
  }
  return figure;
}

function refuse(message: string): never {
  throw new ScopeError('syntax', message);
}

/** Gives every axis rect an id and both directions, and every axis an id. */
function nameCells(layout: Grid): AxisRect[] {
  for (const { cell } of cellsOf(layout)) {
    if (cell.kind === 'grid') {
      cell.columns ??= 'auto';
    }
  }
  const rects = rectsOf(layout);
  for (const [index, rect] of rects.entries()) {
    rect.id ??= freeId(`rect${index + 1}`, rects);
    const axes = (rect.axes ??= []);
    if (!axes.some(isHorizontal)) {
      axes.unshift({ side: 'bottom' } as Axis);
    }
    if (axes.every(isHorizontal)) {
      axes.splice(1, 0, { side: 'left' } as Axis);
    }
    for (const axis of axes) {
      axis.id ??= freeId(`${rect.id}/${isHorizontal(axis) ? 'x' : 'y'}`, axes);
    }
  }
  return rects;
}

/** The axis rect that a plot names, itself or through its axes. */
function homeOf(plot: DraftPlot, rects: readonly AxisRect[], place: string): AxisRect | undefined {
  const offers = {
    rect: (rect: AxisRect) => [rect],
    xAxis: ({ axes }: AxisRect) => axes.filter(isHorizontal),
    yAxis: ({ axes }: AxisRect) => axes.filter(axis => !isHorizontal(axis))
  };
  let home: AxisRect | undefined;
  for (const key of ['rect', 'xAxis', 'yAxis'] as const) {
    if (plot[key] !== undefined) {
      const within: readonly AxisRect[] = home ? [home] : rects;
      const ids = (rect: AxisRect): string[] => offers[key](rect).map(({ id }) => id);
      home =
        within.find(rect => ids(rect).includes(plot[key]!)) ??
        refuse(
          `${place}.${key} is ${plot[key]}, but the layout offers it ${within.flatMap(ids).join(', ') || 'none'}.`
        );
    }
  }
  return home;
}

/** Gives an axis rect the defaults that suit its first plot. */
function fill(rect: AxisRect, frame: Frame | undefined): void {
  const { axes = [], colorScales, space, ...given }: DraftRect = rect;
  const plain = { ...INDEX_FRAME, x: { ...INDEX_FRAME.x, whole: false }, space: !!space };
  const usual = rectFor(rect.id, frame ?? plain, defaultDisplay);
  const [scale] = rectFor(rect.id, { ...plain, colorScale: true }, defaultDisplay).colorScales;
  const scales = colorScales?.length ? colorScales : usual.colorScales;
  Object.assign(rect, usual, given, {
    axes: axes.map(axis => ({ ...usual.axes[isHorizontal(axis) ? 0 : 1], ...axis })),
    colorScales: scales.map((one, i) => ({ ...scale, id: scale.id + (i || ''), ...one }))
  });
  if (usual.space) {
    const { z, camera } = usual.space;
    rect.space = { z: { ...z, ...space?.z }, camera: { ...camera, ...space?.camera } };
  } else if (space) {
    refuse(`${rect.id} has a space, but its plots are not 3-D. Remove it, or change their type.`);
  }
}
