// Installs programs that are too large for `npm test`, and runs tests/heavy with them.
// `--no-setup` uses .venv and the build as they are. Other arguments go to pytest.
import { aptInstall } from './browser.mjs';
import { setUp } from './setup.mjs';
import { activate, fail, run, step, succeeds } from './tools.mjs';

const PACKAGES = [
  'inkscape',
  'lmodern',
  'pandoc',
  'poppler-utils',
  'texlive-fonts-recommended',
  'texlive-plain-generic',
  'texlive-xetex'
];

const args = process.argv.slice(2);
if (args.includes('--no-setup')) {
  activate();
} else {
  await setUp({ forTests: true });
}

if (!succeeds('dpkg', ['--status', ...PACKAGES], { stdio: 'ignore' })) {
  step('Installing Debian packages');
  if (!aptInstall('--no-install-recommends', ...PACKAGES)) {
    fail(`These tests need Debian or Ubuntu, and: apt install ${PACKAGES.join(' ')}`);
  }
}

step('Heavy tests');
run('pytest', ['-q', 'tests/heavy', ...args.filter(word => word !== '--no-setup')]);
