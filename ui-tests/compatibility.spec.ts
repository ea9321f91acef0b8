/** What release 2330d29 stored and offered. See tests/compatibility/README.md. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeDatabase } from '../tests/compatibility/database';
import { expect, test } from './lab';

const file = (name: string) =>
  readFileSync(join(__dirname, '../tests/compatibility/2330d29', name), 'utf8');

/** None has its default. */
const SETTINGS = {
  gridLines: false,
  legend: false,
  logX: true,
  logY: true,
  logZ: true,
  equalAspect: true,
  colorMap: 'turbo',
  colorScale: 'log',
  bins: 7,
  samples: 9,
  smoothing: 0.25
};
const PLUGINS =
  'plugin commands debugger debugger-menu feed figure-file manual output record restore timeline variables';

test('the sessions, files, commands and settings of release 2330d29 work', async ({
  lab,
  page
}) => {
  const chart = lab.window.getByRole('figure');
  const run = (name: string, args = {}) => lab.command(`cppscope:${name}`, args);
  const exported = async (name: string, args = {}) => {
    await run('export', { path: `${lab.folder}/${name}`, ...args });
    return (await page.request.get(`/files/${lab.folder}/${name}`)).body();
  };
  /** The stored paths start with the folder in which the release wrote them. */
  const moved = (name: string) => file(name).replaceAll('write-write', lab.folder);
  const names = async () => (await lab.components()).map(({ name }: any) => name);

  await test.step('the window and a panel come back, with their sessions', async () => {
    await lab.write('sessions.ipynb', file('sessions.ipynb'));
    const database = await page.evaluateHandle(decodeDatabase, moved('database.json'));
    await database.evaluate(async ({ name, version, stores }) => {
      const config = JSON.parse(document.getElementById('jupyter-config-data')!.textContent!);
      const server = JSON.stringify([config.baseUrl, '', config.serverRoot]);
      stores.entries.forEach(([key, entry]) => {
        key[0] = server;
        // An old entry would be evicted.
        entry.saved = Date.now();
      });
      const request = indexedDB.open(name, version);
      request.onupgradeneeded = () => {
        for (const [store, rows] of Object.entries(stores)) {
          const made = request.result.createObjectStore(store);
          rows.forEach(([key, value]) => made.put(value, key));
        }
      };
      await new Promise((onsuccess, onerror) => Object.assign(request, { onsuccess, onerror }));
      request.result.close();
    });
    await page.route(/api\/workspaces\/default/, route =>
      route.request().method() === 'GET'
        ? route.fulfill({ json: JSON.parse(moved('workspace.json')) })
        : route.fallback()
    );
    await page.reload({ waitForIsReady: false });
    await expect(chart).toHaveAccessibleName(/^Fitted.*y vs x.*twice/s, { timeout: 90_000 });
    const panel = page.locator('.jp-CppScope-componentPanel');
    await expect(panel.getByRole('figure')).toHaveAccessibleName(/Series of r\b/);
    expect((await panel.boundingBox())!.x).toBeGreaterThan((await lab.window.boundingBox())!.x);
    await lab.open('sessions.ipynb');
    const { active, data, curve, surface } = await run('list');
    expect([active, data.length, curve.length, surface.length]).toEqual(['curve', 13, 3, 4]);
    const cppType = 'std::vector<double>';
    expect(data[0]).toMatchObject({ name: 'u', cppType, shape: [5], type: 'series', revisions: 4 });
    expect(`${await exported('u.csv', { name: 'u', revision: 1 })}`).toBe('u\n6\n1\n4\n1\n5\n');
    expect(`${await exported('u.npy', { name: 'u', revision: 'all' })}`).toContain('(4, 5)');
    const big = await exported('big.npy', { name: 'big' });
    expect(big.readDoubleLE(big.length - 8 * 500_000)).toBe(9);
  });

  await test.step('commands move through the history', async () => {
    await lab.window.getByRole('tab', { name: 'Data' }).click();
    const { instants } = await run('history');
    const index = instants.findIndex(({ hit }: any) => hit === 1);
    expect(instants[index]).toMatchObject({ cell: 6, line: 3, revisions: { u: 2, r: 0 } });
    expect(instants[index].label).toContain('Cell [6], line 3, hit 1');
    await run('seek', { index });
    await run('source');
    expect(await page.evaluate(() => (window as any).panel.content.activeCellIndex)).toBe(5);
    await run('next');
    await run('hold', { steady: true });
    expect(await run('history')).toMatchObject({ index: index + 1, present: false, steady: true });
    await run('previous');
    await run('hold');
    expect(await run('history')).toMatchObject({ index, steady: false });
    await run('seek');
    expect(await run('history')).toMatchObject({ present: true });
    await run('seek', { index: -2 });
    await run('play');
    await expect.poll(() => run('history')).toMatchObject({ present: true });
  });

  await test.step('a kept component follows its variable again', async () => {
    await lab.run(0, 1);
    await expect.poll(async () => (await lab.components())[0].revisions).toBe(5);
  });

  await test.step('commands read, plot, undo and export', async () => {
    expect(await run('read', { expression: 'm[:, 1]' })).toMatchObject({
      cppType: 'int[2][3]',
      dtype: 'int32',
      shape: [2],
      values: [2, 5]
    });
    await run('clear');
    await run('undo');
    expect(await names()).toHaveLength(13);
    await run('redo');
    await run('plot', { expression: 't', type: 'histogram' });
    await run('plot-from-menu', { expression: 'y', type: 'series' });
    await expect
      .poll(() => lab.components())
      .toMatchObject([
        { name: 't', type: 'histogram' },
        { name: 'y', type: 'series' }
      ]);
    const widthAt = async (scale: number) => (await exported('t.png', { scale })).readUInt32BE(16);
    expect(await widthAt(3)).toBe(3 * (await widthAt(1)));
    expect(`${await exported('t.svg')}`).toContain('>t</text>');
  });

  await test.step('settings, and the ids by which plugins are disabled', async () => {
    const plugins: string[] = await page.evaluate(
      async settings => {
        const { galata, jupyterapp } = window as any;
        const registry = await galata.getPlugin('@jupyterlab/apputils-extension:settings');
        await registry.upload('jupyterlab-cppscope:plugin', JSON.stringify(settings));
        return jupyterapp.listPlugins();
      },
      { ...SETTINGS, snapshotLimit: 1, historyLimit: 0 }
    );
    const ids = PLUGINS.split(' ').map(name => `jupyterlab-cppscope:${name}`);
    expect(plugins).toEqual(expect.arrayContaining(ids));
    expect(JSON.parse(`${await exported('t.json')}`).display).toMatchObject(SETTINGS);
    await expect(run('read', { expression: 'big' })).rejects.toThrow('limit of 1 MiB');
    await page.evaluate(() => {
      const content = { code: 't[0] = 8;' };
      return (window as any).panel.sessionContext.session.kernel
        .requestExecute(content)
        .done.then(() => {});
    });
    await expect
      .poll(async () => `${await exported('t.csv', { name: 't', revision: 0 })}`)
      .toBe('t\n8\n3\n2\n1\n0\n');
  });

  await test.step('commands record', async () => {
    const spot = { cell: 5, line: 3 };
    const options = { every: 2, stopOnNonFinite: true, expressions: ['k'] };
    expect(await run('record', { ...spot, ...options })).toMatchObject({ line: 3, ...options });
    await lab.run(5);
    await expect.poll(names).toContain('k');
    expect(`${await exported('k.csv', { name: 'k' })}`).toBe('k\n2\n');
    const configured = run('record-options', spot);
    await page.locator('.jp-Dialog').getByRole('button', { name: 'Cancel' }).click();
    await configured;
    await run('stop-recording', spot);
    await lab.start(5);
    await lab.showDebugger();
    await expect(lab.value('k')).toHaveText('1');
  });

  await test.step('commands show the views', async () => {
    await page.evaluate(() => {
      const widgets = [...(window as any).jupyterapp.shell.widgets('main')];
      widgets.filter(one => one.hasClass('jp-CppScope-window')).forEach(one => one.close());
    });
    await expect(lab.window).toHaveCount(0);
    for (const [name, view] of Object.entries({
      open: lab.window,
      settings: page.getByRole('dialog', { name: 'Plot Settings' }),
      variables: page.locator('.jp-CppScope-variables'),
      documentation: page.locator('.jp-CppScope-manual')
    })) {
      await run(name);
      await expect(view).toBeVisible();
    }
  });

  await test.step('an output and a figure file are drawn', async () => {
    await lab.select(2);
    const output = page.locator('.jp-CppScope-output').first().getByRole('figure');
    await expect(output).toHaveAccessibleName(/^Designed.*Series of signal.*Heatmap of m/s);
    await lab.write('zoomed.figure.json', file('zoomed.figure.json'));
    await lab.command('docmanager:open', { path: `${lab.folder}/zoomed.figure.json` });
    await expect(page.locator('.jp-CppScope-figureFile').getByRole('figure')).toHaveAccessibleName(
      /Series of signal, x from 0\.56255 to 2\.6425/
    );
  });
});
