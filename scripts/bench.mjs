// Sets everything up, then runs the rows in bench/rows. See docs/performance.md.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { ensureChromium } from './browser.mjs';
import { pipInstall, setUp } from './setup.mjs';
import { activate, step, VENV } from './tools.mjs';

const args = process.argv.slice(2);
if (!args.includes('--no-setup')) {
  await setUp({ forTests: false });
  step('Installing Matplotlib and Plotly');
  pipInstall(VENV, '--group', 'bench');
}
activate();
process.env.CHROMIUM = await ensureChromium();

const { buildSync } = await import('esbuild');
const files = readdirSync('bench/rows').sort();
const entry = `import { main } from './main';
${files.map((file, k) => `import { rows as rows${k} } from './rows/${file}';`).join('\n')}
await main([${files.map((_, k) => `...rows${k}`)}], process.argv.slice(2));`;
const common = { bundle: true, target: 'es2022' };
buildSync({
  ...common,
  stdin: { contents: entry, resolveDir: 'bench' },
  platform: 'node',
  format: 'esm',
  packages: 'external',
  outfile: 'build/bench/main.mjs'
});
buildSync({
  ...common,
  entryPoints: ['bench/page/index.ts'],
  globalName: 'bench',
  outfile: 'build/bench/page.js'
});
const names = args.filter(arg => arg !== '--no-setup');
const { status } = spawnSync('node', ['build/bench/main.mjs', ...names], { stdio: 'inherit' });
process.exitCode = status ?? 1;
