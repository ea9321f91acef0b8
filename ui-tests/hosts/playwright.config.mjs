// For `npm run test:install`, which makes the installations. Each test starts its own server.
import config from '../playwright.config.mjs';

export default {
  ...config,
  testDir: '.',
  testMatch: 'installed.ts',
  outputDir: '../../test-results',
  timeout: 600_000,
  workers: 1,
  webServer: undefined
};
