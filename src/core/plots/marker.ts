import type { Outline } from '../data/snapshot';
import type { SessionKind } from './shared/type';

/** What the bridge adds, as `cppscope`, to each variable in the debugger that can be plotted. */
export interface PlotMarker {
  expression: string;
  /** A single number is tracked over time. */
  scalar?: boolean;
  /** For the page to ask the plot types of other extensions, which the bridge does not have. */
  outline?: Outline;
  /** The built-in plot types that apply, the default first. */
  types: { id: string; label: string; session: SessionKind }[];
}
