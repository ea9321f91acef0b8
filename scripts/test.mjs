// Sets everything up, then runs every check. `--kernels` adds the tests on foreign kernels.
import { availableParallelism } from 'node:os';
import { ensureChromium } from './browser.mjs';
import { setUp } from './setup.mjs';
import { fail, started, step } from './tools.mjs';

// Meanwhile, since set-up leaves a core idle.
const system = started('node', ['scripts/system.mjs', ...process.argv.slice(2)]).catch(error =>
  fail(error.message)
);
await setUp({ forTests: true });
await system;
process.env.CHROMIUM = await ensureChromium();

// How many checks run at once. With pytest's workers, a test that waits leaves no core idle.
const width = Math.min(4, Math.max(2, Math.floor(availableParallelism() / 2)));
// Files stay in order, so that a folder's tests follow one another on the kernel that they share.
const sharing = `--numprocesses ${width} --dist loadfile --no-loadscope-reorder`;
const foreign = ['Foreign kernel tests', 'node scripts/test-kernels.mjs --no-setup'];

// Long checks come before short ones, which then fill the gaps. The build has already run tsc.
const waiting = [
  ['Kernel tests', `pytest -q --durations 10 ${sharing}`],
  ['Python lint', 'ruff check .'],
  ['Python imports', 'lint-imports --no-cache --no-logo'],
  ['Python format', 'ruff format --check .'],
  ...(process.argv.includes('--kernels') ? [foreign] : []),
  ['Browser tests', `npx playwright test --config ui-tests --workers ${width}`],
  ['Unit tests', 'npx vitest run'],
  ['Python types', 'mypy'],
  ['Protocol types', 'node scripts/build-protocol.mjs --check'],
  ['Benchmark types', 'node node_modules/typescript-native/bin/tsc --project bench'],
  ['Imports', 'npx depcruise src'],
  ['Lint', 'npx eslint .'],
  ['Format', 'npx prettier --check .']
];
const failed = [];

async function work() {
  while (waiting.length) {
    const [title, line] = waiting.shift();
    const [command, ...args] = line.split(' ');
    const start = Date.now();
    step(`${title}: started`);
    const output = await started(command, args).catch(error => {
      failed.push(title);
      return error.message;
    });
    const verdict = failed.includes(title) ? 'FAILED' : 'passed';
    step(`${title}: ${verdict} in ${Math.round((Date.now() - start) / 1000)} s`);
    console.log(output);
  }
}

await Promise.all(Array.from({ length: width }, work));
if (failed.length) {
  // Unlike an exit, this lets a pipe take all of the output.
  console.error(`\nFailed: ${failed.join(', ')}`);
  process.exitCode = 1;
}
