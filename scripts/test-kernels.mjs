// Installs the foreign kernels and lldb-dap, and runs tests/kernels on them.
// `--no-setup` uses .venv and the build as they are. Other arguments go to pytest, and
// leave out the browser test.
import { ensureChromium } from './browser.mjs';
import { installForeign, KERNELS } from './foreign.mjs';
import { setUp } from './setup.mjs';
import { activate, run, step } from './tools.mjs';

const args = process.argv.slice(2);
if (args.includes('--no-setup')) {
  activate();
} else {
  await setUp({ forTests: true });
}

await installForeign();

step('Foreign kernel tests');
process.env.CPPSCOPE_TEST_KERNELS = KERNELS;
// In one process, since each further one would start and fill every kernel again.
const forPytest = args.filter(word => word !== '--no-setup');
run('pytest', ['-q', 'tests/kernels', ...forPytest]);

if (!forPytest.length) {
  step('Browser tests on xeus-cling');
  run('npx', ['playwright', 'test', '--config', 'ui-tests/xeus'], {
    env: { ...process.env, CHROMIUM: await ensureChromium() }
  });
}
