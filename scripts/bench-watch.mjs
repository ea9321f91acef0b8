// Runs bench/watch.py in .venv, which `npm test` or `npm start` has set up.
import { activate, run } from './tools.mjs';

activate();
run('python', ['-m', 'bench.watch']);
