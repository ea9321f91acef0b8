/** Keeps an automatic layout from rearranging where that would change what the figure says. */
import type { Size } from '../draw/box';
import { lightTheme } from '../draw/theme';
import type { Figure } from '../figure/document';
import { positionsOf, unitsOf } from '../figure/items';
import type { Grid } from '../figure/layout';
import { DecorationLayout, titleHeight } from '../render/layout/decorations';
import { CellPlacer } from '../render/layout/place';
import { sameJson } from './following';

/** Whether an item is placed on the figure itself, and so does not move along with a cell. */
export function hasLooseItems({ items = [] }: Figure): boolean {
  return items.some(item =>
    positionsOf(item).some(
      ([, at]) => !at.from && unitsOf(at).some(unit => unit === 'figure' || unit === 'pixel')
    )
  );
}

/** The figure with the columns that its automatic grids have at this size. It looks the same there. */
export function withFixedColumns(figure: Figure, { width, height }: Size): Figure {
  const top = figure.title ? titleHeight() : 0;
  const placer = new CellPlacer(new DecorationLayout(figure.layout, [], lightTheme));
  const counts = new Map<string, number>();
  const room = { x: 0, y: top, width, height: height - top };
  for (const { cell, path, tracks } of placer.placeAll(figure.layout, room)) {
    if (tracks && cell.kind === 'grid' && cell.columns === 'auto' && cell.cells.length > 1) {
      counts.set(`${path}`, tracks.column.length);
    }
  }
  const fix = (grid: Grid, path: number[]): Grid => {
    const cells = grid.cells.map((cell, i) =>
      cell.kind === 'grid' ? fix(cell, [...path, i]) : cell
    );
    const columns = counts.get(`${path}`);
    if (!columns) {
      return { ...grid, cells };
    }
    const fixed = { ...grid, cells, columns, flow: true };
    // An automatic grid has ignored them.
    delete fixed.rowSizes;
    delete fixed.columnSizes;
    return fixed;
  };
  return counts.size ? { ...figure, layout: fix(figure.layout, []) } : figure;
}

/** An edit's result. If it has placed an item on the figure itself, the cells stay under that. */
export function holdLayout(before: Figure, edited: Figure, size: Size): Figure {
  const placed = hasLooseItems(edited) && !sameJson(before.items, edited.items);
  return placed ? withFixedColumns(edited, size) : edited;
}
