import type { Projection } from '../../draw/3d/camera';
import type { Box } from '../../draw/box';
import type { Mark } from '../../draw/marks';
import type { Scale } from '../../draw/scale';
import type { Tick } from '../../draw/ticks/type';
import type { Side } from '../../figure/axis';
import type { Plot } from '../../figure/document';
import type { Cell, Path } from '../../figure/layout';
import type { Drawing, Viewport } from '../../plots/shared/drawing';
import type { PlacedItem } from './items';

/** A figure laid out at one size, with its data reduced to pixels. */
export interface Scene extends Decorations {
  width: number;
  /** More than was offered when the axis rects would otherwise be too small to read. */
  height: number;
  /** Insets come before what they cover, so that the first under the pointer is the one seen. */
  panels: Panel[];
  /** From the bottom up, each before those inside it. */
  cells: ShownCell[];
  /** Drawn over the panels, and without axes: items, and the plots that lie above some. */
  overlays?: Panel[];
  /** The visible items, from the bottom up. */
  items?: PlacedItem[];
}

/** The texts and legends around the axis rects. */
export interface Decorations {
  labels: Label[];
  swatches: Swatch[];
  legend: LegendEntry[];
}

/** The level is above 0 in an inset. Higher levels are drawn later. */
interface ZOrdered {
  level?: number;
}

/** An axis rect, a colour bar or the backdrop of an inset. */
export interface Panel extends ZOrdered {
  id: string;
  box: Box;
  axes: PlacedAxis[];
  layers: Layer[];
  marks: Mark<string>[];
  notes: string[];
  fullBox?: boolean;
  /** Lies under the grid lines. */
  background?: Mark<string>[];
  /** Of a 3-D scene, which has no `axes`. */
  projection?: Projection;
}

export interface PlacedAxis {
  id: string;
  side: Side;
  /** Pixels between the panel and the axis, and from there to the far side of its labels. */
  offset: number;
  depth: number;
  scale: Scale;
  ticks: Tick[];
  subTicks?: number[];
  /** What its labels share, such as a factor. It follows the title. */
  note?: string;
  gridLines: boolean;
  wheel: boolean;
  /** False if it is never dragged, or never zoomed. */
  drag?: boolean;
  zoom?: boolean;
  zoomFactor?: number;
  /** Only whole numbers lie on it, such as indices. */
  whole?: boolean;
  /** It has the same unit as another axis, so the two zoom together. */
  tied?: boolean;
}

/** A plot that is showing. */
export interface Layer {
  plot: Plot;
  drawing: Drawing;
  view: Viewport;
  /** Those of the panel's marks that belong to this plot. A 3-D plot has none. */
  marks?: Mark<string>[];
}

/** Plain text, centred vertically on `y`. */
export interface Label extends ZOrdered {
  text: string;
  x: number;
  y: number;
  align: 'left' | 'center' | 'right';
  size: number;
  color: string;
  bold?: boolean;
  /** The text is rotated to read upwards. */
  turned?: boolean;
}

/** Several colours are drawn as a gradient. */
export interface Swatch extends ZOrdered {
  box: Box;
  colors: string[];
}

export interface LegendEntry {
  plot: Plot;
  /** In full, even if the label is cut short. */
  text: string;
  box: Box;
}

/** The size limits of a row or column, in whole pixels. With no stretch it keeps its minimum. */
export interface TrackSize {
  stretch: number;
  min: number;
  max: number;
}

export interface Span {
  start: number;
  size: number;
}

export type Direction = 'row' | 'column';

export interface PlacedCell {
  cell: Cell;
  path: Path;
  box: Box;
  /** False in a grid that does not line its axis rects up. */
  align: boolean;
  /** The rows and columns, if the cell is a grid. */
  tracks?: Record<Direction, (Span & TrackSize)[]>;
}

/** A cell as the scene shows it. */
export interface ShownCell extends PlacedCell {
  /** 0 outside insets. What has a higher level lies above. */
  level: number;
  /** The plot area of an axis rect. */
  area?: Box;
  /** For an inset, the plot area that contains it. */
  host?: Box;
}
