// Sets everything up and opens the tour. Arguments after `npm start --` go to `jupyter lab`.
import { setUp } from './setup.mjs';
import { run, step } from './tools.mjs';

await setUp({ forTests: false });
step('Starting JupyterLab');
const asRoot = process.getuid?.() === 0 ? ['--allow-root'] : [];
const tour = '--LabApp.default_url=/lab/tree/tour.ipynb';
run('jupyter', ['lab', '--ServerApp.root_dir=examples', tour, ...asRoot, ...process.argv.slice(2)]);
