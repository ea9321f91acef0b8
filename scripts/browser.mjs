import { existsSync } from 'node:fs';
import { fail, step, succeeds, which } from './tools.mjs';

/** The path of a Chromium: $CHROMIUM, the system's, or Playwright's. */
export async function findChromium() {
  const { chromium } = await import('@playwright/test');
  const system = which('chromium', 'chromium-browser', 'google-chrome');
  return [process.env.CHROMIUM, system, chromium.executablePath()].find(p => p && existsSync(p));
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

export async function ensureChromium() {
  if (!(await findChromium())) {
    step('Installing Chromium');
    if (!aptInstall('chromium', 'fonts-dejavu-core')) {
      succeeds('npx', ['playwright', 'install', 'chromium']);
    }
  }
  return (await findChromium()) ?? fail('No Chromium was found. Install one, or set $CHROMIUM.');
}
