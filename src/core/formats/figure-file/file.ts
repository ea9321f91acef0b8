import type { ErrorObject, ValidateFunction } from 'ajv';
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError
} from 'jsonc-parser';
import { ScopeError } from '../../data/errors';
import { nearest } from '../../data/spelling';
import type { Size } from '../../draw/box';
import { FIGURE_VERSION } from '../../figure/document';
import { newAjv } from '../../figure/schemas';
import { decode } from '../../inspect/spec/decode';
import { defaultDisplay, type Display } from '../../plots/shared/display';
import { FILE_LIMIT } from '../stored/limits';
import { restore } from '../stored/restore';
import { checkBulk, checkVersion } from '../stored/validate';
import type { Draft } from './document';
import { draftSchema } from './schema';
import { draftOf } from './write';

export interface FigureFile {
  draft: Draft;
  /** The display settings that the draft has followed. */
  display: Display;
  size?: Size;
  /** Whether CppScope wrote it. Then items may be waiting for plots that it does not have. */
  exported: boolean;
}

let conforms: ValidateFunction<Draft> | undefined;

/** Takes a document written by hand, or an exported figure, whose numbers are not used. */
export function parseFigureFile(path: string, bytes: Uint8Array): FigureFile {
  if (bytes.length > FILE_LIMIT) {
    throw new ScopeError('limit', `${path} is over the limit of 20 MB for a figure file.`);
  }
  const text = decode(bytes);
  const refusal = (cause: string, at?: { offset: number }): ScopeError => {
    const line = at ? `, line ${text.slice(0, at.offset).split(/\r\n?|\n/).length}` : '';
    return new ScopeError('syntax', `${path}${line}: ${cause}`);
  };
  const errors: ParseError[] = [];
  let root: Node | undefined;
  let json: unknown;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true });
    // Through text, as the parser's objects have no prototype.
    json = root && !errors.length && JSON.parse(JSON.stringify(getNodeValue(root), finite));
  } catch {
    throw refusal('The file nests too deeply to be a figure.');
  }
  if (errors.length || root?.type !== 'object') {
    const cause = errors.length
      ? printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&')
      : 'object expected';
    throw refusal(`This is not the JSON of a figure: ${cause.toLowerCase()}.`, errors[0]);
  }
  try {
    if ('figure' in (json as object)) {
      const { figure, parts, display, size } = restore(json, FILE_LIMIT);
      return { draft: draftOf(figure, parts), display, size, exported: true };
    }
    checkVersion(json, FIGURE_VERSION);
    checkBulk(json, FILE_LIMIT);
  } catch (error) {
    throw error instanceof ScopeError ? refusal(error.message) : error;
  }
  conforms ??= newAjv({ verbose: true }).compile<Draft>(draftSchema());
  if (!conforms(json)) {
    const { steps, cause } = explain(conforms.errors![0]);
    const place = steps.map(step => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    const where = place.replace(/^\./, '').slice(0, 200) || 'The figure';
    throw refusal(`${where} ${cause}`, findNodeAtLocation(root, steps));
  }
  return { draft: json, display: { ...defaultDisplay, title: json.title ?? '' }, exported: false };
}

/** 1e999 must not become null, which means an end that follows the data. */
function finite(_: string, value: unknown): unknown {
  return value === Infinity || value === -Infinity ? String(value) : value;
}

function explain({ instancePath, keyword, params, message, parentSchema }: ErrorObject) {
  const steps = instancePath
    .split('/')
    .slice(1)
    .map(step => (/^\d+$/.test(step) ? Number(step) : step));
  if (keyword === 'additionalProperties') {
    const keys = Object.keys(parentSchema?.properties ?? {});
    const meant = nearest(params.additionalProperty, keys);
    const way = meant ? `Did you mean ${meant}?` : `The keys here are ${keys.join(', ')}.`;
    return { steps: [...steps, params.additionalProperty as string], cause: `is no key. ${way}` };
  }
  const allowed = params.allowedValues ?? (keyword === 'const' && [params.allowedValue]);
  const cause = allowed ? `must be one of: ${allowed.join(', ')}` : message?.replace('NOT', 'not');
  return { steps, cause: `${cause}.` };
}
