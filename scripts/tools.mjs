// What the scripts share. It imports only Node's own modules, since it runs before `npm ci`.
import { spawn, spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';

export const VENV = resolve('.venv');
/** What is slow to make, and the same for every checkout. */
export const CACHE = join(
  process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
  'jupyterlab-cppscope'
);
/** For cppyy's Python bindings, which take minutes to optimize and do none of the kernel's work. */
export const QUICK_BUILD = {
  CFLAGS: '-O0 -g0',
  CXXFLAGS: '-O0 -g0',
  // So that nobody else is handed the unoptimized wheel.
  PIP_CACHE_DIR: join(CACHE, 'pip')
};

// Last on PATH, so that an isolated build by pip keeps its own tools.
process.env.PATH += delimiter + join(VENV, 'bin');
// Containers often set it, and then every kernel and debugger compiles its modules anew.
delete process.env.PYTHONDONTWRITEBYTECODE;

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

/** Runs beside other work, and gives its output in one piece. Rejects with it on failure. */
export function started(command, args, env = {}) {
  const log = join(mkdtempSync(join(tmpdir(), 'cppscope-')), 'log');
  // A file, since a pipe would fill while `run` blocks this process.
  const file = openSync(log, 'w');
  const child = spawn(command, args, {
    stdio: ['ignore', file, file],
    env: { ...process.env, ...env }
  });
  const clean = () => {
    child.kill();
    rmSync(dirname(log), { recursive: true, force: true });
  };
  process.on('exit', clean);
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', status => {
      const output = readFileSync(log, 'utf8');
      closeSync(file);
      process.off('exit', clean);
      clean();
      if (status === 0) {
        resolve(output);
      } else {
        reject(new Error(`${output}\nFailed: ${[command, ...args].join(' ')}`));
      }
    });
  });
}

export function which(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap(name => folders.map(folder => join(folder, name))).find(existsSync);
}

export function step(title) {
  console.log(`\n== ${title}`);
}
