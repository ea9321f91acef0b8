// Brings a checkout from nothing to a built extension in .venv, and skips what is up to date.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  activate,
  fail,
  QUICK_BUILD,
  run,
  started,
  step,
  succeeds,
  VENV,
  which
} from './tools.mjs';

const EXTENSION = 'share/jupyter/labextensions/jupyterlab-cppscope';

/** Does the work unless it was done for the same inputs. */
async function unlessDone(stamp, inputs, work) {
  const hash = createHash('sha256');
  inputs.forEach(path => hash.update(readFileSync(path)));
  const digest = hash.digest('hex');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== digest) {
    await work();
    writeFileSync(stamp, digest);
  }
}

export function createVenv(venv) {
  const python = process.env.PYTHON ?? which('python3', 'python');
  const recent = ['-c', 'import sys; sys.exit(sys.version_info < (3, 10))'];
  if (!python || !succeeds(python, recent)) {
    fail('CppScope needs Python 3.10 or later. Put it on PATH, or name it in $PYTHON.');
  }
  if (!existsSync(join(venv, 'bin', 'pip'))) {
    run(python, ['-m', 'venv', venv]);
  }
}

export function pipInstall(venv, ...args) {
  run(join(venv, 'bin', 'python'), ['-m', 'pip', 'install', '--quiet', ...args]);
}

/** The environment serves the built extension in place, so a rebuild needs no new install. */
function linkExtension() {
  const link = join(VENV, EXTENSION);
  rmSync(link, { recursive: true, force: true });
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(resolve('jupyterlab_cppscope/labextension'), link);
}

/** Python parses the TOML, since npm is still installing when this is needed. */
function readProject() {
  const script = `import json, sys
toml = __import__("tomllib" if sys.version_info >= (3, 11) else "tomli")
print(json.dumps(toml.load(open("pyproject.toml", "rb"))["project"]))`;
  return JSON.parse(execFileSync('python', ['-c', script], { encoding: 'utf8' }));
}

/** Apart from the package itself, which needs the build, so that npm can work meanwhile. */
function installDependencies(forTests) {
  const { dependencies, 'optional-dependencies': extras } = readProject();
  const args = ['-m', 'pip', 'install', '--quiet', ...dependencies, ...extras.kernel];
  // The tests import a small part of their tools, and Python compiles that part when they do.
  const tools = forTests ? ['--no-compile', '--group', 'dev'] : [];
  return started('python', [...args, ...tools], QUICK_BUILD).catch(error => fail(error.message));
}

function installNpmPackages() {
  return unlessDone('node_modules/.cppscope-stamp', ['package-lock.json'], () => {
    step('Installing npm packages');
    return started('npm', ['ci', '--no-audit', '--no-fund']);
  }).catch(error => fail(error.message));
}

/** Builds the kernel's precompiled header on a core that is idle. A kernel reports any failure. */
function warmKernel() {
  const script = `import os
from jupyterlab_cppscope.kernel.cling import Cling
from jupyterlab_cppscope.kernel.options import read_options
Cling(read_options([]), str, print)
os._exit(0)`;
  started('python', ['-c', script]).catch(() => undefined);
}

/** It adds seconds to each import of jsonschema, for a format that Jupyter's schemas do not use. */
function removeIriChecker() {
  const absent = 'import importlib.util as u, sys; sys.exit(bool(u.find_spec("rfc3987_syntax")))';
  if (!succeeds('python', ['-c', absent])) {
    run('python', ['-m', 'pip', 'uninstall', '--quiet', '--yes', 'rfc3987-syntax']);
  }
}

export async function setUp({ forTests }) {
  if (!which('g++')) {
    fail('The C++ kernel needs g++. On Debian and Ubuntu: apt install g++');
  }
  const npm = installNpmPackages();
  createVenv(VENV);
  activate();
  await unlessDone(join(VENV, '.tools-stamp'), ['pyproject.toml'], () => {
    step('Installing build tools');
    pipInstall(VENV, 'pip>=25.1');
    pipInstall(VENV, '--group', 'build');
  });
  const packageStamp = join(VENV, '.package-stamp');
  if (!existsSync(packageStamp)) {
    step('Installing Python packages (the first time, cppyy compiles for some minutes)');
    await installDependencies(forTests);
    warmKernel();
  }
  await npm;
  step('Building the extension');
  run('npm', ['run', 'build']);
  await unlessDone(
    packageStamp,
    ['pyproject.toml', 'jupyter-data/kernels/cppscope/kernel.json'],
    () => {
      step('Installing the package and its kernel');
      // Otherwise pip would write the extension's files through the link, onto themselves.
      rmSync(join(VENV, EXTENSION), { recursive: true, force: true });
      // The extension has just been built.
      const env = { ...process.env, SKIP_JUPYTER_BUILDER: '1' };
      run('python', ['-m', 'pip', 'install', '--quiet', '--editable', '.[kernel]'], { env });
    }
  );
  linkExtension();
  if (forTests) {
    await unlessDone(join(VENV, '.test-stamp'), ['pyproject.toml'], () => {
      step('Installing test tools');
      pipInstall(VENV, '--group', 'dev');
    });
    removeIriChecker();
  }
}
