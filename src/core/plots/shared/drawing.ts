import type { Extent, Range, ScaleKind } from '../../data/range';
import type { Block } from '../../data/selection';
import type { Task } from '../../data/task';
import type { Projection } from '../../draw/3d/camera';
import type { AxisBox } from '../../draw/3d/geometry';
import type { Shape } from '../../draw/3d/shape';
import type { Box } from '../../draw/box';
import type { ColorMap } from '../../draw/colors';
import type { Color, Mark } from '../../draw/marks';
import type { Scale } from '../../draw/scale';
import type { SignCounts } from '../../draw/signs';

export interface Viewport {
  x: Scale;
  y: Scale;
  /** Device pixels per pixel. */
  ratio: number;
  color?: { map: ColorMap; range: Range; kind?: ScaleKind };
  /** In a 3-D scene, where `x` and `y` have length 1. */
  space?: { axisBox: AxisBox; projection: Projection };
}

/** An entry of the legend. */
export interface LegendKey {
  /** Appended to the component's name. */
  suffix: string;
  /** Several colours are drawn as a gradient. */
  colors: Color[];
}

/** What lies under the pointer. */
export interface Reading {
  /** Follows the component's name, as in `[3] = 0.1`. */
  text: string;
  distance: number;
  /** The outline of what was found; a point has no size. */
  box: Box;
  /** The elements that a click here selects. Without them it selects the whole plot. */
  block?: Block;
}

/** Where selected elements are drawn, in the pixels and lists of `Mark`. */
export interface Highlight {
  points?: number[];
  path?: number[];
  boxes?: number[];
}

/** A snapshot made ready to draw. `marks` and `read` take time by the pixel, not by the element. */
export interface Drawing {
  x: Extent;
  y: Extent;
  /** How many points are negative, zero and positive, which a logarithmic axis needs. */
  signs?: { x: () => SignCounts; y: () => SignCounts };
  /** It was made from an overview, so its points are not those of the data. */
  approximate?: boolean;
  /** The zero in `y` is where bars start, not a value that a logarithmic axis would leave out. */
  baseline?: boolean;
  /** The values that go through the colour scale, and the flags of those that are not finite. */
  color?: { extent: Extent; flags: number };
  /** The width over the height at which the plot looks right. */
  aspect?: number;
  solid?: Drawing3d;
  keys: LegendKey[];
  notes: string[];
  marks(view: Viewport): Mark[];
  /** Without `y`, what lies at `x`, to set beside the reading of another plot. */
  read?(view: Viewport, x: number, y?: number): Reading | undefined;
  /** The pixel of the sample nearest to `x` or, if `between`, of the line itself at `x`. */
  trace?(view: Viewport, x: number, between: boolean): { x: number; y: number } | undefined;
  /** For a plot against the snapshots: the id of the instant at a pixel. */
  instantAt?(view: Viewport, x: number, y: number): number | undefined;
  /** Where selected elements lie. Without an answer, the whole plot is emphasised. */
  locate?(view: Viewport, block: Block): Highlight | undefined;
}

/** What a drawing has in a 3-D scene. */
export interface Drawing3d {
  z: Drawing['y'];
  shapes: Shape[];
  /** The same seen from above, with level lines for a mesh. */
  plan(): Task<Drawing>;
}
