// The bridge's bundle has these compiled ahead, in place of this file: see scripts/build-core.mjs.
import type Ajv from 'ajv';
import type { ValidateFunction } from 'ajv';
import { FIGURE_SCHEMAS, newAjv } from '../../figure/schemas';
import schema from './stored.schema.json';

export type SchemaId = 'figure.schema.json' | 'stored.schema.json';

let ajv: Ajv | undefined;

export function validatorOf(id: SchemaId): ValidateFunction {
  ajv ??= newAjv().addSchema([...FIGURE_SCHEMAS, schema]);
  return ajv.getSchema(id) as ValidateFunction;
}
