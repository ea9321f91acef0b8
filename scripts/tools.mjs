// What the scripts share. It imports only Node's own modules, since it runs before `npm ci`.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const VENV = resolve('.venv');

// Last on PATH, so that an isolated build by pip keeps its own tools.
process.env.PATH += delimiter + join(VENV, 'bin');

export function activate(venv = VENV) {
  process.env.PATH = join(venv, 'bin') + delimiter + process.env.PATH;
}

export function succeeds(command, args, options = {}) {
  return spawnSync(command, args, { stdio: 'inherit', ...options }).status === 0;
}

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

export function run(command, args, options = {}) {
  if (!succeeds(command, args, options)) {
    fail(`Failed: ${[command, ...args].join(' ')}`);
  }
}

export function which(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap(name => folders.map(folder => join(folder, name))).find(existsSync);
}

export function step(title) {
  console.log(`\n== ${title}`);
}
