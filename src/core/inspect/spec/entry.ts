import { numberType } from './elements';
import { parseFormula, type Formula } from './formula';
import { canonicalName } from './names';
import { captureNames, isWildcard } from './pattern';
import { GrammarError } from './scanner';
import { parseTypeName, type TypeName } from './typename';

export const LISTS = ['Vectors', 'ConsecutiveMatrices', 'Arrays', 'Pointers', 'Wrappers'] as const;
export type List = (typeof LISTS)[number];

type Source = string | number | boolean;

/** An entry as it is written, once the schema has passed it. */
export interface RawEntry {
  TypeName: string | string[];
  Element?: string;
  [key: string]: Source | Source[] | undefined;
}

/** One formula per dimension, or one that names a container of them. */
export type Dimensions = Formula[] | Formula;

interface Data {
  pointer: Formula;
  /** A `$Name`, or the name of a number type. */
  element?: string;
}

export type Recipe =
  | { kind: 'wrapper'; data: Formula; hasValue?: Formula }
  | ({ kind: 'pointer' } & Data)
  | ({ kind: 'range'; last: Formula } & Data)
  | ({
      kind: 'array';
      shape: Dimensions;
      strides?: Dimensions;
      byteStrides?: Dimensions;
      rowMajor?: Formula;
    } & Data);

export interface Entry {
  /** For messages: `cppscope.spec.json, Vectors[0]`. */
  source: string;
  written: { list: List; raw: RawEntry };
  pattern: TypeName;
  when?: Formula;
  assert?: Formula;
  recipe: Recipe;
}

/** A mistake in the value of one key. */
export class EntryError extends Error {
  constructor(
    readonly key: string,
    value: unknown,
    cause: string
  ) {
    super(`${key} ${JSON.stringify(value)} is not valid: ${cause}.`);
  }
}

function within<T>(key: string, value: unknown, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof GrammarError ? new EntryError(key, value, error.message) : error;
  }
}

export function parsePattern(text: string): TypeName {
  return within('TypeName', text, () => {
    const pattern = parseTypeName(text);
    if (isWildcard(pattern) || pattern.suffix) {
      throw new GrammarError('it must name a class, with wildcards only as template arguments');
    }
    return pattern;
  });
}

/** One entry for each of its type names. */
export function compileEntry(list: List, raw: RawEntry, source: string): Entry[] {
  const parsed: Parsed = new Map();
  return [raw.TypeName].flat().map(text => {
    const pattern = parsePattern(text);
    const keys = new Keys(raw, captureNames(pattern), parsed);
    const [when, assert] = [keys.optional('When'), keys.optional('Assert')];
    return { source, written: { list, raw }, pattern, when, assert, recipe: recipeOf(list, keys) };
  });
}

function recipeOf(list: List, keys: Keys): Recipe {
  if (list === 'Wrappers') {
    return {
      kind: 'wrapper',
      data: keys.formula('MemberData'),
      hasValue: keys.optional('HasValue')
    };
  }
  const data = { pointer: keys.formula('MemberPointer'), element: keys.element() };
  const rowMajor = keys.optional('RowMajor');
  switch (list) {
    case 'Pointers':
      return { kind: 'pointer', ...data };
    case 'Vectors': {
      const last = keys.optional('MemberLast');
      return last
        ? { kind: 'range', last, ...data }
        : { kind: 'array', shape: [keys.formula('MemberSize')], ...data };
    }
    case 'ConsecutiveMatrices': {
      const shape = [keys.formula('MemberRowSize'), keys.formula('MemberColumnSize')];
      return { kind: 'array', shape, rowMajor, ...data };
    }
    case 'Arrays': {
      const [shape = [], strides, byteStrides] = ['Shape', 'Strides', 'ByteStrides'].map(key =>
        keys.dimensions(key)
      );
      return { kind: 'array', shape, strides, byteStrides, rowMajor, ...data };
    }
  }
}

/** An entry's formulas and the `$Name`s in them, so that a long list of types parses each once. */
type Parsed = Map<Source, { formula: Formula; captures: string[] }>;

class Keys {
  constructor(
    private readonly raw: RawEntry,
    private readonly captures: string[],
    private readonly parsed: Parsed
  ) {}

  formula(key: string, value = this.raw[key] as Source): Formula {
    const known = this.parsed.get(value);
    if (known?.captures.every(name => this.captures.includes(name))) {
      return known.formula;
    }
    const formula = within(key, value, () => parseFormula(value, this.captures));
    this.parsed.set(value, { formula, captures: [...new Set(String(value).match(/\$\w+/g))] });
    return formula;
  }

  optional(key: string): Formula | undefined {
    return key in this.raw ? this.formula(key) : undefined;
  }

  dimensions(key: string): Dimensions | undefined {
    const [value, shape] = [this.raw[key], this.raw.Shape];
    if (!Array.isArray(value)) {
      return this.optional(key);
    }
    if (Array.isArray(shape) && shape.length !== value.length) {
      throw new EntryError(
        key,
        value,
        `it needs one item for each of the ${shape.length} in Shape`
      );
    }
    return value.map(item => this.formula(key, item));
  }

  element(): string | undefined {
    const text = this.raw.Element;
    if (text === undefined || this.captures.includes(text)) {
      return text;
    }
    const name = canonicalName(text);
    if (!numberType(name)) {
      throw new EntryError(
        'Element',
        text,
        'it must be a $Name from TypeName, or a number type such as double or uint16'
      );
    }
    return name;
  }
}
