import { existsSync } from 'node:fs';
import { aptInstall } from './browser.mjs';
import { fail, step } from './tools.mjs';

const PACKAGES = { armadillo: 'libarmadillo-dev', xtensor: 'libxtensor-dev' };

const isInstalled = header =>
  ['/usr/include', '/usr/local/include'].some(folder => existsSync(`${folder}/${header}`));

/** The headers that the tests read values of. Eigen comes with the kernel. */
export function ensureLibraries() {
  const missing = Object.keys(PACKAGES).filter(header => !isInstalled(header));
  const packages = missing.map(header => PACKAGES[header]);
  if (missing.length) {
    step(`Installing ${missing.join(' and ')}`);
    if (!aptInstall('--no-install-recommends', ...packages)) {
      fail(`The tests need more headers. On Debian and Ubuntu: apt install ${packages.join(' ')}`);
    }
  }
}
