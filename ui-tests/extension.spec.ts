import type { IJupyterLabPageFixture } from '@jupyterlab/galata/lib/jupyterlabpage';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './lab';

const NAME = 'cppscope-example';
const ECDF = `${NAME}:ecdf`;
const BUILT = join(__dirname, '../examples/extension/build', NAME);

const TYPES = `namespace stats { struct Samples { double* first; int count; }; }
double numbers[] = {4, 1, 7, 2, 99};
stats::Samples s{numbers, 4};
void grow(stats::Samples local) {
  for (int i = 0; i < 3; ++i) {
    local.first[0] += 10; // recorded
  }
  local.first[1] = 3; // stop
}`;

/** Lists the example among the prebuilt extensions of this page alone, so no other test has it. */
async function install(page: IJupyterLabPageFixture) {
  execFileSync('node', ['scripts/build-example.mjs'], { cwd: join(__dirname, '..') });
  const { _build } = JSON.parse(readFileSync(join(BUILT, 'package.json'), 'utf8')).jupyterlab;
  await page.route(`**/extensions/${NAME}/**`, route =>
    route.fulfill({ path: join(BUILT, new URL(route.request().url()).pathname.split(NAME)[1]) })
  );
  // The event comes after the page is parsed, and before JupyterLab's script runs.
  await page.addInitScript(
    entry => {
      const list = () => {
        const element = document.getElementById('jupyter-config-data');
        if (element && sessionStorage.installed === 'true') {
          const config = JSON.parse(element.textContent);
          config.federated_extensions.push(entry);
          element.textContent = JSON.stringify(config);
        }
      };
      document.addEventListener('readystatechange', list, { once: true });
    },
    { name: NAME, ..._build }
  );
}

async function reload(page: IJupyterLabPageFixture, installed: boolean) {
  await page.evaluate(installed => (sessionStorage.installed = installed), installed);
  await page.reload({ waitForIsReady: false });
  await page.evaluate(() => (window as any).jupyterapp.restored);
}

test('another extension adds a plot type and a spec entry, and reads a value', async ({
  lab,
  page
}) => {
  await install(page);
  await reload(page, true);
  expect(
    await page.evaluate(id => (window as any).jupyterapp.commands.hasCommand(id), `${NAME}:mean`)
  ).toBe(true);
  await lab.create([TYPES, '%plot s', 'grow(s);', `%plot s --type ${ECDF}`]);
  const chart = lab.window.getByRole('figure').first();
  // The first value, 14 and 24 at the hits, 34 at the stop, and the last line's change.
  const plotted = [
    { name: 's', type: ECDF, revisions: 5 },
    { name: 'local', type: ECDF }
  ];
  const output = page.locator('.jp-CppScope-output');

  await test.step('the spec serves %plot and reading, also right after a restart', async () => {
    await page.evaluate(async () => {
      const { panel, jupyterapp } = window as any;
      await panel.sessionContext.restartKernel();
      panel.content.activeCellIndex = 2;
      await jupyterapp.commands.execute('notebook:run-all-above');
    });
    await output.getByLabel('Plot type of s').selectOption(ECDF);
    await expect(output.getByRole('figure').first()).toHaveAccessibleName(
      /Cumulative distribution/
    );
    expect(await lab.command(`${NAME}:mean`, { expression: 's' })).toEqual({ mean: 3.5 });
    await expect(lab.command(`${NAME}:mean`, { expression: 'absent' })).rejects.toThrow('absent');
    await lab.start(3);
    await expect(page.locator('.jp-OutputArea').last()).toContainText('%plot draws in the kernel');
  });

  await test.step("a recording follows the type, and the debugger's menu offers it", async () => {
    await lab.command('cppscope:plot', { expression: 's', type: ECDF });
    await lab.window.getByTitle('Insert as cell').first().click();
    await expect(page.locator('.jp-MarkdownCell')).toContainText('plot types of extensions');
    await lab.debug();
    await lab.breakAt('// stop');
    await lab.command('cppscope:record', await lab.find('// recorded'));
    await lab.start(2);
    await expect(lab.value('local')).toHaveText('double[4] {34, 1, 7, 2}');
    await lab.variable('local').click({ button: 'right' });
    await lab.menu('Plot As').hover();
    await lab.menu('Cumulative distribution').click();
    await expect(chart).toHaveAccessibleName(/Cumulative distribution of local/);
    await lab.press('Continue');
    await lab.finish();
    await expect.poll(() => lab.components()).toMatchObject(plotted);
    await lab.command('docmanager:save');
  });

  await test.step('without the extension the plot says what it needs, and is kept', async () => {
    await reload(page, false);
    await expect(chart).toHaveAccessibleName(new RegExp(`needs the JupyterLab extension ${NAME}`), {
      timeout: 90_000
    });
    await reload(page, true);
    await expect(chart).toHaveAccessibleName(/Cumulative distribution/);
    expect(await lab.components()).toMatchObject(plotted);
  });
});
