import type { Box } from '../../draw/box';
import { textWidth, truncate } from '../../draw/text';
import type { Theme } from '../../draw/theme';
import {
  cellsOf,
  rectsOf,
  type AxisRect,
  type Cell,
  type Grid,
  type LegendCell,
  type TitleCell
} from '../../figure/layout';
import { colorBarsOf } from '../rect';
import { layOutColorBar, type ColorBar } from '../rect/color-bar';
import type { Drawn, Entry } from '../rect/entry';
import { layOutLegend, legendItemsOf, moveDecorations, ROW, stackedSize } from '../rect/legend';
import { PADDING } from '../rect/margins';
import type { Label } from '../scene';
import type { Measure, MinSize } from './place';

const TITLE_SIZE = 14;
/** Bold letters are about a tenth wider. */
const BOLD = 1.1;
const LEAST_PLOT = { width: 90, height: 90 };
const MAX_LEGEND = { width: 220, height: 90 };

export function titleHeight(size = TITLE_SIZE): number {
  return Math.ceil(size) + 12;
}

export function titleIn(
  { text, size = TITLE_SIZE }: Omit<TitleCell, 'kind'>,
  box: Box,
  theme: Theme
): Label {
  return {
    text: truncate(text, box.width - 2 * PADDING, size * BOLD),
    x: box.x + box.width / 2,
    y: box.y + box.height / 2,
    align: 'center',
    size,
    color: theme.text,
    bold: true
  };
}

/** Measures and draws the titles, legends and colour bars that have cells of their own. */
export class DecorationLayout implements Measure {
  private readonly cells: Cell[];
  private readonly rects: AxisRect[];

  constructor(
    layout: Grid,
    private readonly entries: readonly Entry[],
    private readonly theme: Theme
  ) {
    this.cells = cellsOf(layout).map(({ cell }) => cell);
    this.rects = rectsOf(layout);
  }

  entriesOf({ axes }: AxisRect): Entry[] {
    return this.entries.filter(({ plot }) => axes.some(({ id }) => id === plot.xAxis));
  }

  /** The axis rect without the legend and the bars that are shown elsewhere. */
  stripped(rect: AxisRect): AxisRect {
    const listed = this.cells.some(cell => cell.kind === 'legend' && lists(cell, rect));
    const colorScales = rect.colorScales.map(scale => ({
      ...scale,
      apart: this.cells.some(cell => cell.kind === 'colorBar' && cell.scale === scale.id)
    }));
    return { ...rect, legend: rect.legend && !listed, colorScales };
  }

  width(cell: Cell): MinSize {
    switch (cell.kind) {
      case 'title':
        return compact(textWidth(cell.text, (cell.size ?? TITLE_SIZE) * BOLD) + 2 * PADDING);
      case 'legend':
        return compact(
          Math.min(MAX_LEGEND.width, stackedSize(this.items(cell)).width) + 2 * PADDING
        );
      case 'colorBar': {
        const bar = this.bar(cell.scale);
        // Tall bars have the most ticks, and so the longest labels.
        const placed = bar && layOutColorBar(bar, { x: 0, y: 0, height: 600 }, this.theme);
        return compact((placed?.width ?? 0) + PADDING);
      }
      default:
        return { size: LEAST_PLOT.width };
    }
  }

  height(cell: Cell, width: number): MinSize {
    if (cell.kind === 'legend') {
      const items = this.items(cell);
      const stacked = width <= this.width(cell).size;
      const most = stacked ? 3 * MAX_LEGEND.height : MAX_LEGEND.height;
      const { height } = layOutLegend(items, width - 2 * PADDING, most, this.theme, stacked);
      return compact(height + PADDING);
    }
    return cell.kind === 'title' ? compact(titleHeight(cell.size)) : { size: LEAST_PLOT.height };
  }

  /** A colour bar takes the top and the height of the plot area `beside` it. */
  draw(cell: Cell, box: Box, beside?: Box): Drawn {
    const { theme } = this;
    if (cell.kind === 'title') {
      return { panels: [], labels: [titleIn(cell, box, theme)] };
    }
    if (cell.kind === 'legend') {
      const items = this.items(cell);
      const [width, height] = [box.width - 2 * PADDING, box.height - PADDING];
      const stacked = stackedSize(items).height <= height;
      const legend = layOutLegend(items, width, stacked ? height : height - ROW, theme, stacked);
      const x = Math.round(box.x + (box.width - legend.width) / 2);
      const y = Math.round(box.y + (box.height - legend.height) / 2);
      return { panels: [], ...moveDecorations(legend, x, y) };
    }
    const bar = cell.kind === 'colorBar' && this.bar(cell.scale);
    const { y, height } = beside ?? {
      y: box.y + PADDING + 2,
      height: box.height - 2 * PADDING - 4
    };
    return bar ? layOutColorBar(bar, { x: box.x, y, height }, theme) : { panels: [] };
  }

  private items(legend: LegendCell) {
    const rects = this.rects.filter(rect => lists(legend, rect));
    return legendItemsOf(rects.flatMap(rect => this.entriesOf(rect)));
  }

  private bar(scale: string): ColorBar | undefined {
    const rect = this.rects.find(({ colorScales }) => colorScales.some(({ id }) => id === scale));
    const shown = rect ? this.entriesOf(rect).filter(({ plot }) => !plot.hidden) : [];
    return rect && colorBarsOf(rect, shown).find(({ id }) => id === scale);
  }
}

function compact(size: number): MinSize {
  return { size: Math.ceil(size), compact: true };
}

function lists({ rects }: LegendCell, { id }: AxisRect): boolean {
  return rects?.includes(id) ?? true;
}
