import { elementCount } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import { sessionControls } from '../../edit/settings';
import { FIGURE_VERSION, isHorizontal, type Figure } from '../../figure/document';
import { rectsOf } from '../../figure/layout';
import { keptType, plotTypes } from '../../plots';
import { extensionOfType, extensionTypes, missingExtension } from '../../plots/extensions';
import { misfit, type Controls } from '../../plots/shared/controls';
import { checkItems } from '../../render/items/check';
import { damaged, type Packed, type Stored, type StoredValue, type Use } from './format';
import { MAX_EXPANSION, MAX_PLOTS, STORED_VERSION } from './limits';
import { migrated } from './migrate';
import { unpackedSize } from './pack';
import { validatorOf, type SchemaId } from './validators';

const MAX_DEPTH = 24;
const MAX_NODES = 100_000;

function conform<T>(json: unknown, id: SchemaId): asserts json is T {
  const conforms = validatorOf(id);
  if (!conforms(json)) {
    const [{ instancePath, message }] = conforms.errors!;
    throw damaged(`${instancePath.slice(1, 120) || 'it'} ${message?.replace('NOT', 'not')}`);
  }
}

/** Checks a figure document alone, without any data. */
export function validateFigure(json: unknown, limit: number): Figure {
  checkVersion(json, FIGURE_VERSION);
  checkBulk(json, limit);
  conform<Figure>(json, 'figure.schema.json');
  checkFigure(json);
  for (const { type, options } of json.plots) {
    const known = keptType(type);
    if (
      !known?.chart ||
      (!extensionOfType(type) && misfit(known.controls ?? {}, options) !== undefined)
    ) {
      throw damaged(`a ${type.slice(0, 80)} plot has a type or an option that is not valid`);
    }
  }
  return json;
}

/** Checks all that can be known without unpacking any numbers. */
export function validate(given: unknown, limit: number): Stored {
  const json = migrated(given);
  checkVersion(json, STORED_VERSION);
  checkVersion((json as Partial<Stored> | null)?.figure, FIGURE_VERSION);
  checkBulk(json, limit);
  conform<Stored>(json, 'stored.schema.json');
  checkFigure(json.figure);
  checkSettings(json);
  unique(json.parts, 'name', 'parts');
  unique(json.data, 'key', 'values');
  json.data.forEach(checkValue);

  // Each use counts, since each is drawn.
  const sizes = new Map(json.data.map(value => [value.key, sizeOf(value)]));
  const uses = [
    [...sizes.keys()],
    json.figure.plots.map(plot => plot.data),
    json.parts.map(part => part.name)
  ];
  for (const keys of uses) {
    if (!keys.every(key => sizes.has(key))) {
      throw damaged('a plot has no data');
    }
    if (keys.reduce((sum, key) => sum + sizes.get(key)!, 0) > MAX_EXPANSION * limit) {
      throw damaged('it claims more numbers than a figure may hold');
    }
  }
  return json;
}

export function checkVersion(json: unknown, known: number): void {
  const version = (json as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > known) {
    throw new ScopeError(
      'newer',
      `This figure has format version ${version}, from a newer CppScope. Upgrade jupyterlab-cppscope, or plot it again.`
    );
  }
}

/** Comes first, because the schema is recursive and would follow any depth. */
export function checkBulk(json: unknown, limit: number): void {
  let [nodes, characters] = [0, 0];
  const visit = (value: unknown, depth: number) => {
    characters += typeof value === 'string' ? value.length : 0;
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES || characters > limit) {
      throw damaged('it is larger, or more deeply nested, than a figure may be');
    }
    if (value && typeof value === 'object') {
      Object.values(value).forEach(child => visit(child, depth + 1));
    }
  };
  visit(json, 0);
}

function unique<T>(all: readonly T[], key: keyof T, what: string): void {
  if (new Set(all.map(one => one[key])).size < all.length) {
    throw damaged(`two ${what} have one name`);
  }
}

function checkSettings({ display, figure, parts, data }: Stored): void {
  const check = (path: string, controls: Controls, values: object) => {
    const key = misfit(controls, values);
    if (key !== undefined) {
      throw damaged(`${path}/${key.slice(0, 80)} is not valid`);
    }
  };
  check('display', sessionControls, display);
  const users: Use[] = [
    ...figure.plots,
    ...parts,
    ...data.flatMap(value => value.overview?.reductions ?? [])
  ];
  for (const { type, options } of users) {
    if (extensionOfType(type) && !extensionTypes.has(type)) {
      throw new ScopeError('missing', missingExtension(type));
    }
    // An unknown type has a message of its own.
    const known = plotTypes.find(({ id }) => id === type);
    if (known) {
      check(`${type}/options`, known.controls ?? {}, options);
    }
  }
}

function checkFigure({ layout, plots, items, layers }: Figure): void {
  const rects = rectsOf(layout);
  if (rects.length > MAX_PLOTS) {
    throw damaged(`it has more than ${MAX_PLOTS} axis rects`);
  }
  const scales = rects.flatMap(rect => [...rect.axes, ...rect.colorScales]);
  unique(plots, 'id', 'plots');
  unique(rects, 'id', 'axis rects');
  unique(scales, 'id', 'axes');
  for (const { xAxis, yAxis, colorScale } of plots) {
    const placed = rects.some(
      ({ axes, colorScales }) =>
        axes.some(axis => axis.id === xAxis && isHorizontal(axis)) &&
        axes.some(axis => axis.id === yAxis && !isHorizontal(axis)) &&
        (colorScale === undefined || colorScales.some(({ id }) => id === colorScale))
    );
    if (!placed) {
      throw damaged("a plot's axes are not those of one axis rect");
    }
  }
  checkItems({ items, layers });
}

function checkValue({ dtype, shape, sparse, whole, overview, inputs }: StoredValue): void {
  if (inputs?.some(input => !whole || !input.whole || input.inputs)) {
    throw damaged('a value and its inputs must have all their numbers');
  }
  inputs?.forEach(checkValue);
  const count = elementCount(shape);
  if (sparse ? shape.length < 1 || shape.length > 2 : !Number.isSafeInteger(count)) {
    throw damaged('a value has an impossible shape');
  }
  if (!whole === !overview || (overview && !count)) {
    throw damaged('a value must have either its numbers or an overview of them');
  }
  unique(overview?.reductions ?? [], 'type', 'overviews');
  if (whole) {
    const { values, rows, columns } = whole;
    const isIndex = (array?: Packed) => array?.dtype === 'int32' && array.length === values.length;
    const fits = sparse
      ? isIndex(rows) && isIndex(columns)
      : values.length === count && !rows && !columns;
    if (!fits || values.dtype !== dtype) {
      throw damaged("a value's numbers do not match its shape and dtype");
    }
  }
}

/** The bytes of a value's numbers, unpacked. */
export function sizeOf({ whole, overview, inputs = [] }: StoredValue): number {
  const others = inputs.reduce((sum, input) => sum + sizeOf(input), 0);
  const groups: Record<string, Packed | undefined>[] = whole
    ? [whole]
    : (overview?.reductions ?? []).map(({ arrays }) => arrays);
  return groups
    .flatMap(Object.values)
    .reduce((sum, array) => sum + (array ? unpackedSize(array) : 0), others);
}
