// Installs what the tests need of the system. It needs neither npm's packages nor Python's.
import { trySystemChromium } from './browser.mjs';
import { installForeign } from './foreign.mjs';
import { ensureLibraries } from './libraries.mjs';
import { ensureLibcxx } from './libcxx.mjs';

trySystemChromium();
ensureLibraries();
ensureLibcxx();
if (process.argv.includes('--kernels')) {
  await installForeign();
}
