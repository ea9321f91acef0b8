/** Pure edits of insets and margin groups, and of which cell a plot is in. */
import { ScopeError } from '../data/errors';
import { clamp } from '../data/range';
import type { Box } from '../draw/box';
import type { Side } from '../figure/axis';
import { firstAxes, type Figure, type Plot } from '../figure/document';
import {
  cellAt,
  cellsOf,
  rectsOf,
  type AxisRect,
  type Cell,
  type Inset,
  type Path
} from '../figure/layout';
import { dropCell, splitCell } from './grid-edits';
import { editCell, editRect, gone, isVacant, pathOfRect, tidy } from './layout-edits';
import { freeName } from './names';
import { canShare, chartFrame, plotsIn, rectOfPlot } from './sharing';

export function addInset(figure: Figure, rectId: string, inset: Inset): Figure {
  return editRect(figure, rectId, rect => ({ ...rect, insets: [...(rect.insets ?? []), inset] }));
}

/** Puts the inset at `path` at a box of the plot area `host`. If only moved, it still sizes itself. */
export function placeInset(
  figure: Figure,
  path: Path,
  box: Box,
  host: Box,
  resized: boolean
): Figure {
  const fraction = (part: number, whole: number, least = 0) =>
    clamp(+(part / whole).toFixed(4), least, 1);
  const place = {
    x: fraction(box.x - host.x, host.width),
    y: fraction(box.y - host.y, host.height),
    ...(resized && {
      width: fraction(box.width, host.width, 0.01),
      height: fraction(box.height, host.height, 0.01)
    })
  };
  return editCell(figure, path.slice(0, -1), cell => {
    const index = path.at(-1)!;
    if (cell.kind !== 'rect' || !cell.insets?.[index]) {
      throw gone('inset');
    }
    return { ...cell, insets: cell.insets.with(index, { ...cell.insets[index], ...place }) };
  });
}

/** Without a name, those sides leave their groups. */
export function setMarginGroup(
  figure: Figure,
  rectId: string,
  sides: readonly Side[],
  name?: string
): Figure {
  return editRect(figure, rectId, ({ marginGroups: old, ...rect }) => {
    const all = { ...old, ...Object.fromEntries(sides.map(side => [side, name])) };
    const named = Object.entries(all).filter(([, group]) => group);
    return named.length ? { ...rect, marginGroups: Object.fromEntries(named) } : rect;
  });
}

/** An axis rect with copies of the plot's axes and colours, and the plot on those. */
function rectApart(figure: Figure, source: AxisRect, plot: Plot): [AxisRect, Plot] {
  const taken = rectsOf(figure.layout).flatMap(rect => [rect, ...rect.axes, ...rect.colorScales]);
  const stems = taken.map(({ id }) => id.split('/')[0]);
  const id = freeName(count => `cell ${count}`, stems);
  const axes = [plot.xAxis, plot.yAxis].map((old, i) => {
    const axis = { ...source.axes.find(one => one.id === old)! };
    delete axis.link;
    delete axis.fit;
    return { ...axis, id: `${id}/${'xy'[i]}`, side: i ? 'left' : 'bottom' } as const;
  });
  const colorScales = source.colorScales
    .filter(scale => scale.id === plot.colorScale)
    .map(scale => ({ ...scale, id: `${id}/color` }));
  const rect = { ...source, id, axes, colorScales };
  delete rect.insets;
  const colors = colorScales.length ? { colorScale: colorScales[0].id } : {};
  return [rect, { ...plot, xAxis: axes[0].id, yAxis: axes[1].id, ...colors }];
}

/** The axis rect with any colour scale that the plot brings along, and the plot on its axes. */
function rectJoined(
  figure: Figure,
  source: AxisRect,
  plot: Plot,
  rect: AxisRect
): [AxisRect, Plot] {
  const kin = plotsIn(figure, rect).find(other => chartFrame(other).id === chartFrame(plot).id);
  const [x, y] = firstAxes(rect.axes).map(axis => axis!.id);
  const moved = { ...plot, xAxis: kin?.xAxis ?? x, yAxis: kin?.yAxis ?? y };
  const own = source.colorScales.find(({ id }) => id === plot.colorScale);
  if (!own) {
    return [rect, moved];
  }
  const colorScales = rect.colorScales.length
    ? rect.colorScales
    : [{ ...own, id: `${rect.id}/color` }];
  return [
    { ...rect, colorScales },
    { ...moved, colorScale: colorScales[0].id }
  ];
}

/** What a drop on a cell does: the plot joins it, takes its place, or gets a cell on one side. */
export function dropEffectOf(
  figure: Figure,
  plot: Plot,
  cell: Cell,
  edge?: Side
): 'join' | 'fill' | Side {
  if (isVacant(figure, cell)) {
    return 'fill';
  }
  const fits =
    cell.kind === 'rect' &&
    canShare(figure, plot, cell) &&
    !cell.space === !chartFrame(plot).space &&
    // An axis rect that only items hold on to may have any axes, which a heatmap cannot use.
    (chartFrame(plot).shared || plotsIn(figure, cell).length > 0);
  return edge ?? (fits ? 'join' : 'right');
}

/**
 * Moves a plot to the cell at `path`, or to a new one at its `edge`. A plot that was alone takes its
 * axis rect along, with its items and insets.
 */
export function movePlot(figure: Figure, plotId: string, path: Path, edge?: Side): Figure {
  const plot = figure.plots.find(({ id }) => id === plotId);
  const [source, target] = [plot && rectOfPlot(figure, plot), cellAt(figure.layout, path)];
  if (!plot || !source || !target) {
    throw new ScopeError('missing', 'That plot or cell is no longer in the figure. Try again.');
  }
  const landing = dropEffectOf(figure, plot, target, edge);
  const alone = plotsIn(figure, source).length === 1;
  if (target === source && (alone || landing === 'join')) {
    return figure;
  }
  const from = pathOfRect(figure, source.id);
  const whole = alone && landing !== 'join' && !from.every((step, i) => path[i] === step);
  const [rect, moved] =
    landing === 'join'
      ? rectJoined(figure, source, plot, target as AxisRect)
      : whole
        ? [source, plot]
        : rectApart(figure, source, plot);

  let next = { ...figure, plots: figure.plots.map(other => (other === plot ? moved : other)) };
  next = landing === 'join' || landing === 'fill' ? editCell(next, path, () => rect) : next;
  // Paths shift when cells are added, so the cell that is left is found again by its identity.
  const hole: Cell = { kind: 'empty' };
  if (whole || isVacant(next, source)) {
    next = editCell(next, from, () => hole);
  }
  if (landing !== 'join' && landing !== 'fill') {
    next = splitCell(next, path, landing, rect);
  }
  const left = cellsOf(next.layout).find(({ cell }) => cell === hole);
  // Whoever made an empty cell to drop on has chosen the grid, so that stays as it is.
  const stays = landing === 'fill' && cellAt(figure.layout, from.slice(0, -1))?.kind === 'grid';
  return left && !stays ? dropCell(next, left.path) : tidy(next);
}
