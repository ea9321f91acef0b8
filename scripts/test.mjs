// Sets everything up, then runs every check.
import { ensureChromium } from './browser.mjs';
import { ensureLibraries } from './libraries.mjs';
import { ensureLibcxx } from './libcxx.mjs';
import { setUp } from './setup.mjs';
import { run, step } from './tools.mjs';

setUp({ forTests: true });
process.env.CHROMIUM = await ensureChromium();
ensureLibraries();
ensureLibcxx();

// The build has already run tsc on the source.
step('Lint and types');
run('npx', ['eslint', '.']);
run('npx', ['prettier', '--check', '.']);
run('ruff', ['check', '.']);
run('ruff', ['format', '--check', '.']);
run('mypy', []);

step('Unit tests');
run('npx', ['vitest', 'run']);

step('Kernel tests');
run('pytest', ['-q']);

step('Browser tests');
run('npx', ['playwright', 'test', '--config', 'ui-tests']);
