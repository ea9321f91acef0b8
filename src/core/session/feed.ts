import { Emitter } from '../data/emitter';
import type { Batch, Cursor, Frame, Frames, Item } from '../inspect/client/frames';
import type { Component, Instant } from './components/component';
import { inputExpressions } from './components/inputs';
import { watchReason } from './components/watch';
import type { Follower } from './follower';
import { isReadableIdle } from './history/identity';
import { sameRun } from './history/runs';
import type { Sessions } from './sessions';

/** What has come from one run of a cell. */
interface Run {
  cell?: number;
  /** The names that have come. Those that the user deletes stay away. */
  names: Set<string>;
  /** The names of the run before. */
  earlier?: Set<string>;
  /** The plotted globals whose name a watch has, and where its frames begin. */
  joined: Map<Component, Instant>;
  /** Whether the window has been turned to this run. */
  shown?: boolean;
}

function runOf(cell?: number, last?: Run): Run {
  return { cell, names: new Set(), earlier: last?.names, joined: new Map() };
}

/** Adds recorded hits and watched values to the sessions while the program runs. */
export class Feed {
  /** A cell's first watched value has come, or one that was not plotted before. */
  readonly began = new Emitter();
  /** Whether the user has named this expression for a recording. */
  isRequested: (expression: string) => boolean = () => false;
  /** Up to where the frames were taken on an earlier visit, if not all of them were stored. */
  private shortened: Cursor | undefined;
  /** Each spell of listening is a new object, so that a loop knows when its own has ended. */
  private state: 'paused' | { listening: true } = 'paused';
  private run = runOf();

  constructor(
    private readonly frames: Frames,
    private readonly sessions: Sessions,
    private readonly follower: Follower
  ) {
    follower.beforeReading = async ({ bridge, frames = 0 }) => {
      const { cursor } = sessions;
      if (frames > (cursor?.bridge === bridge ? cursor.after : 0)) {
        this.resume();
        await this.take();
      }
    };
  }

  /** Comes once, when the sessions of an earlier visit are back. */
  start(): void {
    const { components, cursor } = this.sessions;
    this.shortened = components.some(({ dropped }) => dropped) ? cursor : undefined;
    this.resume();
  }

  /** Listens until `pause`, or until the kernel is out of reach. */
  resume(): void {
    if (this.state === 'paused') {
      void this.listen();
    }
  }

  pause(): void {
    this.state = 'paused';
  }

  /** Resolves once all that the program has given so far is in the sessions, or out of reach. */
  async settle(): Promise<void> {
    try {
      if (
        this.state !== 'paused' &&
        (this.shortened || (await this.frames.pending(this.sessions.cursor)))
      ) {
        await this.follower.enqueue(() => this.take());
      }
    } catch {
      // The follower reports a lost kernel, and the cursor has not moved past anything.
    }
  }

  private async listen(): Promise<void> {
    const own = (this.state = { listening: true });
    try {
      while (this.state === own) {
        const batch = this.shortened
          ? undefined
          : await this.frames.next(this.sessions.cursor, true);
        await this.follower.enqueue(async () => (batch ? this.apply(batch) : this.take()));
      }
    } catch {
      // The next still moment, or a kernel that is found again, takes it up from the cursor.
      if (this.state === own) {
        this.pause();
      }
    }
  }

  /** Only up to the frame that is newest at the start, since a running program gives no end. */
  private async take(): Promise<void> {
    if (this.shortened) {
      this.sessions.backfill(await this.frames.keptUpTo(this.shortened));
      this.shortened = undefined;
    }
    for (let last: number | undefined; ;) {
      const batch = await this.frames.next(this.sessions.cursor);
      last ??= batch.newest;
      this.apply(batch);
      if (this.sessions.cursor!.after >= last || !batch.frames.length) {
        return;
      }
    }
  }

