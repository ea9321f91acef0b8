// Builds the prebuilt JupyterLab extension. `jupyter-builder` comes from the Python environment.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { run } from './tools.mjs';

function withImages(path) {
  return readFileSync(path, 'utf8').replace(/(!\[[^\]]*\])\(([^)]+)\)/g, (_, alt, image) => {
    const type = extname(image) === '.svg' ? 'svg+xml' : extname(image).slice(1);
    const data = readFileSync(join(dirname(path), image), 'base64');
    return `${alt}(data:image/${type};base64,${data})`;
  });
}

rmSync('lib', { recursive: true, force: true });
// The native compiler is ten times as fast. ESLint needs the older one, which also has a `tsc`.
run('node', ['node_modules/typescript-native/bin/tsc']);
const docs = readdirSync('docs').filter(name => name.endsWith('.md'));
const paths = ['README.md', ...docs.map(name => `docs/${name}`)];
const pages = Object.fromEntries(paths.map(path => [path, withImages(path)]));
writeFileSync('lib/views/manual-pages.js', `export const pages = ${JSON.stringify(pages)};\n`);
run('jupyter-builder', ['build', '.']);
