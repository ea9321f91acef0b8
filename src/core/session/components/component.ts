import type { Bindings, Origin, Snapshot } from '../../data/snapshot';
import type { FigurePart } from '../../edit/compose';
import type { Design } from '../../edit/panel-settings';
import type { Figure } from '../../figure/document';
import type { View } from '../../formats/stored/view';
import type { WatchSource } from '../../inspect/client/protocol';
import type { Display } from '../../plots/shared/display';

export type SessionId = 'data' | 'curve' | 'surface';

export const SESSION_IDS: readonly SessionId[] = ['data', 'curve', 'surface'];

/** Consecutive colours of the theme's palette. */
export interface ColorRun {
  first: number;
  count: number;
}

/** An expression in a session. Change it only through `Sessions`, which tells the views. */
export interface Component {
  /** The expression's text. */
  readonly name: string;
  /** The id of its plot type. */
  type: string;
  options: Record<string, unknown>;
  /** Options of earlier plot types that this one does not take. They return with such a type. */
  unusedOptions?: Record<string, unknown>;
  colors?: ColorRun;
  /** The zoom of its own panel. */
  view?: View;
  hidden: boolean;
  /** It takes no updates, and so is not live. */
  frozen: boolean;
  /** Whether the newest snapshot is the program's present value. */
  live: boolean;
  /** Why it is not live. */
  reason?: string;
  /** Its revisions: oldest first, never empty, and each differs from the one before, if only in an input. */
  snapshots: Snapshot[];
  /** Each instant at which it was read, changed or not. Oldest first, and never empty. */
  visits: Visit[];
  /** How many old snapshots were dropped to keep the history within its budget. */
  dropped: number;
  /** How many frames the bridge dropped, for the same reason, before they had reached this page. */
  missed?: number;
  /** The variables that it was last read from. */
  bindings?: Bindings;
  /** The same for its inputs, by expression. They stay while an input is out of scope. */
  inputBindings?: ReadonlyMap<string, Bindings | undefined>;
  /** Set while a watch feeds it, whose name need not mean the variable that was watched. */
  watch?: Watch;
}

export interface Session {
  readonly id: SessionId;
  components: Component[];
  /** The defaults, with the overrides on top. */
  display: Display;
  /** The display settings that the user chose here, which a change of the defaults leaves alone. */
  overrides: Partial<Display>;
  /** The figure as the user has edited it. `figureOf` brings it in line with the components. */
  design?: Figure;
  pinned?: Design['pinned'];
  /** The zoom of the plot window. */
  view?: View;
}

export function newest(component: Component): Snapshot {
  return component.snapshots[component.snapshots.length - 1];
}

/** The same visit gives the same object, since drawings are kept by their snapshot. */
const narrowed = new WeakMap<Snapshot, Map<string, Snapshot>>();

/** What the component held at a visit, with only the inputs that were read then. */
export function seenAt({ snapshots, dropped }: Component, visit: Visit): Snapshot {
  const snapshot = snapshots[visit.revision - dropped];
  const read = [...(snapshot.inputs ?? [])].filter(([text]) => visit.inputs?.includes(text));
  if (read.length === (snapshot.inputs?.size ?? 0)) {
    return snapshot;
  }
  const key = JSON.stringify(visit.inputs ?? []);
  const known = narrowed.get(snapshot) ?? new Map<string, Snapshot>();
  if (!known.has(key)) {
    narrowed.set(snapshot, known.set(key, { ...snapshot, inputs: new Map(read) }));
  }
  return known.get(key)!;
}

export function partOf(component: Component): FigurePart {
  const { name, type, options, hidden, live } = component;
  return {
    name,
    type,
    options,
    hidden,
    live,
    firstColor: component.colors?.first,
    snapshot: seenAt(component, component.visits.at(-1)!)
  };
}

/** A stop, the end of a cell, a recorded hit or a watched frame. */
export interface Instant {
  /** Rises with time. It is no index, and need not be whole: instants come and go. */
  readonly id: number;
  readonly origin: Origin;
}

/** A component was read at an instant. */
export interface Visit {
  readonly instant: Instant;
  /** Counts the dropped snapshots too, so `snapshots[revision - dropped]` is what it held. */
  readonly revision: number;
  /**
   * The expressions of the inputs that were read with it. Its snapshot may hold more, since giving
   * a plot an input, or taking one away, starts no new revision.
   */
  readonly inputs?: readonly string[];
  /** On a watch's last visit in a run: how often the cell called it. */
  calls?: number;
}

/** What is known of the `cppscope::watch` that feeds a component. */
export interface Watch {
  cell?: number;
  /** How often the cell called it, once the cell has ended. */
  calls?: number;
  source?: WatchSource;
}
