import { elementCount, itemSize } from '../dtype';
import type { Snapshot } from '../snapshot';
import { newest, type Component } from './component';
import type { UndoStack } from './undo';

export function sizeOf({ dtype, shape, sparse }: Snapshot): number {
  return sparse
    ? sparse.rows.length * (itemSize(dtype) + 8)
    : elementCount(shape) * itemSize(dtype);
}

/** Keeps the components' earlier snapshots, and what undo holds on to, within one budget. */
export class History {
  /** The snapshots that count against the budget, oldest first. */
  private entries: { component: Component; bytes: number }[] = [];

  constructor(
    private readonly steps: UndoStack,
    private readonly standIns: WeakSet<Snapshot>,
    private readonly budget: () => number
  ) {}

  /** Counts the earlier snapshots that a component came with. */
  admit(component: Component): void {
    const earlier = component.snapshots.slice(0, -1);
    this.entries.push(...earlier.map(snapshot => ({ component, bytes: sizeOf(snapshot) })));
  }

  /** Returns whether anything that is drawn has changed. */
  append(component: Component, snapshot: Snapshot): boolean {
    const last = newest(component);
    Object.assign(component, { live: true, reason: undefined });
    if (this.standIns.has(last)) {
      // It gives way, or the same data would count as two revisions.
      component.snapshots.pop();
      const earlier = this.entries.map(entry => entry.component).lastIndexOf(component);
      if (earlier < 0) {
        component.snapshots.push(snapshot);
      } else {
        this.entries.splice(earlier, 1);
        this.append(component, snapshot);
      }
      return true;
    }
    if (last.digest === snapshot.digest && `${last.shape}` === `${snapshot.shape}`) {
      // The earlier copy may be lost with its kernel, while this one can still arrive.
      const lost = !last.values.data;
      if (lost) {
        component.snapshots[component.snapshots.length - 1] = snapshot;
      }
      (lost ? last : snapshot).values.release();
      return lost;
    }
    component.snapshots.push(snapshot);
    this.entries.push({ component, bytes: sizeOf(last) });
    this.trim();
    return true;
  }

  trim(): void {
    const total = (): number => this.entries.reduce((sum, entry) => sum + entry.bytes, 0);
    this.steps.limit(this.budget() - total());
    let bytes = total();
    while (bytes > this.budget()) {
      const oldest = this.entries.shift()!;
      oldest.component.snapshots.shift()!.values.release();
      oldest.component.dropped++;
      bytes -= oldest.bytes;
    }
  }

  forget(component: Component): void {
    component.snapshots.forEach(snapshot => snapshot.values.release());
    this.entries = this.entries.filter(entry => entry.component !== component);
  }
}
