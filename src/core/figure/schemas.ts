import Ajv, { type Options } from 'ajv';
import axisSchema from './axis.schema.json';
import figureSchema from './figure.schema.json';
import itemsSchema from './items.schema.json';
import layoutSchema from './layout.schema.json';

/** They refer to each other by `$id`, and together describe the figure document. */
export const FIGURE_SCHEMAS: readonly object[] = [
  axisSchema,
  figureSchema,
  itemsSchema,
  layoutSchema
];

export function newAjv(options: Options = {}): Ajv {
  return new Ajv({
    strict: false,
    strictNumbers: true,
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
    ...options
  });
}
