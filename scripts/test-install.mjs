// Installs CppScope as users do, outside the checkout, and runs ui-tests/hosts/installed.ts on it.
// Arguments name the installations; by default all. `--no-setup` uses .venv and the build as they are.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureChromium } from './browser.mjs';
import { createVenv, setUp } from './setup.mjs';
import { fail, QUICK_BUILD, run, started, step, VENV } from './tools.mjs';

// An older pip takes no URL without a host.
const GIT = `git+file://localhost${pathToFileURL('.').pathname}`;
const INSTALLS = {
  oldest: wheel => [`${wheel}[kernel]`, 'jupyterlab==4.4.*', 'notebook'],
  newest: wheel => [`${wheel}[kernel]`, 'notebook', 'jupyterhub'],
  // It gets what is committed, and builds the extension anew.
  git: () => [`jupyterlab-cppscope[kernel] @ ${GIT}`]
};

const asked = process.argv.slice(2).filter(word => word !== '--no-setup');
if (asked.some(name => !Object.hasOwn(INSTALLS, name))) {
  fail(`The installations are: ${Object.keys(INSTALLS).join(', ')}.`);
}
const names = asked.length ? [...new Set(asked)] : Object.keys(INSTALLS);
if (!process.argv.includes('--no-setup')) {
  await setUp({ forTests: true });
}
process.env.CHROMIUM = await ensureChromium();
// It could make pip take the checkout's packages for installed ones.
delete process.env.PYTHONPATH;
const folder = mkdtempSync(join(tmpdir(), 'cppscope é '));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

step('Building a wheel');
run(join(VENV, 'bin', 'python'), ['-m', 'build', '--wheel', '--outdir', folder]);
const wheel = join(folder, readdirSync(folder)[0]);

step(`Installing: ${names.join(', ')}`);
const installing = names.map(name => {
  createVenv(join(folder, name));
  const args = ['-m', 'pip', 'install', '--quiet', '--no-compile', ...INSTALLS[name](wheel)];
  return started(join(folder, name, 'bin', 'python'), args, QUICK_BUILD);
});
if (names.includes('newest')) {
  const proxy = ['--prefix', join(folder, 'proxy'), 'configurable-http-proxy@5'];
  installing.push(started('npm', ['install', '--no-audit', '--no-fund', ...proxy]));
}
await Promise.all(installing).catch(error => fail(error.message));

step('Browser tests');
const tags = names.map(name => `@${name}`).join('|');
run('npx', ['playwright', 'test', '--config', 'ui-tests/hosts', '--grep', tags], {
  env: { ...process.env, CPPSCOPE_TEST_INSTALLS: folder }
});
