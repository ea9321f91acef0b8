import { clamp } from '../../data/range';
import type { Box } from '../../draw/box';
import {
  EMPTY,
  type Cell,
  type Grid,
  type Inset,
  type Path,
  type Track
} from '../../figure/layout';
import type { PlacedCell, Span, TrackSize } from '../scene';
import { spansOf, sum } from './tracks';

/** The smallest size at which a cell is readable. A compact cell does not grow beyond it. */
export interface MinSize {
  size: number;
  compact?: boolean;
}

/** Measures the cells that are not grids. */
export interface Measure {
  width(cell: Cell): MinSize;
  height(cell: Cell, width: number): MinSize;
}

/** Below this size an axis rect has more margin than plot. */
const AUTO_CELL = { width: 230, height: 170 };
const BEST_ASPECT = 1.4;
const INSET_GAP = 6;
const INSET_FRACTION = 0.4;

/** The number of columns that gives the largest cells with a good aspect ratio. */
function columnsOf(grid: Grid, width: number, height: number): number {
  if (grid.columns !== 'auto') {
    return grid.columns;
  }
  const count = grid.cells.length;
  const size = (columns: number) =>
    Math.min(width / columns / BEST_ASPECT, height / Math.ceil(count / columns));
  let best = 1;
  for (let columns = 2; columns <= Math.min(count, width / AUTO_CELL.width); columns++) {
    best = size(columns) > size(best) ? columns : best;
  }
  return best;
}

function flows({ columns, flow }: Grid): boolean {
  return columns === 'auto' || !!flow;
}

/** Empty cells fill the last row. */
export function rowsOf({ cells }: Grid, columns: number): Cell[][] {
  return Array.from({ length: Math.ceil(cells.length / columns) }, (_, row) =>
    Array.from({ length: columns }, (_, column) => cells[row * columns + column] ?? EMPTY)
  );
}

/** Empty cells count only where there is nothing else. */
function trackSizeOf(
  cells: Cell[],
  minSizeOf: (cell: Cell, i: number) => MinSize,
  track: Track = {}
): TrackSize {
  const all = cells.map(minSizeOf);
  const filled = all.filter((_, i) => cells[i].kind !== 'empty');
  const needs = filled.length ? filled : all;
  const max = Math.floor(track.max ?? Infinity);
  const min = Math.ceil(track.min ?? Math.min(max, Math.max(0, ...needs.map(need => need.size))));
  if (track.stretch === undefined && needs.every(need => need.compact)) {
    const size = Math.max(min, Math.min(max, Math.ceil(Math.max(0, ...needs.map(n => n.size)))));
    return { stretch: 0, min: size, max: Math.max(size, max) };
  }
  return { stretch: track.stretch ?? 1, min, max: Math.max(min, max) };
}

function minSizeOf(sizes: readonly TrackSize[], spacing = 0): MinSize {
  return {
    size: sum(sizes.map(({ min }) => min + spacing)) - (sizes.length ? spacing : 0),
    compact: sizes.every(({ stretch }) => !stretch)
  };
}

/** If no track stretches, the compact ones share the spare room. */
function tracksOf(span: Span, sizes: TrackSize[], spacing = 0): (Span & TrackSize)[] {
  const taking = minSizeOf(sizes).compact ? sizes.map(one => ({ ...one, stretch: 1 })) : sizes;
  return spansOf(span, taking, spacing).map((placed, i) => ({ ...placed, ...taking[i] }));
}

/** Gives cells their boxes. */
export class CellPlacer {
  constructor(private readonly measure: Measure) {}

  /** As `place`, but rows that would be too low run past the bottom of the box. */
  placeAll(cell: Cell, offered: Box): PlacedCell[] {
    const height = Math.max(offered.height, this.height(cell, offered).size);
    return this.place(cell, { ...offered, height }, [], true, offered);
  }

