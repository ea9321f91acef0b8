/** Reads a plot's inputs together with its main value. */
import { hasCode, messageOf } from '../../data/errors';
import type { Bindings, Snapshot } from '../../data/snapshot';
import { mistake } from '../../data/spelling';
import type { PlotOptions } from '../../figure/document';
import type { Item } from '../../inspect/client/frames';
import type { ExecutionContext } from '../../inspect/client/program';
import type { ReadOptions } from '../../inspect/evaluation';
import { bindingOf, bindingsIn } from '../../inspect/read/bindings';
import { plotType } from '../../plots';
import { givenInputs, inputOptions, resolveInputs, takesInput } from '../../plots/inputs';
import type { Style } from '../../plots/options';
import { newest, type Component } from './component';

/** The expressions that these plots take as inputs, each once. */
export function inputExpressions(...styles: Style[]): string[] {
  const given = styles.flatMap(({ type, options }) => givenInputs(plotType(type), options));
  return [...new Set(given.map(([, expression]) => expression))];
}

/** Whether the component has an input that was not read at its last visit. */
export function lacksInputs(component: Component): boolean {
  const { inputs } = component.visits.at(-1)!;
  return inputExpressions(component).some(expression => !inputs?.includes(expression));
}

/** The declarations that an input follows. Undefined while it follows any of its name. */
export function inputBoundOf(component: Component, expression: string): Bindings | undefined {
  const last = newest(component).inputs?.get(expression);
  const bound = component.inputBindings?.get(expression);
  return bound ?? (typeof last === 'object' ? bindingsIn(last) : undefined);
}

/** The snapshot with these inputs, each read in full. A failure takes the place of its value. */
export async function readInputs(
  { reader }: ExecutionContext,
  snapshot: Snapshot,
  expressions: readonly string[],
  how: (expression: string) => ReadOptions & { bound?: Bindings }
): Promise<Snapshot> {
  const inputs = new Map<string, Snapshot | string>();
  for (const expression of expressions) {
    try {
      const input = await reader.read(expression.trim(), how(expression));
      await input.values.load();
      inputs.set(expression, input);
    } catch (error) {
      if (hasCode(error, 'moved')) {
        throw error;
      }
      inputs.set(expression, messageOf(error));
    }
  }
  return inputs.size ? { ...snapshot, inputs } : snapshot;
}

/**
 * Reads the inputs of a plot that the user asks for, which may run C++. `given` adds to those of
 * the style, and each of these must serve. The options that hold them are returned too.
 */
export async function readAskedInputs(
  context: ExecutionContext,
  snapshot: Snapshot,
  style: Style,
  given: Readonly<Record<string, string>>
): Promise<[Snapshot, PlotOptions]> {
  const type = plotType(style.type);
  const unknown = Object.keys(given).find(name => !takesInput(type, name));
  if (unknown !== undefined) {
    const names = Object.keys(type.inputs ?? {}).join(', ');
    const way = names ? `It takes ${names}.` : 'Leave it out, or choose another type.';
    throw mistake(`The plot type ${type.id} has no input ${unknown}. ${way}`);
  }
  const options = inputOptions(type, given);
  const expressions = inputExpressions({ ...style, options: { ...style.options, ...options } });
  const both = await readInputs(context, snapshot, expressions, () => ({ evaluate: true }));
  const [problem] = resolveInputs(type, options, both).problems;
  if (problem) {
    throw mistake(problem);
  }
  return [both, options];
}

/** A recorded snapshot with the component's inputs from the same hit. A watch brings none. */
export function withRecordedInputs(
  component: Component,
  snapshot: Snapshot,
  frame: readonly Item[]
): Snapshot {
  const inputs = new Map<string, Snapshot | string>();
  for (const expression of snapshot.origin.hit === undefined ? [] : inputExpressions(component)) {
    const { snapshot: input, problem } = frame.find(one => one.name === expression.trim()) ?? {};
    // A hit reads each name once, and a component of that name may follow another variable.
    if (input && !sameVariables(inputBoundOf(component, expression), bindingsIn(input))) {
      inputs.set(expression, 'The one that was recorded is another variable of that name.');
    } else if (input ?? problem) {
      inputs.set(expression, input ?? problem!);
    }
  }
  return inputs.size ? { ...snapshot, inputs } : snapshot;
}

function sameVariables(a: Bindings | undefined, b: Bindings | undefined): boolean {
  const same = (name: string) =>
    bindingOf(a!, name).declaration === bindingOf(b!, name).declaration;
  return !a || !b || Object.keys({ ...a, ...b }).every(same);
}
