import { Emitter } from '../../data/emitter';
import type { Snapshot } from '../../data/snapshot';
import type { FigurePart } from '../../edit/compose';
import { plotType } from '../../plots';
import { GHOST_OPACITIES } from '../../render/history';
import { comparable } from '../../transform/difference';
import { sizeOf } from '../components/buffers';
import type { Component, Instant } from '../components/component';
import { previousSnapshot, revisionAt, snapshotAt } from '../history/timeline';
import { scalarTrend } from '../history/trend';
import type { Sessions } from '../sessions';

export type Against = 'nothing' | 'previous' | 'pinned';

/** What a component is compared with, or why with nothing. */
export type Baseline = Snapshot | 'first' | 'later' | 'dropped';

const comparisons = new WeakMap<Sessions, Comparison>();

/** What the snapshots of one notebook are compared with. It outlives the views. */
export class Comparison {
  readonly changed = new Emitter();
  private chosen: Against = 'nothing';
  private instant: Instant | undefined;
  private readonly pins = new Map<Component, { snapshot: Snapshot; letGo(): void }>();

  private constructor(private readonly sessions: Sessions) {
    sessions.changed.on(() => this.release(component => !sessions.sessionOf(component)));
  }

  static of(sessions: Sessions): Comparison {
    if (!comparisons.has(sessions)) {
      comparisons.set(sessions, new Comparison(sessions));
    }
    return comparisons.get(sessions)!;
  }

  get against(): Against {
    return this.chosen;
  }

  /** With nothing pinned yet, `pinned` pins the instant on show. */
  set against(against: Against) {
    this.chosen = against;
    void (against === 'pinned' && !this.instant ? this.pin() : this.changed.emit());
  }

  get pinned(): Instant | undefined {
    return this.instant;
  }

  /** Pins the instant on show. Its snapshots outlast eviction, within half of the budget. */
  pin(): void {
    const { sessions } = this;
    const { instants, index } = sessions.timeline;
    this.release(() => true);
    this.instant = instants[index];
    let room = sessions.historyBytes / 2;
    for (const component of sessions.components) {
      const snapshot = snapshotAt(component, this.instant);
      if (snapshot && sizeOf(snapshot) <= room) {
        room -= sizeOf(snapshot);
        this.pins.set(component, { snapshot, letGo: sessions.keep(snapshot) });
      }
    }
    this.chosen = 'pinned';
    this.changed.emit();
  }

  unpin(): void {
    this.release(() => true);
    this.instant = undefined;
    this.against = this.chosen === 'pinned' ? 'nothing' : this.chosen;
  }

  /** For the timeline's position. Undefined while nothing is compared. */
  baselineOf(component: Component): Baseline | undefined {
    if (this.chosen === 'nothing') {
      return undefined;
    }
    if (this.chosen === 'previous') {
      const before = previousSnapshot(component, this.sessions.timeline.position);
      return before ?? (component.dropped || component.missed ? 'dropped' : 'first');
    }
    const kept = snapshotAt(component, this.instant);
    const held = this.pins.get(component)?.snapshot;
    return kept ?? held ?? (component.dropped ? 'dropped' : 'later');
  }

  /** Gives the components' parts their ghosts and baselines, and scalars their history. */
  adorn(parts: readonly FigurePart[], components: readonly Component[]): FigurePart[] {
    return parts.map(part => {
      const component = components.find(({ name }) => name === part.name)!;
      const history = {
        ...part.history,
        trend: scalarTrend(part, component, this.sessions.timeline)
      };
      const baseline = this.baselineOf(component);
      if (typeof baseline !== 'object') {
        return { ...part, history };
      }
      const type = plotType(part.type);
      if (type.chart?.frame.ghosts && part.snapshot.values.data) {
        const earlier = this.ghostsOf(component, baseline);
        history.ghosts = earlier.filter(one => one.values.data && type.accepts(one));
      }
      return { ...part, history, ...(comparable(baseline, part.snapshot) && { baseline }) };
    });
  }

  /** The snapshots to draw behind the one on show, the latest first. */
  private ghostsOf(component: Component, baseline: Snapshot): Snapshot[] {
    if (this.chosen === 'pinned') {
      return [baseline];
    }
    const index = revisionAt(component, this.sessions.timeline.position);
    return component.snapshots.slice(Math.max(0, index - GHOST_OPACITIES.length), index).reverse();
  }

  private release(goes: (component: Component) => boolean): void {
    for (const [component, { letGo }] of this.pins) {
      if (goes(component)) {
        this.pins.delete(component);
        letGo();
      }
    }
  }
}
