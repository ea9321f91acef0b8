import { hasCode, ScopeError } from '../errors';
import type { FigurePart } from '../figure';
import type { Still } from '../link/program';
import { plotType } from '../plots';
import { misfit, wanted } from '../plots/controls';
import { extraProblems, withExtras } from '../plots/extras';
import { samplingOf, withExtent } from '../session/domain';
import { readExtras } from '../session/extras';
import { choosePlotType } from '../session/sessions';
import { mistake, nearest } from './nearest';
import { optionNames } from './options';
import type { Request } from './request';

/** Reads each expression in full, and gives it its plot type. */
export async function readParts(still: Still, request: Request): Promise<FigurePart[]> {
  const { settings, display } = request;
  const domain = { ...request.domain, ...samplingOf(display) };
  const parts: FigurePart[] = [];
  const types = request.type?.split(',') ?? [];
  for (const [i, name] of request.expressions.entries()) {
    const read = await still.reader.read(name, { evaluate: true, domain }).catch(async error => {
      throw await withSuggestion(error, still);
    });
    try {
      const snapshot = withExtent(read, domain);
      const { id, controls = {} } = choosePlotType(name, snapshot, types[i] ?? types[0]);
      const options = Object.entries(settings).filter(([key]) => key in controls);
      const bad = misfit(controls, Object.fromEntries(options));
      if (bad) {
        throw mistake(`For ${name} as ${id}, ${bad} takes ${wanted(controls[bad])}.`);
      }
      await snapshot.values.load();
      const part = { name, type: id, live: true, options: Object.fromEntries(options) };
      const both = withExtras(snapshot, await readExtras(still, part, true));
      const [problem] = extraProblems(plotType(id), part.options, both);
      if (problem) {
        throw mistake(problem);
      }
      parts.push({ ...part, snapshot: both });
    } finally {
      read.values.release();
    }
  }
  requireUsed(request, parts);
  return parts;
}

/** An option that silently did nothing would leave the user with another plot than they think. */
function requireUsed({ domain, settings }: Request, parts: readonly FigurePart[]): void {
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
  for (const key of Object.keys(settings)) {
    const applies = ({ options = {}, type, snapshot }: FigurePart) =>
      key in options && plotType(type).controls![key].applies?.(snapshot) !== false;
    if (!parts.some(applies)) {
      throw mistake(`--set ${key} does not apply to ${drawn}. Leave it out, or change --type.`);
    }
  }
}

async function withSuggestion(error: unknown, { inspector }: Still): Promise<unknown> {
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
