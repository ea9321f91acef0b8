import { hasCode, messageOf } from '../../core/data/errors';
import type { Snapshot } from '../../core/data/snapshot';

/** How long data that has arrived waits for the rest, since each drawing slows the transfers. */
const GATHER_MS = 500;

/** A snapshot has none before its first transfer, and once its data is here. */
type State = 'loading' | { failure: string };

/** Fetches the data of the snapshots on show, and says when some has arrived or cannot. */
export class Loader {
  private readonly states = new WeakMap<Snapshot, State>();
  private wanted = new Set<Snapshot>();
  private listeners: (() => void)[] = [];
  private gathering: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly settled: () => void) {}

  get busy(): boolean {
    return [...this.wanted].some(snapshot => this.states.get(snapshot) === 'loading');
  }

  /** Replaces the snapshots on show, before a drawing. A transfer that failed is tried again. */
  want(snapshots: Iterable<Snapshot>): void {
    this.stopGathering();
    this.wanted = new Set(snapshots);
    this.listeners.forEach(remove => remove());
    this.listeners = [...this.wanted].map(snapshot =>
      snapshot.values.changed.on(() => {
        // The user took up a transfer that had stopped.
        if (snapshot.values.data && typeof this.states.get(snapshot) === 'object') {
          this.states.delete(snapshot);
          this.settled();
        }
      })
    );
    for (const snapshot of this.wanted) {
      const { data, reduced } = snapshot.values;
      if (!data && !reduced && this.states.get(snapshot) !== 'loading') {
        void this.load(snapshot);
      }
    }
  }

  /** Why the data is not coming, if it is not. */
  failure(snapshot: Snapshot): string | undefined {
    const state = this.states.get(snapshot);
    return typeof state === 'object' && !snapshot.values.data ? state.failure : undefined;
  }

  private async load(snapshot: Snapshot): Promise<void> {
    this.states.set(snapshot, 'loading');
    try {
      await snapshot.values.load();
      this.states.delete(snapshot);
    } catch (error) {
      const cause = hasCode(error, 'cancelled') ? 'It was cancelled.' : messageOf(error);
      this.states.set(snapshot, { failure: `the transfer stopped. ${cause}` });
    }
    if (!this.wanted.has(snapshot)) {
      return;
    }
    if (this.busy) {
      this.gathering ??= setTimeout(() => this.notify(), GATHER_MS);
    } else {
      this.notify();
    }
  }

  private notify(): void {
    this.stopGathering();
    this.settled();
  }

  private stopGathering(): void {
    clearTimeout(this.gathering);
    this.gathering = undefined;
  }
}
