import { existsSync } from 'node:fs';
import { fail, step, succeeds, which } from './tools.mjs';

// The headless shell, which is also Playwright's own choice, takes less time than the full browser.
const systemChromium = () =>
  which('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome');

/** The path of a Chromium: $CHROMIUM, the system's, or Playwright's. */
export async function findChromium() {
  const { chromium } = await import('@playwright/test');
  return [process.env.CHROMIUM, systemChromium(), chromium.executablePath()].find(
    p => p && existsSync(p)
  );
}

/** Installs Debian packages, where this user may. */
export function aptInstall(...packages) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return (
    process.getuid?.() === 0 &&
    !!which('apt-get') &&
    succeeds('apt-get', ['update', '-qq'], { env }) &&
    succeeds('apt-get', ['install', '-qq', '-y', ...packages], { env })
  );
}

/** The way that needs no npm package. */
export function trySystemChromium() {
  if (!process.env.CHROMIUM && !systemChromium()) {
    aptInstall('--no-install-recommends', 'chromium-headless-shell', 'fonts-dejavu-core');
  }
}

export async function ensureChromium() {
  trySystemChromium();
  if (!(await findChromium())) {
    step('Installing Chromium');
    succeeds('npx', ['playwright', 'install', 'chromium']);
  }
  return (await findChromium()) ?? fail('No Chromium was found. Install one, or set $CHROMIUM.');
}
