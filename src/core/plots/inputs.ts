/** From the inputs that a plot type declares, through a plot's options, to their values. */
import type { Snapshot } from '../data/snapshot';
import type { PlotOptions } from '../figure/document';
import type { InputValues, PlotType } from './shared/type';

const UNREAD = 'It was not read at this moment.';

/** The inputs that a plot is given. An empty expression gives none. */
export function givenInputs(
  type: PlotType,
  options: PlotOptions
): [name: string, expression: string][] {
  return Object.entries(type.inputs ?? {}).flatMap(([name, { option }]) => {
    const expression = options[option];
    return typeof expression === 'string' && expression.trim() ? [[name, expression]] : [];
  });
}

export function takesInput({ inputs = {} }: PlotType, name: string): boolean {
  return Object.hasOwn(inputs, name);
}

/** The options that give a plot these expressions by name, as far as its type takes them. */
export function inputOptions(
  type: PlotType,
  expressions: Readonly<Record<string, string>> = {}
): PlotOptions {
  const taken = Object.entries(expressions).filter(([name]) => takesInput(type, name));
  return Object.fromEntries(taken.map(([name, text]) => [type.inputs![name].option, text.trim()]));
}

/** The values that can serve as a plot's inputs, and for each of the others a sentence on why not. */
export function resolveInputs(
  type: PlotType,
  options: PlotOptions,
  snapshot: Snapshot
): { inputs: InputValues; problems: string[] } {
  const inputs: Record<string, Snapshot> = {};
  const problems: string[] = [];
  for (const [name, expression] of givenInputs(type, options)) {
    const value = snapshot.inputs?.get(expression) ?? UNREAD;
    const problem = typeof value === 'string' ? value : type.inputs![name].misfit(snapshot, value);
    if (problem) {
      problems.push(`${expression} cannot give the ${name}. ${problem}`);
    } else if (typeof value !== 'string') {
      inputs[name] = value;
    }
  }
  return { inputs, problems };
}
