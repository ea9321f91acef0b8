/** Where NaN or infinity first appeared. */
import { ScopeError } from '../../data/errors';
import type { Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { SliceTable, type Address } from '../../transform/slice';
import type { Component, Instant } from '../components/component';
import { isMidCell, sameRun } from './runs';
import { snapshotAt } from './timeline';

export interface NonFiniteHit {
  component: Component;
  instant: Instant;
  snapshot: Snapshot;
  /** The first such element, in row-major order. */
  address: Address;
  value: string;
}

/** Runs a task, or gives up with undefined. */
export type Runner = <T>(task: Task<T>) => Promise<T | undefined>;

/** The gaps of a sampled function also mark its jumps, so they say nothing. */
function suspect({ stats, role }: Snapshot): boolean {
  return role !== 'function' && stats.nan + stats.infinite > 0;
}

function isSpoiledAt(component: Component, instant: Instant): boolean {
  const snapshot = snapshotAt(component, instant);
  return !!snapshot && suspect(snapshot);
}

/**
 * The index at which a search from `instants[index]` begins: the start of its run. A cell that was
 * seen only at its end counts with the run before, if it changed nothing or found a value spoiled.
 */
export function searchStart(
  components: readonly Component[],
  instants: readonly Instant[],
  index: number
): number {
  for (let last = index; last > 0;) {
    let first = last;
    while (first > 0 && sameRun(instants[first - 1].origin, instants[last].origin)) {
      first--;
    }
    if (!first || instants.slice(first, last + 1).some(({ origin }) => isMidCell(origin))) {
      return first;
    }
    const [before, after] = [instants[first - 1], instants[last]];
    const changed = components.some(one => snapshotAt(one, before) !== snapshotAt(one, after));
    if (changed && !components.some(one => isSpoiledAt(one, before) && isSpoiledAt(one, after))) {
      return first;
    }
    last = first - 1;
  }
  return 0;
}

/** The last instant before another at which a component was read with a NaN or an infinity. */
export function lastNonFinite(
  components: readonly Component[],
  before: Instant
): Instant | undefined {
  return components
    .flatMap(
      ({ visits, snapshots, dropped }) =>
        visits.findLast(
          ({ instant, revision }) =>
            instant.id < before.id && suspect(snapshots[revision - dropped])
        )?.instant ?? []
    )
    .sort((a, b) => b.id - a.id)[0];
}

/**
 * The earliest of any of the components, from their statistics, so only that snapshot is searched.
 * Within one instant, an array goes before a scalar, since it also says where. Instants before
 * `since` do not count.
 */
export async function firstNonFinite(
  components: readonly Component[],
  run: Runner,
  since?: Instant
): Promise<NonFiniteHit | undefined> {
  const suspects = components
    .flatMap(component =>
      component.visits
        .filter(({ instant }) => !since || instant.id >= since.id)
        .flatMap(({ instant, revision }, index, visits) => {
          const snapshot = component.snapshots[revision - component.dropped];
          const isNew = revision !== visits[index - 1]?.revision;
          return isNew && suspect(snapshot) ? [{ component, snapshot, instant }] : [];
        })
    )
    .sort(
      (a, b) => a.instant.id - b.instant.id || +!a.snapshot.shape.length - +!b.snapshot.shape.length
    );
  for (const one of suspects) {
    await one.snapshot.values.load().catch((error: Error) => {
      const text = `${one.component.name} was first not finite in a snapshot whose values are not here. ${error.message}`;
      throw new ScopeError('unavailable', text);
    });
    // There is none if just the magnitude of a finite complex number overflowed.
    const address = await run(new SliceTable(one.snapshot).nextNonFinite());
    if (address) {
      const value = new SliceTable(one.snapshot, address.slice).text(address.row, address.column)!;
      return { ...one, address, value };
    }
  }
  return undefined;
}
