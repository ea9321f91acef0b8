import type { Box } from '../figure/scene';
import type { ColorMap } from '../math/colors';
import type { Extent, Range, ScaleKind } from '../math/range';
import type { Pixels } from '../math/raster';
import type { Scale } from '../math/scale';
import type { Signs } from '../math/signs';
import type { Task } from '../math/task';
import type { Block } from '../selection';
import type { Arrays, Outline, Snapshot } from '../snapshot';
import type { Cage } from '../space/body';
import type { Projection } from '../space/camera';
import type { Solid } from '../space/shape';
import type { Controls } from './controls';

export type SessionKind = 'data' | 'curve' | 'surface';

/** JSON settings of one plot. */
export type PlotOptions = Readonly<Record<string, unknown>>;

export interface PlotType<Options extends PlotOptions = PlotOptions> {
  readonly id: string;
  readonly label: string;
  readonly session: SessionKind;
  /** Every option. One named like a display setting, such as `bins`, follows that setting. */
  readonly defaults: Options;
  /** One for each option. That of a display setting is taken from `displayControls`. */
  readonly controls?: Controls<Options>;
  /**
   * The options that name another value, which then comes in the snapshot's `extras`. Each says
   * what, if anything, stops a value from serving.
   */
  readonly extras?: Record<string, (own: Outline, extra: Outline) => string | undefined>;
  accepts(outline: Outline): boolean;
  /** Whether a value that it accepts was made for it, as `y vs x` is for a curve. */
  prefers?(outline: Outline): boolean;
  /** Absent for a type that has a widget of its own and no place in a figure. */
  readonly chart?: {
    readonly frame: Frame;
    /** Whether it draws a matrix at the coordinates of its `extent`, if it has one. */
    readonly placed?: boolean;
    /** How many colours it takes from the theme's palette. One if absent. */
    colors?(outline: Outline, options: Options): number;
    /** Does all the work that does not depend on the view. It sees the data that has arrived. */
    prepare(snapshot: Snapshot, options: Options): Task<Drawing>;
  };
  /** How a chart is stored when its data is too large. Without one, such data is refused. */
  readonly reducer?: Reducer<Options>;
  /** The same for a type that is no chart: an exact part of about `bytes`. */
  excerpt?(snapshot: Snapshot, options: Options, bytes: number): Excerpt;
}

export interface Reducer<Options extends PlotOptions = PlotOptions> {
  /** Too slow to run twice, or just in case that a reader switches to this type. */
  readonly costly?: boolean;
  /** The part of a document's limit that has far more detail than a screen. More only slows it. */
  readonly ample?: number;
  /** What the chart needs to look as it does with all the data, in about `bytes` at most. */
  reduce(snapshot: Snapshot, options: Options, bytes: number): Arrays;
  /** Whether arrays from a file are all there, and safe to give to `prepare`. */
  holds(snapshot: Snapshot, options: Options, arrays: Arrays): boolean;
  /** The snapshot has no data. The notes and the read-out must say "overview". */
  prepare(snapshot: Snapshot, options: Options, arrays: Arrays): Task<Drawing>;
}

export interface Excerpt {
  /** Follows the name, as in `[:100, :100]`. */
  subscript: string;
  snapshot: Snapshot;
}

/** The kind of axis rect that a type needs. */
export interface Frame {
  id: string;
  /** Whether all plots with this frame go in one axis rect. */
  shared: boolean;
  x: FrameAxis;
  y: FrameAxis;
  colorScale?: boolean;
  /** Its plots are lines and points, so earlier snapshots can show behind them. */
  ghosts?: boolean;
  /** It is a 3-D scene, and its drawings have a `solid`. */
  space?: boolean;
}

export interface FrameAxis {
  label?: string;
  whole?: boolean;
  reversed?: boolean;
  /** The axis stays linear whatever the display settings say. */
  linear?: boolean;
  padding: number;
  wheel: boolean;
}

