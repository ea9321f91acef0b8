import type { Snapshot } from '../../data/snapshot';
import type { Frame } from '../../inspect/client/frames';
import type { Component, Instant, Visit } from '../components/component';
import { withRecordedInputs } from '../components/inputs';
import { isSameValue } from './identity';
import { inputsRead } from './revisions';

/** What a component held before its oldest visit, the latest first. */
export type Earlier = (Omit<Visit, 'revision'> & { snapshot: Snapshot })[];

/**
 * The browser stores only the end of a long history, while the bridge may still hold its frames.
 * This finds those that each component lacks, and their places among the instants.
 */
export function earlierVisits(
  components: readonly Component[],
  instants: readonly Instant[],
  frames: readonly Frame[]
): Map<Component, Earlier> {
  const framed = instants.filter(({ origin }) => origin.frame !== undefined);
  const gaps = components.map(component => {
    const { id } = component.visits[0].instant;
    const before = framed.find(instant => instant.id >= id)?.origin.frame ?? Infinity;
    return { component, id, before, earlier: [] as Earlier };
  });
  // Ids are whole numbers so far, so all new ones fit between any two.
  const step = 1 / (frames.length + 1);
  let next = Infinity;
  for (const { number, items } of [...frames].reverse()) {
    let existing: Instant | undefined;
    while (framed.length && framed.at(-1)!.origin.frame! >= number) {
      existing = framed.pop()!;
      next = Math.min(next, existing.id);
    }
    const takers = gaps.flatMap(gap => {
      const { snapshot } = items.find(({ name }) => name === gap.component.name) ?? {};
      const fits = number < gap.before && !!snapshot && isSameValue(gap.component, snapshot);
      return fits ? [{ gap, snapshot: withRecordedInputs(gap.component, snapshot, items) }] : [];
    });
    if (takers.length) {
      const id = Math.min(next, ...takers.map(({ gap }) => gap.id)) - step;
      const instant =
        existing?.origin.frame === number ? existing : { id, origin: takers[0].snapshot.origin };
      next = Math.min(next, instant.id);
      for (const { gap, snapshot } of takers.filter(({ gap }) => instant.id < gap.id)) {
        gap.earlier.push({ instant, snapshot, ...inputsRead(snapshot) });
        gap.id = instant.id;
      }
    }
  }
  return new Map(gaps.map(({ component, earlier }) => [component, earlier]));
}
