import type { Snapshot, Values } from '../../data/snapshot';
import { newest } from '../components/component';
import type { Sessions } from '../sessions';
import { bytesIn, capture, KEPT_BYTES, type Capture } from './kept';
import { revive } from './revive';

/** Where one notebook's sessions are kept. */
export interface SessionStorage {
  read(): Promise<{ state: unknown; numbers: Map<string, unknown> } | undefined>;
  /** All or nothing, and in the order of the calls. */
  write(capture: Capture): Promise<void>;
}

/** Numbers up to this size are written at once. Larger ones wait until stepping has paused. */
const QUICK_BYTES = 2 ** 20;
const [SOON_MS, QUIET_MS] = [30, 1500];
/** For how long a storage that was full is taken to be so. */
const FULL_MS = 20_000;

export interface Host {
  /** Returns what cancels the call. */
  later(call: () => void, milliseconds: number): () => void;
  uniqueKey(): string;
  /** A write failed. */
  failed(error: unknown): void;
}

/** `start` and `stop` switch between these. A write that has begun goes on in either. */
type State =
  | { kind: 'stopped' }
  | { kind: 'running'; listeners: (() => void)[]; cancelWrite?(): void; cancelRetry?(): void };

/** Writes the sessions to a storage as they change. */
export class AutoSaver {
  private readonly keys = new WeakMap<Values, { whole?: string; part?: string }>();
  private readonly watched = new WeakSet<Snapshot>();
  private budget = KEPT_BYTES;
  /** What the storage was last given. */
  private written = { text: '', outline: '', keys: new Set<string>() };
  private writing = 0;
  private state: State = { kind: 'stopped' };

  constructor(
    private readonly sessions: Sessions,
    private readonly storage: SessionStorage,
    private readonly host: Host
  ) {}

  /** Restores what the storage has, and starts. If it rejects, nothing is written until `start`. */
  async restore(): Promise<void> {
    const found = await this.storage.read();
    if (found) {
      const { active, cursor, sessions, heads } = revive(found.state, found.numbers);
      for (const [snapshot, { numbers, standIn }] of heads) {
        this.keys.set(snapshot.values, { [snapshot.values.data ? 'whole' : 'part']: numbers });
        if (standIn) {
          this.sessions.standIns.add(snapshot);
        }
      }
      this.sessions.cursor = cursor;
      this.sessions.restore(sessions, active);
    }
    this.written = fingerprintOf(this.capture());
    this.start();
  }

  start(): void {
    const { timeline, changed, display } = this.sessions;
    let latest = timeline.instants.at(-1);
    const follow = (): void => {
      const { instants } = timeline;
      // A long history takes long to write, and so waits until the frames have stopped coming.
      const patience = latest === instants.at(-1) ? 0 : instants.length;
      latest = instants.at(-1);
      this.schedule(Math.min(SOON_MS + patience, QUIET_MS));
    };
    if (this.state.kind === 'stopped') {
      const listeners = [changed.on(follow), display.zoomed.on(follow)];
      this.state = { kind: 'running', listeners };
    }
    this.schedule(SOON_MS);
  }

  /** Writes now what has changed. */
  async flush(): Promise<void> {
    if (this.state.kind === 'stopped') {
      return;
    }
    this.state.cancelWrite?.();
    const now = this.capture();
    const fingerprint = fingerprintOf(now);
    if (fingerprint.text === this.written.text) {
      return;
    }
    this.written = fingerprint;
    try {
      const write = this.storage.write(now);
      this.writing++;
      await write.finally(() => this.writing--);
    } catch (error) {
      this.written = { ...fingerprint, text: '' };
      this.host.failed(error);
      await this.retry(now);
    }
  }

  /** Writes what is pending, and nothing after that. */
  stop(): void {
    const { state } = this;
    if (state.kind === 'running') {
      void this.flush();
      this.state = { kind: 'stopped' };
      state.listeners.forEach(remove => remove());
      state.cancelRetry?.();
    }
  }

  /** Less may still fit, if only the list of components, and an outdated one must not come back. */
  private async retry({ numbers }: Capture): Promise<void> {
    const bytes = [...numbers.values()].reduce((sum, one) => sum + bytesIn(one), 0);
    if (bytes && this.state.kind === 'running') {
      this.budget = Math.min(this.budget, bytes / 2);
      this.state.cancelRetry?.();
      this.state.cancelRetry = this.host.later(() => (this.budget = KEPT_BYTES), FULL_MS);
      await this.flush();
    }
  }

  private schedule(milliseconds: number): void {
    const { state, host } = this;
    if (state.kind === 'running') {
      state.cancelWrite?.();
      state.cancelWrite = host.later(() => this.due(milliseconds === QUIET_MS), milliseconds);
    }
  }

  private due(quiet: boolean): void {
    // Writes that wait for slow storage would each hold on to a whole history.
    if (this.writing) {
      this.schedule(quiet ? QUIET_MS : SOON_MS);
      return;
    }
    for (const snapshot of this.sessions.components.map(newest)) {
      const { values } = snapshot;
      if (!values.data && !this.watched.has(snapshot)) {
        this.watched.add(snapshot);
        values.changed.on(() => values.data && this.schedule(SOON_MS));
      }
    }
    const now = this.capture();
    const fresh = [...now.numbers].filter(([key]) => !this.written.keys.has(key));
    const bytes = fresh.reduce((sum, [, numbers]) => sum + bytesIn(numbers), 0);
    if (quiet || bytes <= QUICK_BYTES || fingerprintOf(now).outline !== this.written.outline) {
      void this.flush();
    } else {
      this.schedule(QUIET_MS);
    }
  }

  private capture(): Capture {
    const keyOf = (snapshot: Snapshot, whole: boolean): string => {
      const keys = this.keys.get(snapshot.values) ?? {};
      this.keys.set(snapshot.values, keys);
      return (keys[whole ? 'whole' : 'part'] ??= this.host.uniqueKey());
    };
    return capture(this.sessions, keyOf, this.budget);
  }
}

/** The `outline` changes only by the user's hand, and not when the program steps. */
function fingerprintOf({ state, numbers }: Capture) {
  const stepped = ['instants', 'snapshots', 'visits', 'dropped', 'cursor', 'watch', 'bindings'];
  return {
    text: JSON.stringify(state),
    outline: JSON.stringify(state, (key, value) => (stepped.includes(key) ? undefined : value)),
    keys: new Set(numbers.keys())
  };
}
