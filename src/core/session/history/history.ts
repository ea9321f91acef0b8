import type { Snapshot } from '../../data/snapshot';
import type { UndoStack } from '../../edit/undo';
import { bindingsIn } from '../../inspect/read/bindings';
import { Buffers } from '../components/buffers';
import { newest, type Component, type Visit } from '../components/component';
import type { Earlier } from './backfill';
import { covers, hasChanged, inputsRead, keyOf, sharingInputs } from './revisions';
import type { Timeline } from './timeline';

/** About what a visit and its snapshot take beside the numbers, which for a scalar is all. */
const VISIT_BYTES = 2048;
const MIN_VISITS = 10_000;
const LONG = 2000;

/** A component's distinct data, each with the number of its snapshots that hold it. */
type Pool = Map<string, { snapshot: Snapshot; count: number }>;

/** An input follows the variables that it was last read from, also while it cannot be read. */
function rebindInputs(component: Component, { inputs }: Snapshot): void {
  if (inputs) {
    const boundOf = (text: string, input: Snapshot | string) =>
      typeof input === 'string' ? component.inputBindings?.get(text) : bindingsIn(input);
    component.inputBindings = new Map([...inputs].map(([text, one]) => [text, boundOf(text, one)]));
  }
}

/** Keeps the components' earlier snapshots, and what undo holds on to, within one budget. */
export class History {
  /** Snapshots from stored figures. Their digests cannot be compared with the program's. */
  readonly standIns = new WeakSet<Snapshot>();
  private readonly buffers = new Buffers();
  /** Deleted components are here for as long as undo can bring them back. */
  private readonly pools = new Map<Component, Pool>();

  constructor(
    private readonly timeline: Timeline,
    private readonly steps: UndoStack,
    private readonly budget: () => number
  ) {}

  /** What counts against the budget: all data but each component's newest. */
  get bytes(): number {
    return this.buffers.bytesBeside([...this.pools.keys()].map(newest));
  }

  /** Counts the snapshots that a component came with. */
  admit(component: Component): void {
    this.pools.set(component, new Map());
    component.snapshots.forEach(snapshot => this.hold(component, snapshot));
  }

  /** Keeps a snapshot's numbers, at the budget's cost, until the returned function is called. */
  keep(snapshot: Snapshot): () => void {
    this.buffers.hold(snapshot);
    return () => this.buffers.letGo(snapshot);
  }

  /** Offers a snapshot to any number of components, and releases it if none has kept it. */
  offer<T>(snapshot: Snapshot, take: () => T): T {
    this.buffers.hold(snapshot);
    try {
      return take();
    } finally {
      this.buffers.letGo(snapshot);
    }
  }

  /** Adds a snapshot that is on offer. Returns whether anything that is shown has changed. */
  append(component: Component, snapshot: Snapshot): boolean {
    const { snapshots, visits } = component;
    Object.assign(component, { live: true, reason: undefined, bindings: bindingsIn(snapshot) });
    rebindInputs(component, snapshot);
    if (!this.pools.has(component)) {
      this.admit(component);
    }
    // It gives way, or the same data would count as two revisions.
    const replaces = snapshots.length > 0 && this.standIns.has(newest(component));
    if (replaces) {
      this.dropNewest(component);
    }
    const known = this.pools.get(component)!.get(keyOf(snapshot))?.snapshot;
    // The earlier copy may be lost with its kernel, while this one can still arrive.
    const lost = !!known && !known.values.data;
    if (lost) {
      this.renew(component, snapshot);
    }
    const differs = !snapshots.length || hasChanged(newest(component), snapshot);
    if (differs) {
      const shared = known && !lost && { values: known.values, sparse: known.sparse };
      snapshots.push(
        sharingInputs(snapshots.at(-1), shared ? { ...snapshot, ...shared } : snapshot)
      );
      this.hold(component, newest(component));
    }
    let instant = this.timeline.instantFor(snapshot.origin);
    const [last, read] = [visits.at(-1), inputsRead(snapshot)];
    if (last?.instant === instant && !differs) {
      if (`${last.inputs}` === `${read.inputs}`) {
        return lost || replaces;
      }
      visits[visits.length - 1] = { ...last, inputs: read.inputs };
    } else {
      instant = last?.instant === instant ? this.timeline.begin(snapshot.origin) : instant;
      visits.push({ instant, revision: component.dropped + snapshots.length - 1, ...read });
      this.timeline.enter(component, instant);
    }
    if (!covers(newest(component), snapshot)) {
      this.addInputs(component, snapshot);
    }
    return true;
  }

  /** Puts dropped snapshots back, and no more than were dropped. */
  prepend(component: Component, earlier: Earlier): void {
    const snapshots: Snapshot[] = [];
    const visits: Visit[] = [];
    for (const { snapshot, ...visit } of earlier) {
      if (!covers(snapshots.at(-1) ?? component.snapshots[0], snapshot)) {
        if (!component.dropped) {
          break;
        }
        const known = this.pools.get(component)!.get(keyOf(snapshot))?.snapshot.values;
        snapshots.push(known?.data ? { ...snapshot, values: known } : snapshot);
        this.hold(component, snapshots.at(-1)!);
        component.dropped--;
      }
      visits.push({ ...visit, revision: component.dropped });
    }
    component.snapshots = snapshots.reverse().concat(component.snapshots);
    component.visits = visits.reverse().concat(component.visits);
  }

