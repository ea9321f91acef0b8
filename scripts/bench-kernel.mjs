// Runs the named Python file of bench/ in .venv, which `npm test` has set up.
import { activate, run } from './tools.mjs';

activate();
run('python', ['-m', `bench.${process.argv[2]}`]);
