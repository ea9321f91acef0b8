import type { Snapshot } from '../data/snapshot';
import { isHorizontal, type Figure, type Plot } from '../figure/document';
import { rectsOf, type AxisRect } from '../figure/layout';
import { typesFor } from '../plots';
import type { Display } from '../plots/shared/display';
import type { Frame } from '../plots/shared/type';
import { copyOf, followFrame } from './following';
import { frameOf, rectFor } from './framing';
import { tidy } from './layout-edits';
import { freeId } from './names';
import { chartFrame, plotsIn, rectOfPlot } from './sharing';

/** A component's plot as it would be with no design, and still without axes. */
export interface Wanted {
  plot: Plot;
  snapshot: Snapshot;
}

/** The design with a plot for each of `wanted` and for nothing else. It is not changed itself. */
export function reconcile(
  design: Figure,
  wanted: readonly Wanted[],
  display: Readonly<Display>
): Figure {
  const figure = copyOf(design);
  const homeless = new Map<Plot, Frame>();
  const left = new Map(wanted.map(one => [one.plot.data, one]));
  const all = new Map(left);

  figure.plots = figure.plots.flatMap(old => {
    const { plot: fresh, snapshot } = all.get(old.data) ?? {};
    if (!fresh || !snapshot) {
      return [];
    }
    const { type, options, hidden, live, firstColor = old.firstColor } = fresh;
    if (!left.delete(old.data)) {
      // A figure file may show one value twice. The component's type and style are the first's.
      const fits = typesFor(snapshot).some(({ id }) => id === old.type);
      return fits ? { ...old, hidden: hidden || old.hidden, live } : [];
    }
    const plot = {
      ...old,
      type,
      options,
      hidden,
      live,
      ...(firstColor !== undefined && { firstColor })
    };
    const frame = frameOf(type, snapshot, options);
    const rect = rectOfPlot(figure, old);
    if (!rect || chartFrame(old).id !== frame.id) {
      homeless.set(Object.assign(plot, { xAxis: '', yAxis: '' }), frame);
    } else {
      const was = frameOf(old.type, snapshot, old.options);
      followFrame(rect, rectFor('', was, display), rectFor('', frame, display));
      giveColors(plot, rect, frame, display);
    }
    return plot;
  });
  for (const { plot, snapshot } of left.values()) {
    const added = { ...plot, id: freeId(plot.id, figure.plots) };
    figure.plots.push(added);
    homeless.set(added, frameOf(plot.type, snapshot, plot.options));
  }
  for (const [plot, frame] of homeless) {
    const rect = rectForPlot(figure, design, plot, frame, display);
    // It takes the axes of its own kind of plot there, which need not be the first ones.
    const kin = plotsIn(figure, rect).find(other => chartFrame(other).id === frame.id);
    plot.xAxis = kin?.xAxis ?? rect.axes.find(isHorizontal)!.id;
    plot.yAxis = kin?.yAxis ?? rect.axes.find(axis => !isHorizontal(axis))!.id;
    giveColors(plot, rect, frame, display);
  }
  // A rect that took another kind of plot may have lost the scale that a colour bar showed.
  return homeless.size ? tidy(figure) : figure;
}

function giveColors(plot: Plot, rect: AxisRect, frame: Frame, display: Readonly<Display>): void {
  if (!frame.colorScale) {
    delete plot.colorScale;
  } else if (!rect.colorScales.some(({ id }) => id === plot.colorScale)) {
    if (!rect.colorScales.length) {
      rect.colorScales = rectFor(rect.id, frame, display).colorScales;
    }
    plot.colorScale = rect.colorScales[0].id;
  }
}

/** The one that it had to itself, else one with its kind of plot, else an empty one, else one that is added to the figure. */
function rectForPlot(
  figure: Figure,
  design: Figure,
  plot: Plot,
  frame: Frame,
  display: Readonly<Display>
): AxisRect {
  const rects = rectsOf(figure.layout);
  const holdsKin = (owner: Figure) => (rect: AxisRect) =>
    plotsIn(owner, rect).some(other => chartFrame(other).id === frame.id);
  const empty = rects.filter(rect => !plotsIn(figure, rect).length);
  const own = empty.find(rect => plotsIn(design, rect).some(({ id }) => id === plot.id));
  const shared = frame.shared && !own && rects.find(holdsKin(figure));
  const ready = shared || (own ? [own] : empty).find(holdsKin(design));
  if (ready) {
    return ready;
  }
  const insets = rects.flatMap(rect => rectsOf(rect).slice(1));
  const vacant = own ?? empty.find(rect => !insets.includes(rect));
  if (vacant) {
    return refit(vacant, rectFor(vacant.id, frame, display));
  }
  const id = freeId(frame.shared ? frame.id : `${frame.id}:${plot.data}`, rects);
  const rect = rectFor(id, frame, display);
  const { cells } = figure.layout;
  const gap = cells.findIndex(({ kind }) => kind === 'empty');
  cells[gap < 0 ? cells.length : gap] = rect;
  return rect;
}

/** Ranges and labels that were made for another kind of plot would mislead, so they go. */
function refit(rect: AxisRect, fresh: AxisRect): AxisRect {
  const axes = fresh.axes.map(axis => {
    const old = rect.axes.find(one => isHorizontal(one) === isHorizontal(axis));
    return { ...axis, id: old?.id ?? axis.id };
  });
  delete rect.space;
  delete rect.equalAspect;
  return Object.assign(rect, fresh, { axes });
}
