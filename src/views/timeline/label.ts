import type { TranslationBundle } from '@jupyterlab/translation';
import type { Origin } from '../../core/data/snapshot';
import type { Component, Instant } from '../../core/session/components/component';
import { sameMoment, visitAt } from '../../core/session/history/timeline';
import { partAt } from '../../core/session/history/timeline-parts';

/** As in "Cell [3], line 7, stop 2". `definedIn` is the cell of the line, if it is another. */
export function labelOf(origin: Origin, trans: TranslationBundle, definedIn?: number): string {
  const { cell, line, stop, hit, call, final } = origin;
  const words = [
    line !== undefined &&
      (definedIn ? trans.__('line %1 of [%2]', line, definedIn) : trans.__('line %1', line)),
    stop !== undefined && hit === undefined && trans.__('stop %1', stop),
    hit !== undefined && trans.__('hit %1', hit),
    call !== undefined && trans.__('call %1', call),
    final && trans.__('final')
  ].filter(Boolean);
  if (!words.length) {
    return cell ? trans.__('After cell [%1]', cell) : trans.__('Between cells');
  }
  return [cell ? trans.__('Cell [%1]', cell) : trans.__('Running'), ...words].join(', ');
}

/** For the components that were not read at this instant, what stands in their place. */
export function pastNotes(
  components: readonly Component[],
  instant: Instant,
  trans: TranslationBundle
): string[] {
  return components.flatMap(component => {
    const { name, type, dropped } = component;
    const origin = visitAt(component, instant)?.instant.origin;
    if (!origin) {
      return dropped
        ? trans.__('No snapshot of %1 is kept from this early.', name)
        : trans.__('%1 has no snapshot yet at this point.', name);
    }
    if (!partAt(component, instant)) {
      return trans.__('%1 had a shape here that cannot be drawn as %2.', name, type);
    }
    return sameMoment(origin, instant.origin)
      ? []
      : trans.__('%1 was not read here. It is shown as of: %2.', name, labelOf(origin, trans));
  });
}
