import type { SessionKind } from './shared/type';

/** What the bridge adds, as `cppscope`, to each variable in the debugger that can be plotted. */
export interface PlotMarker {
  expression: string;
  /** A single number is tracked over time. */
  scalar?: boolean;
  /** The plot types that apply, the default first. */
  types: { id: string; label: string; session: SessionKind }[];
}
