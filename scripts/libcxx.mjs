// Debian's libc++ packages exclude one another, so the tests' versions are unpacked, not installed.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { aptInstall } from './browser.mjs';
import { fail, run, step, succeeds, VENV, which } from './tools.mjs';

/** One from before libc++ 20 renamed its members, and one from after. */
const VERSIONS = [14, 22];
const COMPILER = 'clang-22';

/** The folder that holds `llvm-N` for each version: $CPPSCOPE_TEST_LIBCXX, or one made here. */
export function ensureLibcxx() {
  if (!which(COMPILER) && !aptInstall('--no-install-recommends', COMPILER)) {
    fail(`The tests of libc++ need ${COMPILER}. Install it.`);
  }
  const folder = process.env.CPPSCOPE_TEST_LIBCXX ?? join(VENV, 'libcxx');
  if (!existsSync(folder)) {
    step('Unpacking libc++');
    const cwd = `${folder}.partial`;
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const download = ['download', '-qq', ...VERSIONS.map(version => `libc++-${version}-dev`)];
    // Installing nothing brings the package lists up to date.
    const fetched = () => succeeds('apt-get', download, { cwd });
    if (!fetched() && !(aptInstall() && fetched())) {
      fail(`No libc++ was found. Set $CPPSCOPE_TEST_LIBCXX to a folder with llvm-14 and llvm-22.`);
    }
    readdirSync(cwd).forEach(file => run('dpkg', ['-x', file, '.'], { cwd }));
    renameSync(join(cwd, 'usr/lib'), folder);
    rmSync(cwd, { recursive: true });
  }
  return folder;
}
