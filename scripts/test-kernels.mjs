// Installs the foreign kernels and lldb-dap, and runs tests/kernels on them.
// `--no-setup` uses .venv and the build as they are. Other arguments go to pytest.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { aptInstall } from './browser.mjs';
import { setUp } from './setup.mjs';
import { activate, CACHE, fail, QUICK_BUILD, run, started, step, VENV } from './tools.mjs';

const KERNELS = process.env.CPPSCOPE_TEST_KERNELS ?? join(CACHE, 'kernels');

const pip = (...words) => ['-m', 'pip', 'install', '--quiet', '--no-compile', ...words];

/** What each environment's Python runs, in order. */
const ENVIRONMENTS = {
  root: [pip('metakernel', 'root>=0.1a0'), ['-c', 'import ROOT']],
  cling09: [
    pip('setuptools<70', 'wheel', 'jupyter_client', 'cppyy-cling==6.27.1'),
    pip('--no-build-isolation', '--no-deps', 'cppyy-backend==1.14.10'),
    pip('--no-build-isolation', 'cppyy==2.4.2'),
    // A wheel from pip's cache holds the precompiled header of another environment.
    ['-c', 'import os; os.environ["CLING_REBUILD_PCH"] = "1"; import cppyy']
  ]
};

async function install([name, steps]) {
  const venv = join(KERNELS, name);
  const python = join(venv, 'bin', 'python');
  const stamp = join(venv, '.stamp');
  const recipe = JSON.stringify(steps);
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, 'utf8') === recipe) {
    return;
  }
  step(`Installing ${name} into ${venv}`);
  rmSync(venv, { recursive: true, force: true });
  await started(join(VENV, 'bin', 'python'), ['-m', 'venv', venv]);
  for (const args of steps) {
    await started(python, args, QUICK_BUILD);
  }
  writeFileSync(stamp, recipe);
}

function hasLldbDap() {
  return process.env.PATH.split(delimiter)
    .filter(existsSync)
    .some(folder => readdirSync(folder).some(name => /^lldb-dap(-\d+)?$/.test(name)));
}

async function installLldbDap() {
  if (!hasLldbDap()) {
    step('Installing lldb-dap');
    if (!aptInstall('lldb-22')) {
      throw new Error('No lldb-dap is on PATH. On Debian and Ubuntu: apt install lldb-22');
    }
  }
}

const args = process.argv.slice(2);
if (args.includes('--no-setup')) {
  activate();
} else {
  await setUp({ forTests: true });
}

const results = await Promise.allSettled([
  ...Object.entries(ENVIRONMENTS).map(install),
  installLldbDap()
]);
const failures = results.filter(result => result.status === 'rejected');
if (failures.length) {
  fail(failures.map(failure => failure.reason.message).join('\n\n'));
}

step('Foreign kernel tests');
process.env.CPPSCOPE_TEST_KERNELS = KERNELS;
// In one process, since each further one would start and fill every kernel again.
run('pytest', ['-q', 'tests/kernels', ...args.filter(word => word !== '--no-setup')]);
