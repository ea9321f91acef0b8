// Installs the foreign kernels and lldb-dap, and runs tests/kernels on them.
// `--no-setup` uses .venv and the build as they are. Other arguments go to pytest.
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
run('pytest', ['-q', 'tests/kernels', ...args.filter(word => word !== '--no-setup')]);
