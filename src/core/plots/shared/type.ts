import type { Arrays, Outline, Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import type { PlotOptions } from '../../figure/document';
import type { Controls } from './controls';
import type { Drawing } from './drawing';

export type SessionKind = 'data' | 'curve' | 'surface';

export interface PlotType<Options extends PlotOptions = PlotOptions> {
  readonly id: string;
  readonly label: string;
  readonly session: SessionKind;
  /** Every option. One named like a display setting, such as `bins`, follows that setting. */
  readonly defaults: Options;
  /** One for each option. That of a display setting is taken from `displayControls`. */
  readonly controls?: Controls<Options>;
  /** The further values that it takes, by the names that `%plot --with` and commands use. */
  readonly inputs?: Readonly<Record<string, Input>>;
  accepts(outline: Outline): boolean;
  /** Whether it should be the default for a value that it accepts, as a curve is for `y vs x`. */
  prefers?(outline: Outline): boolean;
  /** Absent for a type that has a widget of its own and no place in a figure. */
  readonly chart?: {
    readonly frame: Frame;
    /** Whether it draws a matrix at the coordinates of its `extent`, if it has one. */
    readonly placed?: boolean;
    /** How many colours it takes from the theme's palette. One if absent. */
    colors?(outline: Outline, options: Options): number;
    /** Does all the work that does not depend on the view. It sees the data that has arrived. */
    prepare(snapshot: Snapshot, options: Options, inputs: InputValues): Task<Drawing>;
  };
  /** How a chart is stored when its data is too large. Without one, such data is refused. */
  readonly reducer?: Reducer<Options>;
  /** What is stored instead for a type that is not a chart: an exact part of about `bytes`. */
  excerpt?(snapshot: Snapshot, options: Options, bytes: number): Excerpt;
}

/** A further value that a plot takes. It is read at the same moment as the main one. */
export interface Input {
  /**
   * The option that holds its expression, which has a control of the kind `expression`. It differs
   * from the input's name where that is taken, as `color` is by the colour of a line.
   */
  readonly option: string;
  /** What, if anything, stops a value from serving. */
  misfit(main: Outline, input: Outline): string | undefined;
}

/** By name, the inputs that were given, read and found to fit. All of their data is here. */
export type InputValues = Readonly<Partial<Record<string, Snapshot>>>;

export interface Reducer<Options extends PlotOptions = PlotOptions> {
  /** It is slow, so it runs only once, and only for the plot type that is on show. */
  readonly costly?: boolean;
  /** The fraction of a document's size limit beyond which more detail only slows drawing. */
  readonly ample?: number;
  /** What the chart needs to look as it does with all the data, in about `bytes` at most. */
  reduce(snapshot: Snapshot, options: Options, bytes: number, inputs: InputValues): Arrays;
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
