// Installs the committed main branch as users do, outside the checkout, and runs the main job:
// once from a wheel, on the oldest JupyterLab, and once from a git URL.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureChromium } from './browser.mjs';
import { createVenv, pipInstall, setUp } from './setup.mjs';
import { run, step } from './tools.mjs';

await setUp({ forTests: true });
process.env.CHROMIUM = await ensureChromium();
const folder = mkdtempSync(join(tmpdir(), 'cppscope é '));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function mainJob(venv) {
  const env = { ...process.env, CPPSCOPE_TEST_BIN: join(venv, 'bin') };
  run('npx', ['playwright', 'test', '--config', 'ui-tests', 'main-job'], { env });
}

step('A wheel, on JupyterLab 4.4');
run('python', ['-m', 'build', '--wheel', '--outdir', folder]);
const wheel = join(folder, readdirSync(folder)[0]);
const fromWheel = join(folder, 'wheel');
createVenv(fromWheel);
pipInstall(fromWheel, `${wheel}[kernel]`, 'jupyterlab==4.4.*');
mainJob(fromWheel);

step('A git URL');
const fromGit = join(folder, 'git');
createVenv(fromGit);
// An older pip takes no URL without a host.
const url = `git+file://localhost${pathToFileURL('.').pathname}`;
pipInstall(fromGit, `jupyterlab-cppscope[kernel] @ ${url}`);
mainJob(fromGit);
