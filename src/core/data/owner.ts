import type { Snapshot, Values } from './snapshot';

type Owned = Pick<Snapshot, 'values'>;

const owners = new WeakMap<Values, SnapshotOwner>();

/**
 * Frees the copies that the bridge holds of snapshots. Nothing else does. A snapshot has one owner
 * at a time: first the read that copies it, then the work that asked for it, then the history.
 */
export class SnapshotOwner {
  private readonly owned = new Set<Values>();

  /** Takes a snapshot over from its last owner. */
  take<T extends Owned>(snapshot: T): T {
    const { values } = snapshot;
    owners.get(values)?.owned.delete(values);
    owners.set(values, this);
    this.owned.add(values);
    return snapshot;
  }

  release({ values }: Owned): void {
    if (this.owned.delete(values)) {
      values.release();
    }
  }

  /** Releases all it owns when the work ends. A snapshot that is the result goes to the caller. */
  async during<T>(work: (owner: SnapshotOwner) => Promise<T>): Promise<T> {
    try {
      const result = await work(this);
      this.owned.delete((result as Owned | undefined)?.values as Values);
      return result;
    } finally {
      this.owned.forEach(values => this.release({ values }));
    }
  }
}
