import { elementCount, itemSize } from '../../data/dtype';
import { SnapshotOwner } from '../../data/owner';
import { inputsIn, type Snapshot, type Values } from '../../data/snapshot';

export function sizeOf({ dtype, shape, sparse }: Snapshot): number {
  return sparse
    ? sparse.rows.length * (itemSize(dtype) + 8)
    : elementCount(shape) * itemSize(dtype);
}

function withItsInputs(snapshot: Snapshot): Snapshot[] {
  return [snapshot, ...inputsIn(snapshot).map(([, input]) => input)];
}

/** Owns the history's snapshots with their inputs, and releases their numbers when the last user lets go. */
export class Buffers {
  private readonly users = new Map<Values, number>();
  private readonly owner = new SnapshotOwner();
  private total = 0;

  /** The bytes held, each buffer once, apart from those of these snapshots. */
  bytesBeside(snapshots: readonly Snapshot[]): number {
    const sizes = new Map(snapshots.flatMap(withItsInputs).map(one => [one.values, sizeOf(one)]));
    return [...sizes.values()].reduce((rest, size) => rest - size, this.total);
  }

  hold(snapshot: Snapshot): void {
    const count = this.users.get(this.owner.take(snapshot).values) ?? 0;
    this.users.set(snapshot.values, count + 1);
    this.total += count ? 0 : sizeOf(snapshot);
    inputsIn(snapshot).forEach(([, input]) => this.hold(input));
  }

  letGo(snapshot: Snapshot): void {
    const { values } = snapshot;
    const count = this.users.get(values)! - 1;
    if (count) {
      this.users.set(values, count);
    } else {
      this.users.delete(values);
      this.total -= sizeOf(snapshot);
      this.owner.release(snapshot);
    }
    inputsIn(snapshot).forEach(([, input]) => this.letGo(input));
  }
}
