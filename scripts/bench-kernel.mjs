// Runs the named Python file of bench/ in .venv, which `npm test` has set up.
import { KERNELS } from './foreign.mjs';
import { activate, run } from './tools.mjs';

activate();
process.env.CPPSCOPE_TEST_KERNELS = KERNELS;
run('python', ['-m', `bench.${process.argv[2]}`]);
