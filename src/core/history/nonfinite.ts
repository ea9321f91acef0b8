/** Where NaN or infinity first appeared. */
import { ScopeError } from '../errors';
import type { Task } from '../math/task';
import type { Component } from '../session/component';
import { Sheet, type Address } from '../sheet';
import type { Snapshot } from '../snapshot';
import { instantOf, type Instant } from './timeline';

export interface Outbreak {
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

/**
 * The earliest of any of the components, from their statistics, so only that snapshot is searched.
 * Within one instant, an array goes before a scalar, since it also says where.
 */
export async function firstNonFinite(
  components: readonly Component[],
  run: Runner
): Promise<Outbreak | undefined> {
  const suspects = components
    .flatMap(component =>
      component.snapshots.flatMap((snapshot, index) =>
        suspect(snapshot) ? [{ component, snapshot, instant: instantOf(component, index) }] : []
      )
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
    const address = await run(new Sheet(one.snapshot).nextNonFinite());
    if (address) {
      const value = new Sheet(one.snapshot, address.slice).text(address.row, address.column)!;
      return { ...one, address, value };
    }
  }
  return undefined;
}
