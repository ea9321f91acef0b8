// Bundles the core for the V8 that runs inside the bridge.
import { build } from 'esbuild';
import { renameSync } from 'node:fs';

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
  logLevel: 'warning'
});
renameSync(temporary, outfile);
