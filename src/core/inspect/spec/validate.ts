import Ajv, { type ErrorObject } from 'ajv';
import type { List } from './entry';
import schema from './spec.schema.json';

export interface Fault {
  key?: string;
  cause: string;
}

let ajv: Ajv | undefined;

export const FILE_KEYS = Object.keys(schema.properties);

export function entryKeys(list: List): string[] {
  return Object.keys(schema.definitions[list].properties);
}

/** What the published schema holds against one entry. It is compiled on first use. */
export function validateEntry(list: List, entry: unknown): Fault | undefined {
  ajv ??= new Ajv({ allErrors: true, strict: false, meta: false, validateSchema: false }).addSchema(
    schema,
    'spec'
  );
  if (ajv.validate(`spec#/definitions/${list}`, entry)) {
    return undefined;
  }
  const errors = ajv.errors ?? [];
  // A misspelt key also makes a required one absent, and the spelling is the cause.
  const first = ['type', 'additionalProperties', 'oneOf', 'not']
    .map(keyword => errors.find(error => error.keyword === keyword))
    .find(Boolean);
  return explain(list, first ?? errors[0]);
}

function explain(list: List, { keyword, params, instancePath, message }: ErrorObject): Fault {
  const key = instancePath.split('/')[1];
  switch (keyword) {
    case 'additionalProperties':
      return {
        key: params.additionalProperty,
        cause: `${params.additionalProperty} is not a key of ${list}. The keys are ${entryKeys(list).join(', ')}.`
      };
    case 'required':
      return { cause: `${params.missingProperty} is missing.` };
    case 'oneOf':
      return { cause: 'Give exactly one of MemberSize and MemberLast.' };
    case 'not':
      return { cause: 'Give at most one of Strides, ByteStrides and RowMajor.' };
    case 'type':
      return {
        key,
        cause: `${key ?? 'The entry'} must be of type ${[params.type].flat().join(' or ')}.`
      };
    case 'minLength':
    case 'minItems':
      return { key, cause: `${key} is empty.` };
    default:
      return { key, cause: `${key} ${message?.replace('NOT', 'not')}.` };
  }
}
