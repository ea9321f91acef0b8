import type { FigureLayer, Item } from '../items/document';
import { cellsOf, type Cell, type Grid, type RectLayout } from '../layout/cells';
import type { ColorMapName } from '../math/colors';
import type { ScaleKind } from '../math/range';
import type { PlotOptions } from '../plots';
import type { Axis, Limits, RectOptions, Side } from './axis-types';

export type { Axis, Grid, Limits, Side };

export const FIGURE_VERSION = 1;

/** All that is drawn, as plain JSON. It refers to data by key, and holds none. */
export interface Figure {
  version: typeof FIGURE_VERSION;
  title: string;
  layout: Grid;
  /** In drawing order. */
  plots: Plot[];
  /** In drawing order within each layer. */
  items?: Item[];
  /** From the bottom up. */
  layers?: FigureLayer[];
}

export interface AxisRect extends RectOptions, RectLayout {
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

export interface Plot {
  id: string;
  type: string;
  /** What the legend and the read-out call it. */
  name: string;
  /** The key of its snapshot. */
  data: string;
  /** The ids of two axes and a colour scale of one axis rect. */
  xAxis: string;
  yAxis: string;
  colorScale?: string;
  layer?: string;
  /** Its place in the theme's palette, from 0. If absent, it follows the plots before it. */
  firstColor?: number;
  hidden: boolean;
  live: boolean;
  options: PlotOptions;
}

export function isHorizontal({ side }: { side: Side }): boolean {
  return side === 'top' || side === 'bottom';
}

/** Insets included. */
export function rectsOf(root: Cell): AxisRect[] {
  return cellsOf(root).flatMap(({ cell }) => (cell.kind === 'rect' ? [cell] : []));
}
