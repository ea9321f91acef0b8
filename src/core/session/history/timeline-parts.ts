import type { Extras } from '../../data/snapshot';
import type { FigurePart } from '../../edit/compose';
import { plotType } from '../../plots';
import { withExtras } from '../../plots/extras';
import { reductionsOf } from '../../plots/shared/reduction';
import { partOf, type Component, type Instant } from '../components/component';
import { sameMoment, snapshotAt, visitAt } from './timeline';

const NO_HISTORY = 'Its earlier values are not kept.';
const refusals = new WeakMap<Extras, Extras>();

/** The values that options name are of the present, and must not colour the past. */
function withheld(extras: Extras): Extras {
  if (!refusals.has(extras)) {
    refusals.set(extras, new Map([...extras.keys()].map(name => [name, NO_HISTORY])));
  }
  return refusals.get(extras)!;
}

/**
 * The component as it was at an instant, or else as it is. Undefined if it held nothing then that
 * its plot type draws. It counts as live if it was read at that instant.
 */
export function partAt(component: Component, instant?: Instant): FigurePart | undefined {
  if (!instant) {
    return partOf(component);
  }
  const { name, type, options, hidden, extras, visits } = component;
  const [visit, own] = [visitAt(component, instant), snapshotAt(component, instant)];
  if (!visit || !own || !plotType(type).accepts(own)) {
    return undefined;
  }
  const { origin } = visit.instant;
  // Watched names take turns, so each would be marked at every other instant.
  const live = sameMoment(origin, instant.origin) || origin.call !== undefined;
  const snapshot = withExtras(own, extras && visit !== visits.at(-1) ? withheld(extras) : extras);
  return { name, type, options, hidden, live, snapshot, firstColor: component.colors?.first };
}

/** What is drawn of these components at an instant, or else at the present. */
export function partsAt(components: readonly Component[], instant?: Instant): FigurePart[] {
  return components
    .flatMap(component => partAt(component, instant) ?? [])
    .filter(({ snapshot }) => reductionsOf(snapshot)?.size !== 0);
}
