import { hasCode, messageOf } from '../../data/errors';
import type { Bindings, Extras, Snapshot } from '../../data/snapshot';
import type { PlotOptions } from '../../figure/document';
import type { Still } from '../../inspect/client/program';
import { bindingsIn } from '../../inspect/read/bindings';
import { plotType } from '../../plots';
import { extrasWanted } from '../../plots/extras';

interface User {
  type: string;
  options: PlotOptions;
  extras?: Extras;
}

/** Of each extra, also while it is out of scope and a reason stands in its place. */
const bindings = new WeakMap<User, Map<string, Bindings | undefined>>();

function boundOf(user: User, name: string): Bindings | undefined {
  const last = user.extras?.get(name);
  return bindings.get(user)?.get(name) ?? (typeof last === 'object' ? bindingsIn(last) : undefined);
}

function namesOf({ type, options }: User): string[] {
  return extrasWanted(plotType(type), options).map(([, name]) => name);
}

/**
 * Reads, in full, the other values that a plot names. A failure takes the place of its value. They
 * stay bound to their declarations, until the user plots again and so lets it `evaluate`.
 */
export async function readExtras(
  { reader }: Still,
  user: User,
  evaluate = false
): Promise<Extras | undefined> {
  const extras = new Map<string, Snapshot | string>();
  const bound = new Map(
    namesOf(user).map(name => [name, evaluate ? undefined : boundOf(user, name)])
  );
  bindings.set(user, bound);
  for (const name of namesOf(user)) {
    try {
      const extra = await reader.read(name.trim(), { evaluate, bound: bound.get(name) });
      bound.set(name, extra.bindings);
      await extra.values.load();
      extras.set(name, extra);
    } catch (error) {
      if (hasCode(error, 'moved')) {
        throw error;
      }
      extras.set(name, messageOf(error));
    }
  }
  return extras.size ? extras : undefined;
}

/** Whether a plot names a value that nobody has tried to read for it. */
export function lacksExtras(user: User): boolean {
  return namesOf(user).some(name => !user.extras?.has(name));
}

export function sameExtras(a: Extras | undefined, b: Extras | undefined): boolean {
  const print = (extras: Extras = new Map()) =>
    JSON.stringify(
      [...extras].map(([name, one]) => [
        name,
        typeof one === 'string' ? one : [one.digest, one.shape]
      ])
    );
  return print(a) === print(b);
}
