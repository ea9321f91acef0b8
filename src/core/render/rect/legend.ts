import type { Size } from '../../draw/box';
import { FONT_SIZE, textWidth, truncate } from '../../draw/text';
import type { Theme } from '../../draw/theme';
import type { Plot } from '../../figure/document';
import type { Decorations } from '../scene';
import type { Entry } from './entry';

export interface LegendItem {
  plot: Plot;
  suffix: string;
  colors: string[];
}

export const ROW = 18;
const SWATCH = 14;
const GAP = 12;
const NOT_LIVE = ' (not live)';

export function legendItemsOf(entries: readonly Entry[]): LegendItem[] {
  return entries.flatMap(({ plot, drawing, paint }) =>
    drawing.keys.map(({ suffix, colors }) => ({ plot, suffix, colors: colors.map(paint) }))
  );
}

/** The size of a legend with one entry to a row. */
export function stackedSize(items: readonly LegendItem[]): Size {
  const width = items.reduce(
    (most, { plot, suffix }) =>
      Math.max(most, SWATCH + 5 + textWidth(plot.name + suffix + (plot.live ? '' : NOT_LIVE))),
    0
  );
  return { width, height: items.length * ROW };
}

/** Flows entries into rows from (0, 0). What passes `maxHeight` is counted in a last row. */
export function layOutLegend(
  items: readonly LegendItem[],
  width: number,
  maxHeight: number,
  theme: Theme,
  stacked = false
): Decorations & Size {
  const decorations: Decorations = { labels: [], swatches: [], legend: [] };
  let [x, y] = [0, 0];
  const write = (text: string, at: number, color: string) =>
    decorations.labels.push({ text, x: at, y: y + ROW / 2, align: 'left', size: FONT_SIZE, color });
  for (const [i, { plot, suffix, colors }] of items.entries()) {
    const indent = colors.length ? SWATCH + 5 : 0;
    const state = plot.live ? '' : NOT_LIVE;
    const text = truncate(plot.name + suffix, width - indent - textWidth(state)) + state;
    const size = indent + textWidth(text);
    if (x && (stacked || x + size > width)) {
      [x, y] = [0, y + ROW];
      if (y + ROW > maxHeight && i < items.length - 1) {
        write(`and ${items.length - i} more`, x, theme.mutedText);
        break;
      }
    }
    if (colors.length) {
      const box = { x, y: y + ROW / 2 - 2, width: SWATCH, height: 4 };
      decorations.swatches.push({ box, colors: plot.hidden ? [theme.axis] : colors });
    }
    const color = plot.hidden ? theme.axis : plot.live ? theme.text : theme.mutedText;
    write(text, x + indent, color);
    const box = { x, y, width: size, height: ROW };
    decorations.legend.push({ plot, text: plot.name + suffix + state, box });
    x += size + GAP;
  }
  const used = Math.max(0, ...decorations.legend.map(({ box }) => box.x + box.width));
  return { ...decorations, width: used, height: items.length ? y + ROW : 0 };
}

export function moveDecorations(
  { labels, swatches, legend }: Decorations,
  dx: number,
  dy: number
): Decorations {
  const move = <T extends { x: number; y: number }>(at: T) => ({
    ...at,
    x: at.x + dx,
    y: at.y + dy
  });
  return {
    labels: labels.map(move),
    swatches: swatches.map(swatch => ({ ...swatch, box: move(swatch.box) })),
    legend: legend.map(entry => ({ ...entry, box: move(entry.box) }))
  };
}

export function mergeDecorations(parts: readonly Partial<Decorations>[]): Decorations {
  return {
    labels: parts.flatMap(part => part.labels ?? []),
    swatches: parts.flatMap(part => part.swatches ?? []),
    legend: parts.flatMap(part => part.legend ?? [])
  };
}