  private apply({ bridge, frames, newest, dropped }: Batch): void {
    const { sessions } = this;
    const known = sessions.cursor?.bridge === bridge ? sessions.cursor : undefined;
    if (!known) {
      this.run = runOf();
    }
    const counts = new Map(known?.counts);
    const missed = new Map<string, number>();
    for (const [name, count] of dropped) {
      if (count > (counts.get(name) ?? 0)) {
        missed.set(name, count - (counts.get(name) ?? 0));
        counts.set(name, count);
      }
    }
    // A still moment or a command may have taken some while this batch was on its way.
    const taken = known?.after ?? 0;
    for (const frame of frames.filter(({ number }) => number > taken)) {
      this.receive(frame);
      for (const { name } of frame.kept ? frame.items.filter(item => item.snapshot) : []) {
        counts.set(name, (counts.get(name) ?? 0) + 1);
      }
    }
    for (const [name, count] of missed) {
      this.named(name).forEach(component => (component.missed = (component.missed ?? 0) + count));
    }
    const after = Math.max(taken, frames.at(-1)?.number ?? newest);
    sessions.cursor = { bridge, after, counts: [...counts] };
    sessions.changed.emit();
    this.follower.resume();
  }

  private receive({ origin, items }: Frame): void {
    if (origin.cell !== this.run.cell) {
      this.run = runOf(origin.cell, this.run);
    }
    items.forEach(item => this.add(item, items));
  }

  private add(item: Item, frame: readonly Item[]): void {
    const { sessions, run } = this;
    const { name, origin, snapshot, problem } = item;
    const watched = origin.call !== undefined || !!origin.final;
    const first = !run.names.has(name);
    if (snapshot) {
      run.names.add(name);
      // A watch replaces a component of another type, as plotting does. A recording never does.
      const create = this.named(name).length
        ? watched
        : first && (watched || !this.isOnlyInput(name));
      const variables = origin.call && first ? this.named(name).filter(isReadableIdle) : [];
      const [created] = sessions.append([[name, snapshot]], create, frame);
      for (const one of variables.filter(({ live }) => live)) {
        run.joined.set(one, one.visits.at(-1)!.instant);
      }
      const shown = created ?? (watched && first ? this.named(name)[0] : undefined);
      if (shown && !shown.frozen) {
        this.show(shown, frame);
      }
    } else if (problem) {
      this.named(name).forEach(component => sessions.suspend(component, problem));
    }
    if (watched && !problem) {
      this.named(name).forEach(component => this.note(component, item));
    }
    if (origin.final) {
      this.end(item);
    }
  }

  /** Only the end of its cell shows whether a watch was given the variable that has its name. */
  private end({ name, origin, snapshot, expression = name, calls }: Item): void {
    const isVariable = !!snapshot && expression === name;
    for (const component of this.named(name)) {
      const [last, first] = [component.visits.at(-1)!, this.run.joined.get(component)];
      if (sameRun(last.instant.origin, origin)) {
        last.calls = calls;
      }
      this.run.joined.delete(component);
      if (first && !isVariable) {
        this.sessions.clearHistory([component], first);
      }
    }
  }

  /** Once for a run of a cell, so that the user can look elsewhere while it goes on. */
  private show(component: Component, frame: readonly Item[]): void {
    const { sessions, run } = this;
    if (!run.shown) {
      run.shown = true;
      // A loop that runs again brings its other names too, if only in a later frame.
      const again = run.earlier?.has(component.name) ? run.earlier : [];
      const coming = new Set([...frame.map(({ name }) => name), ...again]);
      if (!sessions.active.components.some(({ name }) => coming.has(name))) {
        sessions.activate(sessions.sessionOf(component)!.id);
      }
      sessions.timeline.seek();
      this.began.emit();
    }
  }

  private note(component: Component, item: Item): void {
    const { origin, snapshot, source, calls, expression } = item;
    const { cell } = origin;
    // One that is frozen, or whose plot type has refused the value, is not live.
    if (snapshot && component.live) {
      // From now on its name means the right variable, as that of any other component does.
      const plain = expression === component.name;
      component.watch = plain ? undefined : { cell, calls, source };
    } else if (origin.final && component.watch && component.watch.cell === cell) {
      component.watch = { ...component.watch, calls, source };
      if (component.live) {
        this.sessions.suspend(component, watchReason(component));
      }
    }
  }

  /** A hit reads the inputs of the plots too, and those do not become components by that. */
  private isOnlyInput(name: string): boolean {
    const inputs = inputExpressions(...this.sessions.components);
    return inputs.some(text => text.trim() === name) && !this.isRequested(name);
  }

  private named(name: string): Component[] {
    return this.sessions.components.filter(component => component.name === name);
  }
}
