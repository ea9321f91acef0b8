import { hasCode, ScopeError } from '../data/errors';
import type { Snapshot } from '../data/snapshot';
import { mistake, nearest } from '../data/spelling';
import type { FigurePart } from '../edit/compose';
import { sessionDefaults } from '../edit/settings';
import type { ExecutionContext } from '../inspect/client/program';
import { plotType, plotTypes } from '../plots';
import { givenInputs, inputOptions, resolveInputs, takesInput } from '../plots/inputs';
import { misfit, wanted } from '../plots/shared/controls';
import type { Display } from '../plots/shared/display';
import { samplingOf, withExtent } from '../session/components/domain';
import { inputExpressions, readInputs } from '../session/components/inputs';
import { choosePlotType } from '../session/sessions';
import type { Binding } from './binding';
import { optionNames } from './options';
import type { Request } from './request';

/** Reads each expression in full, and gives it its plot type. The line overrules `bindings`. */
export async function readParts(
  context: ExecutionContext,
  request: Request,
  bindings: readonly Binding[] = []
): Promise<FigurePart[]> {
  const { settings, display } = request;
  const parts: FigurePart[] = [];
  const types = request.type?.split(',') ?? [];
  for (const [i, name] of request.expressions.entries()) {
    const own = bindings.filter(({ data }) => data === name);
    const [first] = own;
    const evaluate = !first || own.some(({ typed }) => typed);
    const domain = { ...checked(first), ...request.domain, ...samplingOf(display) };
    const read = await context.reader.read(name, { evaluate, domain }).catch(async error => {
      if (!evaluate && hasCode(error, 'unplottable')) {
        throw mistake(
          `${error.message} If it takes C++ to read ${name}, as for a function, name it on the %plot line: a figure file runs none.`
        );
      }
      throw await withSuggestion(error, context);
    });
    const snapshot = withExtent(read, domain);
    const named = types[i] ?? types[0] ?? first?.type;
    const type = choosePlotType(name, snapshot, named ?? impliedType(request, snapshot, first));
    const { id, controls = {} } = type;
    const filed = (first?.type ?? id) === id ? Object.entries(first?.options ?? {}) : [];
    const given = Object.entries({ ...settings, ...inputOptions(type, request.inputs) });
    const onLine = given.filter(([key]) => key in controls);
    const options = [...filed, ...onLine];
    const bad = misfit(controls, Object.fromEntries(options));
    if (bad && !Object.hasOwn(controls, bad)) {
      throw mistake(
        `${name} as ${id} has no option ${bad}. It has ${Object.keys(controls).join(', ')}.`
      );
    }
    if (bad) {
      throw mistake(`For ${name} as ${id}, ${bad} takes ${wanted(controls[bad])}.`);
    }
    await snapshot.values.load();
    const part = { name, type: id, live: true, options: Object.fromEntries(options) };
    // A file may plot a value again with other inputs. Its expressions must not run C++.
    const again = own.slice(1).map(one => ({ type: one.type ?? id, options: one.options ?? {} }));
    const typed = givenInputs(type, Object.fromEntries(onLine)).map(([, text]) => text);
    const both = await readInputs(context, snapshot, inputExpressions(part, ...again), text => ({
      evaluate: typed.includes(text)
    }));
    const [problem] = resolveInputs(type, part.options, both).problems;
    if (problem) {
      throw mistake(problem);
    }
    parts.push({ ...part, ...(first?.hidden && { hidden: true }), snapshot: both });
  }
  requireUsed(request, parts);
  return parts;
}

/** A map is a curve, unless the line has an option that only its heatmap would use. */
function impliedType(request: Request, { role }: Snapshot, filed?: Binding): string | undefined {
  const takes = (type: string, key: string): boolean => key in plotType(type).defaults;
  const { settings, display, colorMapGiven, inputs } = request;
  const changed = Object.entries(display).flatMap(([key, value]) =>
    JSON.stringify(value) === JSON.stringify(sessionDefaults[key as keyof Display]) ? [] : key
  );
  const named = inputOptions(plotType('heatmap'), inputs);
  const keys = [...Object.keys({ ...filed?.options, ...settings, ...named }), ...changed];
  const ofHeatmap = (key: string): boolean =>
    /^color(Map|Scale|Range)$/.test(key) || (takes('heatmap', key) && !takes('curve', key));
  return role === 'map' && (colorMapGiven || keys.some(ofHeatmap)) ? 'heatmap' : undefined;
}

function checked(binding: Binding | undefined): Binding['domain'] {
  for (const [axis, [from, to]] of Object.entries(binding?.domain ?? {})) {
    if (!(from < to && Number.isFinite(to - from))) {
      throw mistake(`The domain of ${binding!.data} in ${axis} must rise, as in [0, 6.28].`);
    }
  }
  return binding?.domain;
}

/** An option that silently did nothing would leave the user with another plot than they think. */
function requireUsed(
  { domain, settings, inputs = {} }: Request,
  parts: readonly FigurePart[]
): void {
  const drawn = parts.map(({ name, type }) => `${name} as ${type}`).join(', ');
  for (const axis of ['x', 'y'] as const) {
    const used = parts.some(({ snapshot: { role, extent }, type }) =>
      role === 'function' ? extent || axis === 'x' : extent && plotType(type).chart?.placed
    );
    if (domain[axis] && !used) {
      throw mistake(
        `--${axis} sets a function's domain or a heatmap's extent, and does not apply to ${drawn}. Did you mean --${axis}lim?`
      );
    }
  }
  for (const name of Object.keys(inputs)) {
    if (!parts.some(({ type }) => takesInput(plotType(type), name))) {
      const takers = plotTypes.filter(type => takesInput(type, name)).map(({ id }) => id);
      throw mistake(
        `--with ${name} does not apply to ${drawn}. It is an input of ${takers.join(', ')}. Leave it out, or change --type.`
      );
    }
  }
  for (const key of Object.keys(settings)) {
    const applies = ({ options = {}, type, snapshot }: FigurePart) =>
      key in options && plotType(type).controls![key].applies?.(snapshot) !== false;
    if (!parts.some(applies)) {
      throw mistake(`--set ${key} does not apply to ${drawn}. Leave it out, or change --type.`);
    }
  }
}

async function withSuggestion(error: unknown, { inspector }: ExecutionContext): Promise<unknown> {
  const name = hasCode(error, 'missing') && /^There is no variable (\S+)/.exec(error.message)?.[1];
  if (!name) {
    return error;
  }
  const variables = await inspector.variables().catch(() => []);
  const names = variables.map(variable => variable.name).sort();
  const meant =
    nearest(name, names) ?? optionNames.find(option => option === `--${name}` && name[1]);
  return meant
    ? new ScopeError('missing', `There is no variable ${name}. Did you mean ${meant}?`)
    : error;
}
