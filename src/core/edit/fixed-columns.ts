/** Keeps an automatic layout from rearranging where that would change what the figure says. */
import type { Size } from '../draw/box';
import { lightTheme } from '../draw/theme';
import type { Figure } from '../figure/document';
import { usesUnit } from '../figure/items';
import { DecorationLayout, titleHeight } from '../render/layout/decorations';
import { CellPlacer } from '../render/layout/place';
import { copyOf, sameJson } from './following';

/** Whether an item is placed on the figure itself, and so does not move along with a cell. */
export function hasLooseItems({ items = [] }: Figure): boolean {
  return items.some(item => usesUnit(item, ['figure', 'pixel']));
}

/** The figure with the columns that its automatic grids have at this size. It looks the same there. */
export function withFixedColumns(figure: Figure, { width, height }: Size): Figure {
  const top = figure.title ? titleHeight() : 0;
  const room = { x: 0, y: top, width, height: height - top };
  const layout = copyOf(figure.layout);
  const placer = new CellPlacer(new DecorationLayout(layout, [], lightTheme));
  let fixed = false;
  for (const { cell, tracks } of placer.placeAll(layout, room)) {
    if (tracks && cell.kind === 'grid' && cell.columns === 'auto' && cell.cells.length > 1) {
      Object.assign(cell, { columns: tracks.column.length, flow: true });
      // An automatic grid has ignored them.
      delete cell.rowSizes;
      delete cell.columnSizes;
      fixed = true;
    }
  }
  return fixed ? { ...figure, layout } : figure;
}

/** An edit's result. If it has placed an item on the figure itself, the cells stay under that. */
export function holdLayout(before: Figure, edited: Figure, size: Size): Figure {
  const placed = hasLooseItems(edited) && !sameJson(before.items, edited.items);
  return placed ? withFixedColumns(edited, size) : edited;
}
