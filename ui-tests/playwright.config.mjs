import { defineConfig } from '@playwright/test';
import { findChromium } from '../scripts/browser.mjs';
import { freePort } from './port.mjs';

// Workers load this file again, and inherit the port.
const port = (process.env.CPPSCOPE_TEST_PORT ??= await freePort());
const baseURL = `http://127.0.0.1:${port}`;

export default defineConfig({
  outputDir: '../test-results/main',
  // These need xeus-cling, and have a configuration of their own.
  testIgnore: 'xeus/**',
  reporter: 'list',
  timeout: 300_000,
  expect: { timeout: 40_000 },
  workers: 2,
  forbidOnly: true,
  use: {
    baseURL,
    actionTimeout: 30_000,
    viewport: { width: 1500, height: 850 },
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: await findChromium(),
      // An emulated GPU gives WebGL. For the rest of the page it would only be slower.
      args: [
        '--use-angle=swiftshader',
        '--enable-unsafe-swiftshader',
        '--disable-gpu-compositing',
        '--disable-gpu-rasterization',
        '--disable-accelerated-2d-canvas'
      ]
    }
  },
  webServer: {
    command: 'jupyter lab --config jupyter_server_config.py',
    url: `${baseURL}/lab`,
    timeout: 120_000,
    gracefulShutdown: { signal: 'SIGTERM', timeout: 10_000 }
  }
});
