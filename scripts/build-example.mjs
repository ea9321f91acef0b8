// Builds examples/extension with this repository's packages, after `npm run build`.
import { mkdirSync } from 'node:fs';
import { run } from './tools.mjs';

const folder = 'examples/extension';
// Without this folder, the builder would install the packages again.
mkdirSync(`${folder}/node_modules`, { recursive: true });
run('node', ['node_modules/typescript-native/bin/tsc', '--project', folder]);
run('jupyter-builder', ['build', folder]);
