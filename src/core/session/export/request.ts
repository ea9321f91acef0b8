import { ScopeError } from '../../data/errors';
import { dataFormats, extensionOf } from '../../formats/arrays';

const FIGURE_FORMATS = ['.svg', '.png', '.json'];
export const [MIN_SCALE, DEFAULT_SCALE, MAX_SCALE] = [0.25, 2, 16];

/** The arguments of `cppscope:export`, checked. */
export interface ExportRequest {
  /** From the root of the Jupyter workspace, with no `.` or `..` in it. */
  path: string;
  extension: string;
  name?: string;
  revision?: number | 'all';
  /** A PNG's pixels for each pixel of the figure. */
  scale: number;
}

function refuse(message: string): never {
  throw new ScopeError('syntax', message);
}

function normalize(path: string): string {
  const kept: string[] = [];
  for (const step of path.split('/')) {
    if (step === '..') {
      if (kept.pop() === undefined) {
        refuse(`${path} is outside the Jupyter workspace. Give a path inside it.`);
      }
    } else if (step && step !== '.') {
      kept.push(step);
    }
  }
  return kept.join('/');
}

/** An argument that is null counts as absent. */
export function parseExport(args: Readonly<Record<string, unknown>>): ExportRequest {
  const [path, name, revision, scale] = ['path', 'name', 'revision', 'scale'].map(
    key => args[key] ?? undefined
  );
  if (typeof path !== 'string' || !path.trim()) {
    refuse('The argument "path" must be given, as a string such as "u.npy".');
  }
  const extension = extensionOf(path);
  const isData = extension in dataFormats;
  if (!isData && !FIGURE_FORMATS.includes(extension)) {
    refuse(
      `${path} names no format. End it with .npy or .csv for a component's values, or with .svg, .png or .json for the figure.`
    );
  }
  if (name !== undefined && typeof name !== 'string') {
    refuse('The argument "name" must be a string: the expression that was plotted.');
  }
  if (revision !== undefined && revision !== 'all' && !Number.isInteger(revision)) {
    refuse('The argument "revision" must be a whole number, where 0 is the oldest kept, or "all".');
  }
  if (revision === 'all' && extension !== '.npy') {
    refuse('Only a .npy holds all revisions. Export to .npy, or give one revision.');
  }
  if (revision !== undefined && !isData) {
    refuse(`A ${extension} is of the figure as shown. Leave out "revision", or use .npy or .csv.`);
  }
  if (scale !== undefined && extension !== '.png') {
    refuse('Only a .png has a scale. Leave out "scale", or export to .png.');
  }
  const factor = scale ?? DEFAULT_SCALE;
  if (typeof factor !== 'number' || !(factor >= MIN_SCALE && factor <= MAX_SCALE)) {
    refuse(`The scale must be a number from ${MIN_SCALE} to ${MAX_SCALE}.`);
  }
  const chosen = revision as ExportRequest['revision'];
  return { path: normalize(path), extension, name, revision: chosen, scale: factor };
}
