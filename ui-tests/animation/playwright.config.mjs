// Makes docs/images/history.gif: npm run animation
import tests from '../playwright.config.mjs';

export default {
  ...tests,
  testMatch: 'history.ts',
  outputDir: '../../test-results',
  use: { ...tests.use, viewport: { width: 1100, height: 680 } },
  webServer: { ...tests.webServer, cwd: '..' }
};
