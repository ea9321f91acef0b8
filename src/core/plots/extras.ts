import type { Extras, Snapshot } from '../data/snapshot';
import type { PlotOptions } from '../figure/document';
import type { PlotType } from './shared/type';

/** The options of a plot that name other values, with the expression of each. */
export function extrasWanted(type: PlotType, options: PlotOptions): [string, string][] {
  return Object.keys(type.extras ?? {}).flatMap(key =>
    typeof options[key] === 'string' && options[key].trim() ? [[key, options[key]]] : []
  );
}

/** For each value that a plot names and cannot have, a sentence that says why. */
export function extraProblems(type: PlotType, options: PlotOptions, snapshot: Snapshot): string[] {
  return extrasWanted(type, options).flatMap(([key, name]) => {
    const extra = snapshot.extras?.get(name) ?? 'It has not been read yet.';
    const problem = typeof extra === 'string' ? extra : type.extras![key](snapshot, extra);
    return problem ? [`${name} cannot give the ${key}. ${problem}`] : [];
  });
}

const joined = new WeakMap<Extras, { own: Snapshot; both: Snapshot }>();

/** The same pair gives the same object, since drawings are kept by their snapshot. */
export function withExtras(own: Snapshot, extras: Extras | undefined): Snapshot {
  if (extras && joined.get(extras)?.own !== own) {
    joined.set(extras, { own, both: { ...own, extras } });
  }
  return extras ? joined.get(extras)!.both : own;
}