  /**
   * Makes the history begin at this visit. What came before is returned as a component of its own,
   * which counts against the budget until it is joined again or forgotten.
   */
  split(component: Component, at: number): Component {
    const { snapshots, visits, dropped } = component;
    const { revision: first } = visits[at];
    const past = {
      ...component,
      snapshots: snapshots.slice(0, first - dropped + 1),
      visits: visits.slice(0, at + 1)
    };
    this.admit(past);
    snapshots.slice(0, first - dropped).forEach(snapshot => this.letGo(component, snapshot));
    component.snapshots = snapshots.slice(first - dropped);
    component.visits = visits.slice(at).map(one => ({ ...one, revision: one.revision - first }));
    Object.assign(component, { dropped: 0, missed: undefined });
    return past;
  }

  /** Takes back what `split` returned, as far as the budget has left it. */
  join(component: Component, past: Component): void {
    if (this.pools.has(component)) {
      const { revision: count } = past.visits.at(-1)!;
      const adjoins = !component.dropped;
      component.visits = component.visits.map(one => ({ ...one, revision: one.revision + count }));
      component.dropped += count;
      component.missed = (component.missed ?? 0) + (past.missed ?? 0) || undefined;
      const earlier = past.visits.slice(0, adjoins ? -1 : 0).map(({ revision, ...visit }) => ({
        ...visit,
        snapshot: past.snapshots[revision - past.dropped]
      }));
      this.prepend(component, earlier.reverse());
    }
    this.forget(past);
  }

  /** Drops the oldest, of whichever component, until the rest is within the budget. */
  trim(): void {
    this.steps.limit(this.budget() - this.bytes);
    const cuts = [...this.pools.keys()].map(component => ({ component, count: 0 }));
    const most = Math.max(MIN_VISITS, this.budget() / VISIT_BYTES);
    let visits = cuts.reduce((sum, { component }) => sum + component.visits.length - 1, 0);
    const over = (): boolean => this.bytes > this.budget() || visits > most;
    // Cutting the start off a list moves all the rest, so a long one loses a hundredth at a time.
    const goal = over() && visits > LONG ? visits * 0.99 : visits;
    const oldest = ({ component, count }: (typeof cuts)[0]) => component.visits[count];
    for (; visits > 0 && (over() || visits > goal); visits--) {
      const cut = cuts
        .filter(({ component, count }) => count < component.visits.length - 1)
        .reduce((a, b) => (oldest(b).instant.id < oldest(a).instant.id ? b : a));
      const { component } = cut;
      const { revision } = component.visits[cut.count++];
      if (oldest(cut).revision !== revision) {
        this.letGo(component, component.snapshots[revision - component.dropped]);
      }
    }
    for (const { component, count } of cuts.filter(cut => cut.count)) {
      const gone = component.visits.splice(0, count);
      component.snapshots.splice(0, component.visits[0].revision - component.dropped);
      component.dropped = component.visits[0].revision;
      this.timeline.leave(component, gone);
    }
  }

  forget(component: Component): void {
    if (this.pools.delete(component)) {
      component.snapshots.forEach(snapshot => this.buffers.letGo(snapshot));
    }
  }

  private dropNewest(component: Component): void {
    const { snapshots, visits, dropped } = component;
    this.letGo(component, snapshots.pop()!);
    const first = visits.findIndex(({ revision }) => revision === dropped + snapshots.length);
    this.timeline.leave(component, visits.splice(first));
  }

  /** Gives the newest revision the inputs that it lacks. Those that no visit shows any more go. */
  private addInputs(component: Component, { inputs = new Map() }: Snapshot): void {
    const { snapshots, visits } = component;
    const old = newest(component);
    const own = visits.filter(({ revision }) => revision === visits.at(-1)!.revision);
    const shown = new Set(own.flatMap(visit => visit.inputs ?? []));
    const all = [...inputs, ...(old.inputs ?? [])].filter(([text]) => shown.has(text));
    snapshots[snapshots.length - 1] = { ...old, inputs: new Map(all) };
    this.hold(component, newest(component));
    this.letGo(component, old);
  }

  /** Gives this copy's numbers to each snapshot of the same data. */
  private renew(component: Component, copy: Snapshot): void {
    const { snapshots } = component;
    const key = keyOf(copy);
    snapshots.forEach((old, index) => {
      if (keyOf(old) === key) {
        snapshots[index] = { ...copy, origin: old.origin, inputs: old.inputs };
        this.buffers.hold(snapshots[index]);
        this.buffers.letGo(old);
      }
    });
    this.pools.get(component)!.get(key)!.snapshot = copy;
  }

  private hold(component: Component, snapshot: Snapshot): void {
    const pool = this.pools.get(component)!;
    pool.set(keyOf(snapshot), { snapshot, count: (pool.get(keyOf(snapshot))?.count ?? 0) + 1 });
    this.buffers.hold(snapshot);
  }

  private letGo(component: Component, snapshot: Snapshot): void {
    const pool = this.pools.get(component)!;
    if (!--pool.get(keyOf(snapshot))!.count) {
      pool.delete(keyOf(snapshot));
    }
    this.buffers.letGo(snapshot);
  }
}
