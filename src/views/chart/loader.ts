import { hasCode, messageOf } from '../../core/data/errors';
import type { Snapshot } from '../../core/data/snapshot';

/** How long data that has arrived waits for the rest, since each drawing slows the transfers. */
const GATHER_MS = 500;

/** Fetches the data of the snapshots on show, and says when some has arrived or cannot. */
export class Loader {
  private readonly pending = new Set<Snapshot>();
  private readonly failures = new WeakMap<Snapshot, string>();
  private wanted = new Set<Snapshot>();
  private listeners: (() => void)[] = [];
  private gathering: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly settled: () => void) {}

  get busy(): boolean {
    return [...this.wanted].some(snapshot => this.pending.has(snapshot));
  }

  /** Replaces the snapshots on show, before a drawing. A transfer that failed is tried again. */
  want(snapshots: Iterable<Snapshot>): void {
    this.stopGathering();
    this.wanted = new Set(snapshots);
    this.listeners.forEach(remove => remove());
    this.listeners = [...this.wanted].map(snapshot =>
      snapshot.values.changed.on(() => {
        // The user took up a transfer that had stopped.
        if (snapshot.values.data && this.failures.delete(snapshot)) {
          this.settled();
        }
      })
    );
    for (const snapshot of this.wanted) {
      if (!snapshot.values.data && !snapshot.values.reduced && !this.pending.has(snapshot)) {
        void this.load(snapshot);
      }
    }
  }

  /** Why the data is not coming, if it is not. */
  failure(snapshot: Snapshot): string | undefined {
    return snapshot.values.data ? undefined : this.failures.get(snapshot);
  }

  private async load(snapshot: Snapshot): Promise<void> {
    this.pending.add(snapshot);
    this.failures.delete(snapshot);
    try {
      await snapshot.values.load();
    } catch (error) {
      const cause = hasCode(error, 'cancelled') ? 'It was cancelled.' : messageOf(error);
      this.failures.set(snapshot, `the transfer stopped. ${cause}`);
    }
    this.pending.delete(snapshot);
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
