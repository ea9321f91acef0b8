// Installs the kernels and the debugger of others that tests/kernels runs on. It needs no .venv.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { aptInstall } from './browser.mjs';
import { createVenv } from './setup.mjs';
import { CACHE, fail, started, step, which } from './tools.mjs';

export const KERNELS = resolve(process.env.CPPSCOPE_TEST_KERNELS ?? join(CACHE, 'kernels'));

const PIP = ['-m', 'pip', 'install', '--quiet', '--no-compile'];

function conda() {
  const found = which('micromamba', 'mamba', 'conda');
  if (!found) {
    throw new Error('xeus-cling comes from conda-forge. Put micromamba, mamba or conda on PATH.');
  }
  return found;
}

/** What each environment holds, and how it is made. */
const ENVIRONMENTS = {
  root: {
    program: 'python',
    packages: ['metakernel', 'root>=0.1a0'],
    async create(folder, packages) {
      const python = join(folder, 'bin', 'python');
      createVenv(folder);
      await started(python, [...PIP, ...packages]);
      await started(python, ['-c', 'import ROOT']);
    }
  },
  'xeus-cling': {
    program: 'xcpp',
    packages: ['xeus-cling=0.15.3'],
    async create(folder, packages) {
      const channel = ['--override-channels', '--channel', 'conda-forge'];
      await started(conda(), ['create', '-y', '-q', '-p', folder, ...channel, ...packages]);
    }
  }
};

async function install([name, { program, packages, create }]) {
  const folder = join(KERNELS, name);
  const stamp = join(folder, '.stamp');
  const recipe = JSON.stringify(packages);
  const present = existsSync(join(folder, 'bin', program)) && existsSync(stamp);
  if (present && readFileSync(stamp, 'utf8') === recipe) {
    return;
  }
  step(`Installing ${name} into ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  await create(folder, packages);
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

export async function installForeign() {
  const results = await Promise.allSettled([
    ...Object.entries(ENVIRONMENTS).map(install),
    installLldbDap()
  ]);
  const failures = results.filter(result => result.status === 'rejected');
  if (failures.length) {
    fail(failures.map(failure => failure.reason.message).join('\n\n'));
  }
}
