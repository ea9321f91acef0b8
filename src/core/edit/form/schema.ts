import { FIGURE_SCHEMAS } from '../../figure/schemas';

/** As much of JSON Schema as a form needs. */
export interface Schema {
  $id?: string;
  $ref?: string;
  title?: string;
  description?: string;
  default?: unknown;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  pattern?: string;
  properties?: Record<string, Schema | boolean>;
  required?: string[];
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  if?: Schema;
  then?: Schema;
  else?: Schema;
}

const documents = FIGURE_SCHEMAS as Schema[];

export const rootSchema = documents.find(({ $id }) => $id === 'figure.schema.json')!;

/** The document that holds each reference, which a `#` alone stands for. */
const homes = new WeakMap<object, Schema>();
for (const home of documents) {
  const visit = (node: unknown): void => {
    if (isObject(node)) {
      homes.set(node, home);
      Object.values(node).forEach(visit);
    }
  };
  visit(home);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export type KeyPath = readonly (string | number)[];

export function valueAt(root: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (isObject(value) ? value[key] : undefined), root);
}

function referredBy(schema: Schema): Schema {
  const [id, pointer = ''] = schema.$ref!.split('#');
  const home = id ? documents.find(({ $id }) => $id === id) : homes.get(schema);
  return valueAt(home, pointer.split('/').slice(1)) as Schema;
}

/** Both at once. Where they differ, `over` holds. */
function merge(under: Schema, over: Schema): Schema {
  // What is special to a variant comes first.
  const properties = { ...over.properties, ...under.properties };
  for (const [key, property] of Object.entries(over.properties ?? {})) {
    const other = under.properties?.[key];
    const both = isObject(other) && isObject(property);
    properties[key] = both ? { allOf: [other, property] } : (other ?? property);
  }
  return {
    ...under,
    ...over,
    ...((under.properties || over.properties) && { properties }),
    required: [...(under.required ?? []), ...(over.required ?? [])]
  };
}

const known = new WeakMap<Schema, Schema[]>();

/** The forms that a value may take, each free of references and conditions at its top. */
export function variantsOf(schema: Schema): Schema[] {
  if (!known.has(schema)) {
    known.set(schema, expand(schema));
  }
  return known.get(schema)!;
}

function expand(schema: Schema): Schema[] {
  const { $ref, allOf = [], anyOf, oneOf, if: when, then, else: otherwise, ...own } = schema;
  // A list of conditions is a switch, of which one case holds.
  const cases = allOf.filter(part => part.if && !part.else);
  const branches = when && [{ allOf: [when, then ?? {}] }, ...(otherwise ? [otherwise] : [])];
  const base = { ...own, title: undefined };
  const factors = [
    $ref && [referredBy(schema)],
    ...allOf.filter(part => !cases.includes(part)).map(part => [part]),
    cases.length > 0 && cases,
    anyOf,
    oneOf,
    branches
  ].filter(factor => !!factor);
  const { title, description } = own;
  return factors
    .reduce<Schema[]>(
      (all, factor) => all.flatMap(one => factor.flatMap(variantsOf).map(next => merge(one, next))),
      [base]
    )
    .map((variant, _, all) => ({
      ...variant,
      // Several variants keep their own titles, which tell them apart.
      title: all.length > 1 ? variant.title : (title ?? variant.title),
      description: description ?? variant.description,
      default: own.default ?? variant.default
    }));
}

export function typesOf({ type, properties }: Schema): string[] {
  return type ? [type].flat() : properties ? ['object'] : [];
}

export function propertiesOf({ properties = {} }: Schema): [string, Schema][] {
  return Object.entries(properties).filter((entry): entry is [string, Schema] =>
    isObject(entry[1])
  );
}

/** The only values that it allows, if it lists them. */
export function listedBy(variant: Schema): unknown[] | undefined {
  return 'const' in variant ? [variant.const] : variant.enum;
}

/** Whether a valid value is of this variant. */
export function isOf(variant: Schema, value: unknown): boolean {
  const listed = listedBy(variant);
  if (listed) {
    return listed.includes(value);
  }
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  if (!typesOf(variant).some(one => one.replace('integer', 'number') === type)) {
    return false;
  }
  return (
    !isObject(value) ||
    ((variant.required ?? []).every(key => key in value) &&
      propertiesOf(variant).every(
        ([key, property]) =>
          value[key] === undefined ||
          variantsOf(property).some(one => listedBy(one)?.includes(value[key]) ?? true)
      ))
  );
}
