/** Pure edits of the rows and columns of a grid, which a path names. */
import { ScopeError } from '../data/errors';
import { clamp } from '../data/range';
import type { Side } from '../figure/axis';
import type { Figure } from '../figure/document';
import {
  cellAt,
  EMPTY,
  mapCells,
  type Cell,
  type Grid,
  type Path,
  type Track
} from '../figure/layout';
import { rowsOf } from '../render/layout/place';
import { sum } from '../render/layout/tracks';
import type { Direction, PlacedCell } from '../render/scene';
import { editCell, editGrid, isVacant, release, tidy } from './layout-edits';

const STRETCH = { min: 0.001, max: 1000 };
const MAX_SIZE = 4000;

/** An automatic grid that was never shown counts as one column. */
function columnCount(grid: Grid): number {
  return grid.columns === 'auto' ? 1 : grid.columns;
}

/** The rows or the columns of a grid, each with its size. */
interface Line {
  cells: Cell[];
  track: Track;
}

function transpose(rows: Cell[][]): Cell[][] {
  return (rows[0] ?? []).map((_, i) => rows.map(row => row[i]));
}

export function linesOf(grid: Grid, direction: Direction): Line[] {
  const rows = rowsOf(grid, columnCount(grid));
  const lines = direction === 'row' ? rows : transpose(rows);
  return lines.map((cells, i) => ({ cells, track: grid[`${direction}Sizes`]?.[i] ?? {} }));
}

function withLines(grid: Grid, direction: Direction, lines: Line[]): Grid {
  const cells = lines.map(line => line.cells);
  const rows = direction === 'row' ? cells : transpose(cells);
  const next: Grid = { ...grid, columns: rows[0]?.length || 1, cells: rows.flat() };
  const tracks = lines.map(({ track }) => track);
  if (tracks.some(track => Object.keys(track).length)) {
    next[`${direction}Sizes`] = tracks;
  } else {
    delete next[`${direction}Sizes`];
  }
  return next;
}

/** `count` is how many indices there are to choose from. */
function checkIndex(index: number, count: number, direction: Direction): void {
  if (!Number.isInteger(index) || index < 0 || index >= count) {
    throw new ScopeError('missing', `The grid has no ${direction} ${index + 1}. Choose another.`);
  }
}

/** Gives automatic grids the columns that they show, so that an edit means what the user sees. */
export function pinGrids(figure: Figure, shown: readonly PlacedCell[]): Figure {
  return shown.reduce((next, { path, tracks }) => {
    const grid = cellAt(next.layout, path);
    if (!tracks || grid?.kind !== 'grid') {
      return next;
    }
    const columns = grid.columns === 'auto' ? tracks.column.length || 1 : grid.columns;
    const cells = rowsOf(grid, columns).flat();
    const pinned = { ...grid, columns, cells };
    delete pinned.flow;
    return editGrid(next, path, () => pinned);
  }, figure);
}

/** Inserts empty cells, so that they become the row or column `index`. */
export function insertTrack(
  figure: Figure,
  path: Path,
  direction: Direction,
  index: number
): Figure {
  return editGrid(figure, path, grid => {
    const lines = linesOf(grid, direction);
    checkIndex(index, lines.length + 1, direction);
    const cells = lines[0]?.cells.map(() => EMPTY) ?? [EMPTY];
    return withLines(grid, direction, lines.toSpliced(index, 0, { cells, track: {} }));
  });
}

/** It is refused while a plot or an item is there. */
export function removeTrack(
  figure: Figure,
  path: Path,
  direction: Direction,
  index: number
): Figure {
  const next = editGrid(figure, path, grid => {
    const lines = linesOf(grid, direction);
    checkIndex(index, lines.length, direction);
    lines[index].cells.forEach(cell => release(figure, cell, direction));
    return withLines(grid, direction, lines.toSpliced(index, 1));
  });
  return tidy(next);
}

function checkNumber(what: string, value: number | undefined, min: number, max: number): void {
  if (value !== undefined && !(value >= min && value <= max)) {
    throw new ScopeError('syntax', `${what} must be from ${min} to ${max}, not ${value}.`);
  }
}

/** Sets a stretch factor, a minimum or a maximum. A change to `undefined` takes it away. */
export function setTrack(
  figure: Figure,
  path: Path,
  direction: Direction,
  index: number,
  changes: Track
): Figure {
  checkNumber('A stretch factor', changes.stretch, STRETCH.min, STRETCH.max);
  [changes.min, changes.max].forEach(size => checkNumber('A size', size, 0, MAX_SIZE));
  return editGrid(figure, path, grid => {
    const lines = linesOf(grid, direction);
    checkIndex(index, lines.length, direction);
    const entries = Object.entries({ ...lines[index].track, ...changes });
    lines[index].track = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    return withLines(grid, direction, lines);
  });
}

/** The grid without the rows and columns that are `gone` throughout. */
function dropLines(grid: Grid, gone: (cells: Cell[]) => boolean): Grid {
  if (grid.columns === 'auto') {
    return { ...grid, cells: grid.cells.filter(cell => !gone([cell])) };
  }
  return (['row', 'column'] as const).reduce((next, direction) => {
    const kept = linesOf(next, direction).filter(({ cells }) => !gone(cells));
    return withLines(next, direction, kept);
  }, grid);
}

