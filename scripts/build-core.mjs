// Bundles the core for the V8 that runs inside the bridge.
import { build } from 'esbuild';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { precompiled } from './precompiled.mjs';

const outfile = 'jupyterlab_cppscope/static/core.js';
// A kernel that starts during the build must never load half a file.
const temporary = `${outfile}.${process.pid}`;
await build({
  entryPoints: ['src/embedded/index.ts'],
  outfile: temporary,
  bundle: true,
  minify: true,
  format: 'iife',
  globalName: 'CppScope',
  mainFields: ['module', 'main'],
  target: 'es2022',
  plugins: [precompiled],
  logLevel: 'warning'
});
renameSync(temporary, outfile);

const schemas = runInNewContext(`${readFileSync(outfile, 'utf8')};CppScope.schemas()`);
for (const [name, schema] of Object.entries(schemas)) {
  const path = `jupyterlab_cppscope/static/${name}.schema.json`;
  writeFileSync(path, `${JSON.stringify(schema, null, 2)}\n`);
}
