/** Tells the runs of cells apart on the timeline, and finds the steps that a run has left out. */
import type { Origin } from '../../data/snapshot';
import type { Component, Instant } from '../components/component';

/** A stop, a recorded hit or a watched call, and not the end of a cell. */
export function isMidCell({ paused, hit, call }: Origin): boolean {
  return paused || hit !== undefined || call !== undefined;
}

/** Whether both are of one execution of one cell. A new kernel counts its cells from 1 again. */
export function sameRun(a: Origin, b: Origin): boolean {
  return a.cell === b.cell && a.bridge === b.bridge;
}

/**
 * The index of the first instant of each run that was followed while it ran. The ends of other
 * cells count with the run before them.
 */
export function runStarts(instants: readonly Instant[]): number[] {
  const starts: number[] = [];
  let current: Origin | undefined;
  instants.forEach(({ origin }, index) => {
    if (isMidCell(origin) && !(current && sameRun(current, origin))) {
      starts.push(index);
      current = origin;
    }
  });
  return starts;
}

/** Calls of a watch, or hits of a line, that have no snapshot. */
export interface Gaps {
  unit: 'call' | 'hit';
  count: number;
  /** The first and last of those that come right before the instant, if any do. */
  last?: [from: number, to: number];
}

/** What the component lacks of the run that an instant lies in, up to that instant. */
export function gapsBefore(
  { visits, dropped, missed }: Component,
  instant: Instant
): Gaps | undefined {
  const own = visits.filter(
    ({ instant: { id, origin } }) => id <= instant.id && sameRun(origin, instant.origin)
  );
  const steps = own.filter(({ instant: { origin } }) => origin.call ?? origin.hit);
  if (!steps.length) {
    return undefined;
  }
  const latest = steps.at(-1)!.instant.origin;
  const unit = latest.call ? 'call' : 'hit';
  // Each recorded line counts its own hits.
  const numbers = steps
    .map(({ instant: { origin } }) => origin)
    .filter(({ path, line }) => unit === 'call' || (path === latest.path && line === latest.line))
    .flatMap(origin => origin[unit] ?? []);
  const isStep = steps.at(-1) === own.at(-1);
  const calls = own.at(-1)!.calls;
  const highest = numbers.reduce((a, b) => Math.max(a, b));
  const end = isStep ? latest[unit]! - 1 : (calls ?? highest);
  const seen = new Set(numbers.filter(number => number <= end));
  // What the history has dropped was not skipped.
  const cut = (dropped || missed) && own[0] === visits[0];
  const count = end - (cut ? numbers[0] - 1 : 0) - seen.size;
  const from = [...seen].reduce((a, b) => Math.max(a, b), 0) + 1;
  return count > 0 ? { unit, count, ...(from <= end && { last: [from, end] }) } : undefined;
}