/** A nested grid of one cell gives way to that cell. */
function unwrap(cell: Cell): Cell {
  return cell.kind === 'grid' && cell.cells.length < 2 ? (cell.cells[0] ?? EMPTY) : cell;
}

/** Removes the rows and columns that show nothing, in all grids. */
export function removeEmpty(figure: Figure): Figure {
  const layout = mapCells(figure.layout, cell => {
    if (cell.kind !== 'grid') {
      return cell;
    }
    const grid = { ...cell, cells: cell.cells.map(unwrap) };
    return dropLines(grid, cells => cells.every(one => isVacant(figure, one)));
  });
  return tidy({ ...figure, layout });
}

function directionOf(side: Side): Direction {
  return side === 'top' || side === 'bottom' ? 'row' : 'column';
}

/** The row or column that a cell of the grid is in. */
export function indexIn(grid: Grid, cell: number, direction: Direction): number {
  return direction === 'row' ? Math.floor(cell / columnCount(grid)) : cell % columnCount(grid);
}

/** Puts a cell on one side of another, in a new row or column of their grid. */
export function addBeside(figure: Figure, path: Path, side: Side, added: Cell): Figure {
  return editGrid(figure, path.slice(0, -1), grid => {
    const direction = directionOf(side);
    const lines = linesOf(grid, direction);
    const index = indexIn(grid, path.at(-1)!, direction);
    checkIndex(index, lines.length, direction);
    const across = indexIn(grid, path.at(-1)!, direction === 'row' ? 'column' : 'row');
    const cells = lines[index].cells.map((_, i) => (i === across ? added : EMPTY));
    const at = index + Number(side === 'right' || side === 'bottom');
    return withLines(grid, direction, lines.toSpliced(at, 0, { cells, track: {} }));
  });
}

/** Shares a cell's room with a new cell on one side. No other cell gets a neighbour. */
export function splitCell(figure: Figure, path: Path, side: Side, added: Cell = EMPTY): Figure {
  const direction = directionOf(side);
  const parent = path.length ? cellAt(figure.layout, path.slice(0, -1)) : undefined;
  if (parent?.kind === 'grid' && linesOf(parent, direction)[0]?.cells.length === 1) {
    return addBeside(figure, path, side, added);
  }
  return editCell(figure, path, cell => ({
    kind: 'grid',
    columns: direction === 'row' ? 1 : 2,
    cells: side === 'right' || side === 'bottom' ? [cell, added] : [added, cell]
  }));
}

/** The line between two rows or columns that stretch. Compact ones may lie between them. */
export interface Divider {
  grid: PlacedCell;
  direction: Direction;
  before: number;
  after: number;
  /** Its y between rows, and its x between columns. */
  at: number;
}

export function dividersOf(grid: PlacedCell): Divider[] {
  return (['row', 'column'] as const).flatMap(direction => {
    const tracks = grid.tracks?.[direction] ?? [];
    const stretching = [...tracks.keys()].filter(i => tracks[i].stretch > 0);
    return stretching.slice(1).map((after, i) => {
      const before = stretching[i];
      const at = (tracks[before].start + tracks[before].size + tracks[before + 1].start) / 2;
      return { grid, direction, before, after, at };
    });
  });
}

/** Sets the stretch factors that move a divider by so many pixels, as far as the limits let it. */
export function moveDivider(figure: Figure, divider: Divider, pixels: number): Figure {
  const { grid, direction, before, after } = divider;
  const tracks = grid.tracks![direction];
  const [a, b] = [tracks[before], tracks[after]];
  const by = clamp(
    pixels,
    Math.min(0, Math.max(a.min - a.size, b.size - b.max)),
    Math.max(0, Math.min(a.max - a.size, b.size - b.min))
  );
  const sizes = tracks.map(({ size }, i) => size + (i === before ? by : i === after ? -by : 0));
  const stretching = [...tracks.keys()].filter(i => tracks[i].stretch > 0);
  const mean = sum(stretching.map(i => sizes[i])) / stretching.length || 1;
  return stretching.reduce(
    (next, i) => {
      const stretch = clamp(+(sizes[i] / mean).toFixed(4), STRETCH.min, STRETCH.max);
      return setTrack(next, grid.path, direction, i, { stretch });
    },
    pinGrids(figure, [grid])
  );
}

/** Takes a cell out. Its row or column goes too if nothing else is in it. */
export function dropCell(figure: Figure, path: Path): Figure {
  const [outer, index] = [path.slice(0, -1), path.at(-1)];
  const next = editCell(figure, outer, parent => {
    if (parent.kind === 'rect') {
      return { ...parent, insets: parent.insets?.filter((_, i) => i !== index) };
    }
    const hole: Cell = { kind: 'empty' };
    const cells = (parent as Grid).cells.map((cell, i) => (i === index ? hole : cell));
    const gone = (line: Cell[]) => line.includes(hole) && line.every(c => c.kind === 'empty');
    const grid = dropLines({ ...(parent as Grid), cells }, gone);
    return outer.length ? unwrap(grid) : grid;
  });
  return tidy(next);
}

/** As `dropCell`, but refused while a plot or an item is there. */
export function removeCell(figure: Figure, path: Path): Figure {
  release(figure, cellAt(figure.layout, path) ?? EMPTY, 'cell');
  return dropCell(figure, path);
}
