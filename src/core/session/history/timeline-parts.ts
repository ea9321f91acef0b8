import type { FigurePart } from '../../edit/compose';
import { plotType } from '../../plots';
import { reductionsOf } from '../../plots/shared/reduction';
import { partOf, seenAt, type Component, type Instant } from '../components/component';
import { sameMoment, visitAt } from './timeline';

/**
 * The component as it was at an instant, or else as it is. Undefined if it held nothing then that
 * its plot type draws. It counts as live if it was read at that instant.
 */
export function partAt(component: Component, instant?: Instant): FigurePart | undefined {
  if (!instant) {
    return partOf(component);
  }
  const { name, type, options, hidden } = component;
  const visit = visitAt(component, instant);
  const snapshot = visit && seenAt(component, visit);
  if (!snapshot || !plotType(type).accepts(snapshot)) {
    return undefined;
  }
  const { origin } = visit.instant;
  // Watched names take turns, so each would be marked at every other instant.
  const live = sameMoment(origin, instant.origin) || origin.call !== undefined;
  return { name, type, options, hidden, live, snapshot, firstColor: component.colors?.first };
}

/** What is drawn of these components at an instant, or else at the present. */
export function partsAt(components: readonly Component[], instant?: Instant): FigurePart[] {
  return components
    .flatMap(component => partAt(component, instant) ?? [])
    .filter(({ snapshot }) => reductionsOf(snapshot)?.size !== 0);
}
