// Sets everything up, then runs every check.
import { ensureChromium } from './browser.mjs';
import { setUp } from './setup.mjs';
import { fail, run, started, step } from './tools.mjs';

const system = started('node', ['scripts/system.mjs']).catch(error => fail(error.message));
await setUp({ forTests: true });
await system;
process.env.CHROMIUM = await ensureChromium();

// The build has already run tsc on the source.
step('Lint, types and unit tests');
const checks = await Promise.allSettled([
  started('npx', ['eslint', '.']),
  started('npx', ['prettier', '--check', '.']),
  started('ruff', ['check', '.']),
  started('ruff', ['format', '--check', '.']),
  started('mypy', [])
]);
checks.forEach(({ value, reason }) => process.stdout.write(value ?? `${reason.message}\n`));
if (checks.some(({ reason }) => reason)) {
  fail('Lint or types failed.');
}
run('npx', ['vitest', 'run']);

step('Kernel tests');
run('pytest', ['-q', '--numprocesses', '3', '--dist', 'loadfile']);

step('Browser tests');
run('npx', ['playwright', 'test', '--config', 'ui-tests']);
