import { grouped } from '../../data/number-format';
import type { ExecutionContext } from '../../inspect/client/program';
import { pathToWatched } from '../../inspect/client/watched';
import { newest, type Component } from './component';

/** Whether the cell made more calls than the one that the component shows. */
export function endsEarly({ visits, watch }: Component): boolean {
  return (visits.at(-1)!.instant.origin.call ?? Infinity) < (watch?.calls ?? 0);
}

/** What a watched component shows, when the program has gone on and it cannot be read again. */
export function watchReason({ visits, watch }: Component): string {
  const [{ call, cell }, calls] = [visits.at(-1)!.instant.origin, watch?.calls];
  if (call === undefined) {
    return 'This is its value from when it could last be read.';
  }
  if (calls === undefined) {
    return `This is call ${grouped(call)} of cppscope::watch.`;
  }
  const which = `This is call ${grouped(call)} of ${grouped(calls)}${cell ? ` in cell [${cell}]` : ''}`;
  return call < calls
    ? `${which}, not the result: the calls after it were skipped. ` +
        'To see the last one, watch it once more after the loop, with cppscope::keep_all.'
    : `${which}, the last one.`;
}

/** What to read for a component. A watch's name may mean another variable, or none: that throws. */
export async function expressionOf(
  context: ExecutionContext,
  component: Component
): Promise<string> {
  const { name, watch } = component;
  if (!watch) {
    return name;
  }
  const path = await pathToWatched(context, { ...newest(component), name, source: watch.source });
  if (path === undefined) {
    throw new Error(watchReason(component));
  }
  return path;
}
