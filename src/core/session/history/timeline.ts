import { countWhile } from '../../data/bisect';
import { Emitter } from '../../data/emitter';
import { clamp } from '../../data/range';
import type { Origin, Snapshot } from '../../data/snapshot';
import type { Component, Instant, Visit } from '../components/component';

/** Names that are watched in one loop stand on different lines, and still belong together. */
export function sameMoment(a: Origin, b: Origin): boolean {
  const keys = ['bridge', 'cell', 'hit', 'call'] as const;
  // The program may stay at a hit, and that stop is no other moment.
  const sameStop = !!a.hit || (a.paused === b.paused && a.stop === b.stop);
  const samePlace = a.call !== undefined || (a.path === b.path && a.line === b.line);
  return sameStop && samePlace && keys.every(key => a[key] === b[key]);
}

/** How often the component was read, up to an instant or else the present. */
export function visitsUpTo({ visits }: Component, instant?: Instant): number {
  return instant
    ? countWhile(visits.length, i => visits[i].instant.id <= instant.id)
    : visits.length;
}

/** The last of those times. */
export function visitAt(component: Component, instant?: Instant): Visit | undefined {
  return component.visits[visitsUpTo(component, instant) - 1];
}

/** What it held when it was read the time before. */
export function previousSnapshot(component: Component, instant?: Instant): Snapshot | undefined {
  const { visits, snapshots, dropped } = component;
  const before = visits[visitsUpTo(component, instant) - 2];
  return before && snapshots[before.revision - dropped];
}

/** The index in `snapshots` of what it held then. -1 if it had nothing yet, or that was dropped. */
export function revisionAt(component: Component, instant?: Instant): number {
  const visit = visitAt(component, instant);
  return visit ? visit.revision - component.dropped : -1;
}

export function snapshotAt(component: Component, instant?: Instant): Snapshot | undefined {
  return component.snapshots[revisionAt(component, instant)];
}

/** The first instant still kept at which the component held `snapshots[index]`. */
export function instantOf({ visits, dropped }: Component, index: number): Instant {
  return visits[countWhile(visits.length, i => visits[i].revision < index + dropped)].instant;
}

/** The instants of one notebook's components, and the one that the user looks at. */
export class Timeline {
  /** The position or `steady` has changed. New instants come with the sessions' `changed`. */
  readonly changed = new Emitter();
  private list: Instant[] = [];
  private visitors = new Map<Instant, number>();
  private members = new Set<Component>();
  private chosen: Instant | undefined;
  private held = false;
  private lastId = 0;

  /** Oldest first. */
  get instants(): readonly Instant[] {
    return this.list;
  }

  /** Undefined at the present, which moves on with the program. */
  get position(): Instant | undefined {
    return this.chosen;
  }

  /** That of the instant on show. -1 if there is none. */
  get index(): number {
    return this.chosen ? this.indexOf(this.chosen) : this.list.length - 1;
  }

  /** Whether axes and colour limits cover the whole history. */
  get steady(): boolean {
    return this.held;
  }

  set steady(steady: boolean) {
    this.held = steady;
    this.changed.emit();
  }

  /** Shows an instant, and stays there whatever comes after. Without one, shows the present. */
  seek(instant?: Instant): void {
    const kept = instant && this.list[this.indexOf(instant)];
    if (kept !== this.chosen) {
      this.chosen = kept;
      this.changed.emit();
    }
  }

  /** The last instant stands for the present. */
  seekIndex(index: number): void {
    const last = this.list.length - 1;
    this.seek(index < last ? this.list[clamp(index, 0, last)] : undefined);
  }

  step(by: number): void {
    this.seekIndex(this.index + by);
  }

  /** The latest instant if it is of this moment, or else a new one. It is listed once visited. */
  instantFor(origin: Origin): Instant {
    const last = this.list.at(-1);
    return last?.id === this.lastId && sameMoment(last.origin, origin) ? last : this.begin(origin);
  }

  /** Nothing more joins the latest instant. */
  close(): void {
    this.lastId++;
  }

  begin(origin: Origin): Instant {
    return { id: ++this.lastId, origin };
  }

  /** Notes a visit to the latest instant, or to a new one. */
  enter(component: Component, instant: Instant): void {
    this.members.add(component);
    if (this.count(instant, 1) === 1) {
      this.list.push(instant);
    }
  }

  /** Takes back a run of a component's visits. */
  leave(component: Component, visits: readonly Visit[]): void {
    if (this.members.has(component)) {
      visits.forEach(({ instant }) => this.count(instant, -1));
      const [first, last] = [0, -1].map(end => this.indexOf(visits.at(end)!.instant));
      let next = first;
      for (let i = first; i <= last; i++) {
        if (this.visitors.has(this.list[i])) {
          this.list[next++] = this.list[i];
        }
      }
      this.list.splice(next, last + 1 - next);
      this.seek(this.chosen);
    }
  }

  /** Lists the instants of just these components, after some have come or gone. */
  cover(components: readonly Component[]): void {
    this.members = new Set(components);
    this.visitors = new Map();
    components.forEach(({ visits }) => visits.forEach(({ instant }) => this.count(instant, 1)));
    this.list = [...this.visitors.keys()].sort((a, b) => a.id - b.id);
    this.lastId = Math.max(this.lastId, this.list.at(-1)?.id ?? 0);
    this.seek(this.chosen);
  }

  /** For an instant that is gone, that of the next. */
  private indexOf({ id }: Instant): number {
    return countWhile(this.list.length, i => this.list[i].id < id);
  }

  private count(instant: Instant, change: number): number {
    const count = (this.visitors.get(instant) ?? 0) + change;
    void (count ? this.visitors.set(instant, count) : this.visitors.delete(instant));
    return count;
  }
}