/** A CSS colour, or the number of one of the plot's own colours from the theme's palette. */
export type Color = string | number;

/** In pixels from the top left of the axis rect. Lists of points hold x and y in turn. */
export type Mark<Paint = Color> =
  /** A pair of NaN lifts the pen. `dash` has the lengths of strokes and spaces in turn. */
  | {
      kind: 'path';
      points: number[];
      width: number;
      dash?: number[];
      opacity?: number;
      color: Paint;
    }
  | { kind: 'dots'; points: number[]; radius: number; opacity?: number; color: Paint }
  /** Left, top, width and height in turn. */
  | { kind: 'boxes'; boxes: number[]; opacity: number; color: Paint }
  /** A filled polygon. */
  | { kind: 'area'; points: number[]; opacity: number; color: Paint }
  /** Plain texts, each centred on its point unless it says otherwise. */
  | ({ kind: 'text'; points: number[]; texts: string[]; size: number; color: Paint } & Lettering)
  | Picture
  /** Fills the axis rect. */
  | { kind: 'image'; pixels: Pixels };

export interface Lettering {
  align?: 'left' | 'center' | 'right';
  bold?: boolean;
  /** In degrees, clockwise about the point. */
  rotation?: number;
}

/** A `part` of an embedded image, in its own pixels, stretched over `box`. See `pictureMarks`. */
export interface Picture {
  kind: 'picture';
  href: string;
  size: { width: number; height: number };
  part: Box;
  box: Box;
  mirrored: readonly [x: boolean, y: boolean];
}

export interface Viewport {
  x: Scale;
  y: Scale;
  /** Device pixels per pixel. */
  ratio: number;
  color?: { map: ColorMap; range: Range; kind?: ScaleKind };
  /** In a 3-D scene, where `x` and `y` have length 1. */
  space?: { cage: Cage; projection: Projection };
}

/** An entry of the legend. */
export interface Key {
  /** Follows the component's name. */
  suffix: string;
  /** Several make a ramp. */
  colors: Color[];
}

/** What lies under the pointer. */
export interface Reading {
  /** Follows the component's name, as in `[3] = 0.1`. */
  text: string;
  distance: number;
  /** The outline of what was found; a point has no size. */
  box: { x: number; y: number; width: number; height: number };
  /** The elements that a click here selects. Without them it selects the whole plot. */
  block?: Block;
}

/** Where some elements are drawn, in the pixels and lists of `Mark`. */
export interface Place {
  points?: number[];
  path?: number[];
  boxes?: number[];
}

/** A snapshot made ready to draw. `marks` and `read` take time by the pixel, not by the element. */
export interface Drawing {
  x: Extent;
  y: Extent;
  /** Of the points, for a logarithmic axis. */
  signs?: { x: () => Signs; y: () => Signs };
  /** It was made from an overview, so its points are not those of the data. */
  approximate?: boolean;
  /** The zero in `y` is where bars start, not a value that a logarithmic axis would leave out. */
  baseline?: boolean;
  /** The values that go through the colour scale, and the flags of those that are not finite. */
  color?: { extent: Extent; flags: number };
  /** The width over the height at which the plot looks right. */
  aspect?: number;
  solid?: Solid;
  keys: Key[];
  notes: string[];
  marks(view: Viewport): Mark[];
  /** Without `y`, what lies at `x`, to set beside the reading of another plot. */
  read?(view: Viewport, x: number, y?: number): Reading | undefined;
  /** The pixel of the sample nearest to `x` or, if `between`, of the line itself at `x`. */
  trace?(view: Viewport, x: number, between: boolean): { x: number; y: number } | undefined;
  /** For a plot against the snapshots: the id of the instant at a pixel. */
  instantAt?(view: Viewport, x: number, y: number): number | undefined;
  /** Where selected elements lie. Without an answer, the whole plot is emphasised. */
  locate?(view: Viewport, block: Block): Place | undefined;
}