  /** The cell and those of its grids, each before its children. All stay inside the box. */
  place(cell: Cell, box: Box, path: Path = [], align = true, offered = box): PlacedCell[] {
    if (cell.kind !== 'grid') {
      return [{ cell, path, box, align }];
    }
    const { rows, columns, rowClaims } = this.plan(cell, offered);
    const tracks = {
      row: tracksOf({ start: box.y, size: box.height }, rowClaims, cell.rowSpacing),
      column: columns
    };
    const children = rows.flatMap((row, r) => {
      const first = r * columns.length;
      // In a grid that flows, the cells of a last row that is short widen to fill it.
      const own = flows(cell) ? cell.cells.slice(first, first + row.length) : row;
      const spans = own.length < row.length ? this.columns(cell, [own], box) : columns;
      const { start: y, size: height } = tracks.row[r];
      return own.flatMap((child, c) => {
        const place = { x: spans[c].start, y, width: spans[c].size, height };
        return this.place(child, place, [...path, first + c], cell.align ?? align);
      });
    });
    return [{ cell, path, box, align, tracks }, ...children];
  }

  /** The height that a cell needs at the box's width. */
  private height(cell: Cell, box: Box): MinSize {
    return cell.kind === 'grid'
      ? minSizeOf(this.plan(cell, box).rowClaims, cell.rowSpacing)
      : this.measure.height(cell, box.width);
  }

  /** An inset never leaves its host. */
  float({ cell, align = 'top-right', ...given }: Inset, host: Box): Box {
    const extent = (fraction: number | undefined, need: MinSize, whole: number) => {
      const natural = need.compact ? need.size : Math.max(need.size, INSET_FRACTION * whole);
      return Math.round(Math.min(whole, fraction === undefined ? natural : fraction * whole));
    };
    const offset = (fraction: number | undefined, ends: string[], size: number, whole: number) => {
      const [low, high] = ends.map(end => align.includes(end));
      const free = whole - size;
      const aligned = low ? INSET_GAP : high ? free - INSET_GAP : free / 2;
      return Math.round(clamp(fraction === undefined ? aligned : fraction * whole, 0, free));
    };
    const width = extent(given.width, this.width(cell, true), host.width);
    const height = extent(given.height, this.height(cell, { ...host, width }), host.height);
    return {
      x: host.x + offset(given.x, ['left', 'right'], width, host.width),
      y: host.y + offset(given.y, ['top', 'bottom'], height, host.height),
      width,
      height
    };
  }

  private width(cell: Cell, floating = false): MinSize {
    if (cell.kind === 'grid') {
      const rows = rowsOf(cell, cell.columns === 'auto' ? 1 : cell.columns);
      return minSizeOf(this.columnClaims(cell, rows), cell.columnSpacing);
    }
    const need = this.measure.width(cell);
    // In a grid a title spans what lies below it, and must not narrow or widen that.
    return cell.kind === 'title' && !floating ? { size: 0 } : need;
  }

  private columnClaims(grid: Grid, rows: Cell[][]): TrackSize[] {
    const sizes = grid.columns === 'auto' ? [] : grid.columnSizes;
    return (rows[0] ?? []).map((_, c) => {
      const cells = rows.map(row => row[c]);
      return trackSizeOf(cells, cell => this.width(cell), sizes?.[c]);
    });
  }

  private columns(grid: Grid, rows: Cell[][], { x, width }: Box): (Span & TrackSize)[] {
    return tracksOf({ start: x, size: width }, this.columnClaims(grid, rows), grid.columnSpacing);
  }

  private plan(grid: Grid, box: Box) {
    const rows = rowsOf(grid, columnsOf(grid, box.width, box.height));
    const columns = this.columns(grid, rows, box);
    const rowClaims = rows.map((row, r) => {
      const heightOf = (cell: Cell, c: number) =>
        this.height(cell, { ...box, width: columns[c].size, height: box.height / rows.length });
      const track = grid.columns === 'auto' ? undefined : grid.rowSizes?.[r];
      const wanted = trackSizeOf(row, heightOf, track);
      const isFree = flows(grid) && track?.min === undefined && track?.max === undefined;
      const least = isFree && wanted.stretch && rows.length > 1 ? AUTO_CELL.height : 0;
      return { ...wanted, min: Math.max(wanted.min, least) };
    });
    return { rows, columns, rowClaims };
  }
}
