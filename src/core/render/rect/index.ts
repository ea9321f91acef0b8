import type { Box } from '../../draw/box';
import type { Mark } from '../../draw/marks';
import { LINE_HEIGHT, SMALL_FONT_SIZE, truncate, wrap } from '../../draw/text';
import type { AxisRect } from '../../figure/layout';
import { pictureSize } from '../items/picture';
import type { Label, Layer, PlacedAxis } from '../scene';
import { tiedAxes } from './aspect';
import { axisTitle } from './axes';
import { backgroundMarks } from './background';
import { layOutColorBar, resolveColorBar, type ColorBar } from './color-bar';
import type { Drawn, Entry, PlotArea, Ranges, ViewState } from './entry';
import { layOutLegend, legendItemsOf, mergeDecorations, moveDecorations } from './legend';
import { fitAxes, PADDING } from './margins';
import { logNotes, rangesOf, withTrueScales } from './ranges';
import { layOut3d } from './rect-3d';

/** Lays out an axis rect in its cell, with the legend above and the notes below. */
export function layOutRect(
  rect: AxisRect,
  entries: readonly Entry[],
  cell: Box,
  viewing: ViewState
): Drawn {
  const { theme } = viewing;
  const shown = entries.filter(({ plot }) => !plot.hidden);
  const [left, width] = [cell.x + PADDING, cell.width - 2 * PADDING];
  const items = legendItemsOf(rect.legend ? entries : []);
  const legend = layOutLegend(items, width, cell.height / 3, theme);
  const plane = withTrueScales(rect, shown);
  const ranges = rangesOf(plane, shown, viewing.zoom);
  const notes = shown.flatMap(entry => notesOf(entry, rect, ranges));
  if (rect.background?.image && !pictureSize(rect.background.image)) {
    notes.push('The background is no embedded PNG, JPEG, GIF or WebP image');
  }
  if (rect.equalAspect && !rect.space && !tiedAxes(rect).length) {
    notes.push('Equal aspect needs both axes linear, or both logarithmic');
  }
  const lines = noteLines(notes, width, cell.height / 3);
  const above = legend.height + 6;
  const below = lines.length * LINE_HEIGHT;
  const room = {
    x: left,
    y: cell.y + PADDING / 2 + above,
    width,
    height: cell.height - PADDING - above - below
  };

  const bars = colorBarsOf(rect, shown);
  const { bottom, labels, ...panel } = rect.space
    ? layOut3d(rect, rect.space, shown, bars, room, viewing)
    : layOut2d(plane, ranges, shown, bars, room, viewing);
  const { box, axes } = panel;

  let x = box.x + box.width + depthOf(axes, 'right');
  const placedBars = bars.map(bar => {
    const placed = layOutColorBar(bar, { ...box, x }, theme);
    x += placed.width;
    return placed;
  });
  const footer = lines.map((text, i): Label => ({
    text,
    x: left,
    y: bottom + (i + 0.5) * LINE_HEIGHT,
    align: 'left',
    size: SMALL_FONT_SIZE,
    color: theme.mutedText
  }));
  const legendX = Math.min(box.x, left + width - legend.width);
  return {
    panels: [{ id: rect.id, ...panel, notes }, ...placedBars.flatMap(bar => bar.panels)],
    ...mergeDecorations([
      moveDecorations(legend, legendX, box.y - depthOf(axes, 'top') - above),
      { labels: [...labels, ...footer] },
      ...placedBars
    ])
  };
}

function layOut2d(
  rect: AxisRect,
  ranges: Ranges,
  shown: readonly Entry[],
  bars: ColorBar[],
  room: Box,
  viewing: ViewState
): PlotArea {
  const { theme, ratio } = viewing;
  const aspect = shown.length === 1 ? shown[0].drawing.aspect : undefined;
  const { box, axes, bottom } = fitAxes(rect, ranges, bars, room, aspect, viewing);
  const scaleOf = (id: string) => axes.find(axis => axis.id === id)!.scale;
  const layers = shown.map(({ plot, drawing, paint }): Layer => {
    const color = bars.find(bar => bar.id === plot.colorScale);
    const view = { x: scaleOf(plot.xAxis), y: scaleOf(plot.yAxis), ratio, color };
    const marks = drawing
      .marks(view)
      .map((mark): Mark<string> =>
        'color' in mark ? { ...mark, color: paint(mark.color) } : mark
      );
    return { plot, drawing, view, marks };
  });
  const marks = layers.flatMap(layer => layer.marks!);
  const titles = rect.axes.flatMap(({ label }, i) =>
    label || axes[i].note ? [axisTitle(label, axes[i], box, theme.text)] : []
  );
  const background = rect.background && backgroundMarks(rect.background, box);
  return { box, axes, layers, marks, background, fullBox: rect.fullBox, bottom, labels: titles };
}

function depthOf(axes: readonly PlacedAxis[], side: PlacedAxis['side']): number {
  return axes.reduce((sum, axis) => sum + (axis.side === side ? axis.depth : 0), 0);
}

function notesOf(entry: Entry, rect: AxisRect, ranges: Ranges): string[] {
  const { plot, drawing } = entry;
  const notes = [...drawing.notes, ...logNotes(entry, rect, ranges)];
  const colors = rect.colorScales.find(({ id }) => id === plot.colorScale);
  if (colors?.scale === 'log' && drawing.color && drawing.color.extent.min <= 0) {
    notes.push('values ≤ 0 are left out of the logarithmic colour scale');
  }
  if (rect.space?.z.scale === 'log' && drawing.solid && drawing.solid.z.min <= 0) {
    notes.push('z ≤ 0 is left out of the logarithmic axis');
  }
  if (!plot.live && !rect.legend) {
    notes.push('not live');
  }
  return notes.map(note => `${plot.name}: ${note}`);
}

function noteLines(notes: readonly string[], width: number, maxHeight: number): string[] {
  const lines = notes.flatMap(note => wrap(note, width, SMALL_FONT_SIZE));
  const count = Math.max(2, Math.floor(maxHeight / LINE_HEIGHT));
  if (lines.length <= count) {
    return lines;
  }
  return [...lines.slice(0, count - 1), truncate(`${lines[count - 1]} …`, width, SMALL_FONT_SIZE)];
}

export function colorBarsOf(rect: AxisRect, shown: readonly Entry[]): ColorBar[] {
  return rect.colorScales.flatMap(scale => {
    const uses = shown.flatMap(
      ({ plot, drawing }) => (plot.colorScale === scale.id && drawing.color) || []
    );
    // Heights that are cut off would waste a part of the colour map.
    const [low, high] = scale.range.map((end, i) => end ?? rect.space?.z.range[i] ?? null);
    return uses.length ? [resolveColorBar({ ...scale, range: [low, high] }, uses)] : [];
  });
}
