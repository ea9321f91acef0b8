import type { ScaleKind } from '../data/range';
import type { Axis, Limits, RectOptions, Side } from './axis';

export type Cell = Grid | AxisRect | LegendCell | ColorBarCell | TitleCell | EmptyCell;

/** Cells fill the rows from the top left. */
export interface Grid {
  kind: 'grid';
  /** `auto` takes the count that suits the space. */
  columns: number | 'auto';
  cells: Cell[];
  /** As in an automatic grid, a short last row widens to fill it, and rows keep a readable height. */
  flow?: boolean;
  /** From the top, and from the left. An automatic grid ignores them. */
  rowSizes?: Track[];
  columnSizes?: Track[];
  /** In pixels. */
  rowSpacing?: number;
  columnSpacing?: number;
  /** Whether axis rects in one row or column line up without a margin group. True if absent. */
  align?: boolean;
}

/** A row or a column. */
export interface Track {
  /** Its share of the room. If absent, 1, or just enough for titles, legends and colour bars. */
  stretch?: number;
  /** In pixels. Where the two disagree, the minimum holds. */
  min?: number;
  max?: number;
}

/** It replaces the legends of the axis rects that it lists. */
export interface LegendCell {
  kind: 'legend';
  /** The ids of axis rects. All of them if absent. */
  rects?: string[];
}

/** It replaces the bar beside the axis rect. */
export interface ColorBarCell {
  kind: 'colorBar';
  /** The id of a colour scale. */
  scale: string;
}

export interface TitleCell {
  kind: 'title';
  text: string;
  size?: number;
}

export interface EmptyCell {
  kind: 'empty';
}

/** A cell that floats inside an axis rect. All numbers are fractions of that rect. */
export interface Inset {
  cell: Cell;
  /** Where it sits unless `x` and `y` say. Top right if absent. */
  align?: Alignment;
  /** Its top left corner, from that of the axis rect. */
  x?: number;
  y?: number;
  /** If absent, what its contents need, or 0.4. */
  width?: number;
  height?: number;
}

export type Alignment =
  `${'top' | 'bottom'}-${'left' | 'right'}` | 'top' | 'bottom' | 'left' | 'right' | 'center';

/** Leads from the outer grid to a cell, by the indices of a grid's cells or an axis rect's insets. */
export type Path = readonly number[];

export const EMPTY: EmptyCell = { kind: 'empty' };

function childrenOf(cell: Cell): Cell[] {
  if (cell.kind === 'rect') {
    return (cell.insets ?? []).map(inset => inset.cell);
  }
  return cell.kind === 'grid' ? cell.cells : [];
}

/** A cell and all inside it, each before its own children. */
export function cellsOf(cell: Cell, path: Path = []): { cell: Cell; path: Path }[] {
  return [{ cell, path }, ...childrenOf(cell).flatMap((child, i) => cellsOf(child, [...path, i]))];
}

export function cellAt(root: Cell, path: Path): Cell | undefined {
  return path.reduce<Cell | undefined>((cell, i) => cell && childrenOf(cell)[i], root);
}

/** Changes every cell, children first. */
export function mapCells<T extends Cell>(cell: T, change: (cell: Cell) => Cell): T {
  return change(mapChildren(cell, child => mapCells(child, change))) as T;
}

export function mapChildren(cell: Cell, change: (child: Cell, index: number) => Cell): Cell {
  if (cell.kind === 'rect' && cell.insets) {
    const insets = cell.insets.map((inset, i) => ({ ...inset, cell: change(inset.cell, i) }));
    return { ...cell, insets };
  }
  return cell.kind === 'grid' ? { ...cell, cells: cell.cells.map(change) } : cell;
}

/** Changes every axis rect, insets included. */
export function mapRects(layout: Grid, change: (rect: AxisRect) => AxisRect): Grid {
  return mapCells(layout, cell => (cell.kind === 'rect' ? change(cell) : cell));
}

export interface AxisRect extends RectOptions {
  kind: 'rect';
  id: string;
  /** Those on one side stack outwards. The first of each direction gives the grid lines. */
  axes: Axis[];
  /** Each is shown as a colour bar. */
  colorScales: ColorScale[];
  gridLines: boolean;
  legend: boolean;
  /** Whether a unit is as long on the first horizontal axis as on the first vertical one. */
  equalAspect?: boolean;
  /** Makes it a 3-D scene, whose first two axes are x and y. `equalAspect` then covers z too. */
  space?: Space;
  /** Later ones lie above earlier ones. */
  insets?: Inset[];
  /** Axis rects that give one name for a side have the same margin there. */
  marginGroups?: Partial<Record<Side, string>>;
}

export interface Space {
  z: Pick<Axis, 'scale' | 'range' | 'label'>;
  camera: Camera;
}

export interface Camera {
  /** In degrees: anticlockwise from the side of low y, and above the floor. */
  azimuth: number;
  elevation: number;
  /** At 1 the box fills the picture. */
  zoom: number;
  /** The middle of the picture, rightwards and upwards from that of the box, which is 2 wide. */
  pan: readonly [number, number];
}

export interface ColorScale {
  id: string;
  map: ColorMapName;
  /** Linear if absent. `symmetric` is linear with zero in the middle. */
  scale?: ScaleKind | 'symmetric';
  range: Limits;
}

/** Insets included. */
export function rectsOf(root: Cell): AxisRect[] {
  return cellsOf(root).flatMap(({ cell }) => (cell.kind === 'rect' ? [cell] : []));
}

export type ColorMapName =
  | 'viridis'
  | 'plasma'
  | 'inferno'
  | 'magma'
  | 'cividis'
  | 'turbo'
  | 'gray'
  | 'blue-red'
  | 'purple-orange';
