/** What all edits of a layout share. */
import { ScopeError } from '../data/errors';
import { firstAxes, type Figure } from '../figure/document';
import { usesUnit, type Item } from '../figure/items';
import {
  cellAt,
  cellsOf,
  EMPTY,
  mapCells,
  mapChildren,
  rectsOf,
  type AxisRect,
  type Cell,
  type Grid,
  type Path
} from '../figure/layout';
import { plotsIn } from './sharing';

/** As in the schema. A deeper layout could not be stored. */
const MAX_CELLS = 128;
const MAX_INSETS = 8;
const MAX_DEPTH = 6;

export function gone(what: string): ScopeError {
  return new ScopeError('missing', `That ${what} is no longer in the figure. Choose another.`);
}

function checkLimits(layout: Grid): void {
  for (const { cell, path } of cellsOf(layout)) {
    const excess =
      (path.length > MAX_DEPTH && `Cells nest at most ${MAX_DEPTH} deep`) ||
      (cell.kind === 'grid' &&
        cell.cells.length > MAX_CELLS &&
        `A grid has at most ${MAX_CELLS} cells`) ||
      (cell.kind === 'rect' &&
        (cell.insets?.length ?? 0) > MAX_INSETS &&
        `An axis rect has at most ${MAX_INSETS} insets`);
    if (excess) {
      throw new ScopeError('limit', `${excess}. Remove some first.`);
    }
  }
}

export function editCell(figure: Figure, path: Path, change: (cell: Cell) => Cell): Figure {
  if (!cellAt(figure.layout, path)) {
    throw gone('cell');
  }
  const visit = (cell: Cell, depth: number): Cell =>
    depth === path.length
      ? change(cell)
      : mapChildren(cell, (child, i) => (i === path[depth] ? visit(child, depth + 1) : child));
  const root = visit(figure.layout, 0);
  const layout: Grid = root.kind === 'grid' ? root : { kind: 'grid', columns: 1, cells: [root] };
  checkLimits(layout);
  const same = rectsOf(layout)[0]?.id === rectsOf(figure.layout)[0]?.id;
  return { ...figure, layout, ...(!same && figure.items && { items: pinnedItems(figure) }) };
}

/** An item that names no axes follows those of the first axis rect, whichever that is. */
function pinnedItems({ layout, items = [] }: Figure): Item[] {
  const [x, y] = firstAxes(rectsOf(layout)[0]?.axes);
  return items.map(item =>
    x && y && (item.xAxis ?? item.yAxis) === undefined && usesUnit(item, ['plot', 'rect'])
      ? { ...item, xAxis: x.id, yAxis: y.id }
      : item
  );
}

export function editGrid(figure: Figure, path: Path, change: (grid: Grid) => Grid): Figure {
  return editCell(figure, path, cell => {
    if (cell.kind !== 'grid') {
      throw gone('grid');
    }
    return change(cell);
  });
}

export function pathOfRect({ layout }: Figure, id: string): Path {
  const found = cellsOf(layout).find(({ cell }) => cell.kind === 'rect' && cell.id === id);
  if (!found) {
    throw gone('axis rect');
  }
  return found.path;
}

export function editRect(figure: Figure, id: string, change: (rect: AxisRect) => Cell): Figure {
  return editCell(figure, pathOfRect(figure, id), cell => change(cell as AxisRect));
}

/** The names of the plots and items in a cell. */
function tenantsOf(figure: Figure, cell: Cell): string[] {
  return rectsOf(cell).flatMap(rect => [
    ...plotsIn(figure, rect).map(({ name }) => name),
    ...pinnedItems(figure)
      .filter(({ xAxis, yAxis }) => rect.axes.some(({ id }) => id === xAxis || id === yAxis))
      .map(({ id }) => id)
  ]);
}

/** Whether a cell is empty, or an axis rect with nothing in it. */
export function isVacant(figure: Figure, cell: Cell): boolean {
  return (
    cell.kind === 'empty' ||
    (cell.kind === 'rect' && !cell.insets?.length && !tenantsOf(figure, cell).length)
  );
}

/** Refuses to let a cell go that something would be lost with. */
export function release(figure: Figure, cell: Cell, what: string): void {
  const [tenant] = tenantsOf(figure, cell);
  if (tenant !== undefined) {
    throw new ScopeError(
      'failed',
      `This ${what} still holds ${tenant}. Move or remove that first.`
    );
  }
}

/** Empties the legends and colour bars of axis rects that are gone. */
export function tidy(figure: Figure): Figure {
  const all = rectsOf(figure.layout);
  const scales = all.flatMap(rect => rect.colorScales.map(({ id }) => id));
  const layout = mapCells(figure.layout, cell => {
    if (cell.kind === 'legend' && cell.rects) {
      const rects = cell.rects.filter(id => all.some(rect => rect.id === id));
      return rects.length ? { ...cell, rects } : EMPTY;
    }
    return cell.kind === 'colorBar' && !scales.includes(cell.scale) ? EMPTY : cell;
  });
  return { ...figure, layout };
}
