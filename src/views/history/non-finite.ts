/** Puts the result of a search for NaN and infinity into words. */
import type { TranslationBundle } from '@jupyterlab/translation';
import { grouped } from '../../core/data/number-format';
import type { Component, Instant } from '../../core/session/components/component';
import type { NonFiniteHit } from '../../core/session/history/non-finite';
import { gapsBefore, type Gaps } from '../../core/session/history/runs';
import { visitAt } from '../../core/session/history/timeline';
import { elementName } from '../../core/session/history/trend';
import { labelOf } from '../timeline/label';

function advice({ unit }: Gaps, trans: TranslationBundle): string {
  return unit === 'call'
    ? trans.__('Pass cppscope::keep_all to the watch to see every call.')
    : trans.__('Record every hit to see them all.');
}

function skipped(name: string, gaps: Gaps, trans: TranslationBundle): string {
  const count = grouped(gaps.count);
  const text =
    gaps.unit === 'call'
      ? trans.__('Calls of %1 that were skipped, and so not searched: %2.', name, count)
      : trans.__('Hits of %1 that were skipped, and so not searched: %2.', name, count);
  return `${text} ${advice(gaps, trans)}`;
}

function skippedBefore({ component, instant }: NonFiniteHit, trans: TranslationBundle): string {
  const gaps = gapsBefore(component, instant);
  if (!gaps?.last) {
    return gaps ? skipped(component.name, gaps, trans) : '';
  }
  const [from, to] = gaps.last.map(grouped);
  const text = {
    call: [
      trans.__('Call %1 was skipped, so it may have appeared there.', from),
      trans.__('Calls %1 to %2 were skipped, so it may have appeared in any of them.', from, to)
    ],
    hit: [
      trans.__('Hit %1 was skipped, so it may have appeared there.', from),
      trans.__('Hits %1 to %2 were skipped, so it may have appeared in any of them.', from, to)
    ]
  }[gaps.unit][from === to ? 0 : 1];
  return `${text} ${advice(gaps, trans)}`;
}

/** `place` is the instant's number on the timeline. */
export function describeNonFinite(
  found: NonFiniteHit,
  place: number,
  trans: TranslationBundle
): string {
  const { component, snapshot, address, value, instant } = found;
  const count = snapshot.stats.nan + snapshot.stats.infinite;
  const sentences = [
    trans.__(
      'First non-finite: %1 = %2, in snapshot %3 (%4).',
      elementName(component.name, snapshot.shape, address),
      value,
      place,
      labelOf(instant.origin, trans)
    ),
    count > 1 && trans.__('It is the first of %1 there.', grouped(count)),
    ...snapshot.notes.map(note => `(${note})`),
    skippedBefore(found, trans)
  ];
  return sentences.filter(Boolean).join(' ');
}

/** `since` is where the search began, unless that is the start of the history. */
export function describeNone(
  components: readonly Component[],
  since: Instant | undefined,
  trans: TranslationBundle
): string {
  if (!components.length) {
    return trans.__('All plots are hidden. Show those that you want searched.');
  }
  const names = components.map(({ name }) => name).join(', ');
  const cell = since?.origin.cell;
  const none = cell
    ? trans.__(
        'No snapshot of %1 from the run of cell [%2] on holds a NaN or an infinity.',
        names,
        cell
      )
    : trans.__('No snapshot of %1 holds a NaN or an infinity.', names);
  const [caveat] = components.flatMap(component => {
    const { instant } = component.visits.findLast(({ calls }) => calls) ?? visitAt(component)!;
    const gaps = instant.id >= (since?.id ?? -Infinity) && gapsBefore(component, instant);
    return gaps ? skipped(component.name, gaps, trans) : [];
  });
  return caveat ? `${none} ${caveat}` : none;
}
