import type { TranslationBundle } from '@jupyterlab/translation';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';
import { countWhile } from '../../core/data/bisect';
import { ScopeError } from '../../core/data/errors';
import { runStarts } from '../../core/session/history/runs';
import { revisionAt } from '../../core/session/history/timeline';
import { labelOf } from '../../views/timeline/label';
import type { IScope } from '../tokens';

interface Call {
  scope: IScope;
  args: ReadonlyPartialJSONObject;
  trans: TranslationBundle;
}

export function history({ scope: { sessions, views }, trans }: Call): object {
  const { timeline, active } = sessions;
  const starts = runStarts(timeline.instants);
  const instants = timeline.instants.map((instant, index) => {
    const { origin } = instant;
    const held = active.components.map(one => [one.name, revisionAt(one, instant)] as const);
    const revisions = Object.fromEntries(held.filter(([, revision]) => revision >= 0));
    const label = labelOf(origin, trans, views.sources.definedIn(origin));
    const run = countWhile(starts.length, i => starts[i] <= index) || 1;
    return { ...origin, label, run, revisions };
  });
  return { index: timeline.index, present: !timeline.position, steady: timeline.steady, instants };
}

export function seek({ scope, args }: Call): void {
  const { timeline } = scope.sessions;
  const { length } = timeline.instants;
  const index = args.index ?? undefined;
  const instant = Number.isInteger(index) ? timeline.instants.at(index as number) : undefined;
  if (index !== undefined && !instant) {
    const way = length ? `Use 0 (the oldest kept) to ${length - 1}` : 'Plot a value first';
    throw new ScopeError('missing', `The history has no instant ${JSON.stringify(index)}. ${way}.`);
  }
  timeline.seek(instant);
}

export function previous({ scope: { sessions } }: Call): void {
  sessions.timeline.step(-1);
}

export function next({ scope: { sessions } }: Call): void {
  sessions.timeline.step(1);
}

export async function play({ scope }: Call): Promise<void> {
  await scope.views.open(false);
  scope.views.player.toggle();
}

export async function clearHistory({ scope }: Call): Promise<void> {
  await scope.feed.settle();
  scope.sessions.clearHistory();
}

export function hold({ scope, args }: Call): void {
  const { timeline } = scope.sessions;
  const steady = args.steady ?? !timeline.steady;
  if (typeof steady !== 'boolean') {
    throw new ScopeError('syntax', 'The argument "steady" must be true or false.');
  }
  timeline.steady = steady;
}

export async function source({ scope: { sessions, views } }: Call): Promise<void> {
  const { instants, index } = sessions.timeline;
  if (index < 0) {
    throw new ScopeError('missing', 'There is no snapshot yet. Plot a value first.');
  }
  await views.sources.show(instants[index].origin);
}
