import type { Cell } from '../layout/cells';
import type { AxisRect, Grid } from './document';
import type { Box } from './scene';

/** Below this size an axis rect has more margin than plot. */
const MIN_CELL = { width: 230, height: 170 };
const BEST_ASPECT = 1.4;

/** The count that gives the largest cells of a pleasant shape. */
function columnsOf(grid: Grid, width: number, height: number): number {
  if (grid.columns !== 'auto') {
    return grid.columns;
  }
  const count = grid.cells.length;
  const size = (columns: number) =>
    Math.min(width / columns / BEST_ASPECT, height / Math.ceil(count / columns));
  let best = 1;
  for (let columns = 2; columns <= Math.min(count, width / MIN_CELL.width); columns++) {
    best = size(columns) > size(best) ? columns : best;
  }
  return best;
}

/** Gives each axis rect its cell. Rows that would be too low run past the bottom of the box. */
export function placeRects(cell: Cell, box: Box): { rect: AxisRect; box: Box }[] {
  if (cell.kind !== 'grid') {
    return cell.kind === 'rect' ? [{ rect: cell, box }] : [];
  }
  const count = cell.cells.length;
  const columns = columnsOf(cell, box.width, box.height);
  const rows = Math.ceil(count / columns);
  const height = Math.floor(Math.max(box.height / rows, rows > 1 ? MIN_CELL.height : 110));
  return cell.cells.flatMap((child, i) => {
    const row = Math.floor(i / columns);
    const inRow = cell.columns === 'auto' ? Math.min(columns, count - row * columns) : columns;
    const width = Math.floor(box.width / inRow);
    const [x, y] = [box.x + (i % columns) * width, box.y + row * height];
    return placeRects(child, { x, y, width, height });
  });
}
