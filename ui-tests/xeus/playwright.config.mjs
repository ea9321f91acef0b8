// The browser tests on xeus-cling. `npm run test:kernels` installs it, and runs them.
import { defineConfig } from '@playwright/test';
import { join } from 'node:path';
import { KERNELS } from '../../scripts/foreign.mjs';
import main from '../playwright.config.mjs';

export default defineConfig({
  ...main,
  testIgnore: [],
  outputDir: '../../test-results/xeus',
  webServer: {
    ...main.webServer,
    cwd: '..',
    // The kernelspecs are conda-forge's own, and the kernel's environment is not activated.
    env: { JUPYTER_PATH: join(KERNELS, 'xeus-cling/share/jupyter') }
  }
});
