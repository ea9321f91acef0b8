// An esbuild plugin. Compiling the schemas at run time would be a third of a kernel's first %plot.
import standalone from 'ajv/dist/standalone/index.js';
import { build } from 'esbuild';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const COMPILER = `
  import { FIGURE_SCHEMAS, newAjv } from '../../figure/schemas';
  import schema from './stored.schema.json';
  export const ajv = newAjv({ code: { source: true } }).addSchema([...FIGURE_SCHEMAS, schema]);`;

async function compile({ path }) {
  const { outputFiles } = await build({
    stdin: { contents: COMPILER, resolveDir: dirname(path) },
    bundle: true,
    packages: 'external',
    format: 'cjs',
    write: false
  });
  const module = {};
  new Function('module', 'require', outputFiles[0].text)(module, createRequire(path));
  const ids = ['figure.schema.json', 'stored.schema.json'];
  const code = standalone(module.exports.ajv, Object.fromEntries(ids.map(id => [id, id])));
  return { contents: `${code};exports.validatorOf = id => exports[id];` };
}

export const precompiled = {
  name: 'precompiled',
  setup: ({ onLoad }) => onLoad({ filter: /stored[\\/]validators\.ts$/ }, compile)
};
