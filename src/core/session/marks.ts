import { ScopeError } from '../data/errors';
import type { Bindings } from '../data/snapshot';
import type { Mark } from '../inspect/client/protocol';
import { parseExpression } from '../inspect/memory/expression';
import { newest, type Component } from './components/component';
import { inputBoundOf, inputExpressions } from './components/inputs';
import { boundOf } from './history/identity';

export type { Mark };

/** How a breakpoint records. */
export type Recording = Omit<Mark, 'line'>;

/** Checks the arguments of `cppscope:record`, and fills in their defaults. */
export function recordingOf(args: Readonly<Record<string, unknown>>): Recording {
  const every = args.every ?? 1;
  const stopOnNonFinite = args.stopOnNonFinite ?? false;
  const expressions = args.expressions ?? [];
  if (typeof every !== 'number' || !Number.isSafeInteger(every) || every < 1) {
    throw new ScopeError('syntax', '"every" must be a whole number, 1 or more.');
  }
  if (typeof stopOnNonFinite !== 'boolean') {
    throw new ScopeError('syntax', '"stopOnNonFinite" must be true or false.');
  }
  if (!Array.isArray(expressions) || !expressions.every(one => typeof one === 'string')) {
    throw new ScopeError('syntax', '"expressions" must be a list of strings.');
  }
  const parsed = expressions.map(parseExpression);
  const cpp = parsed.find(({ kind }) => kind === 'cpp');
  if (cpp) {
    throw new ScopeError(
      'syntax',
      `${cpp.text} would run C++, which a recording never does. Name a variable, a member or a slice.`
    );
  }
  return { every, stopOnNonFinite, expressions: [...new Set(expressions.map(one => one.trim()))] };
}

function isRecorded(component: Component): boolean {
  return !component.frozen && !component.watch && !newest(component).evaluated;
}

function isPath(text: string): boolean {
  try {
    return parseExpression(text).kind !== 'cpp';
  } catch {
    return false;
  }
}

/** The names that a hit reads: those that a stop would read too, inputs included. */
export function recordable(components: readonly Component[]): string[] {
  return [...recorded(components).keys()];
}

/** For each of those, the declarations that it is read from. */
export function recordedBindings(
  components: readonly Component[]
): Record<string, Bindings | undefined> {
  return Object.fromEntries(recorded(components));
}

function recorded(components: readonly Component[]): Map<string, Bindings | undefined> {
  const followed = components.filter(isRecorded);
  const names = new Map(followed.map(one => [one.name, boundOf(one)]));
  for (const component of followed) {
    for (const text of inputExpressions(component)) {
      if (!names.has(text.trim()) && isPath(text)) {
        names.set(text.trim(), inputBoundOf(component, text));
      }
    }
  }
  return names;
}
