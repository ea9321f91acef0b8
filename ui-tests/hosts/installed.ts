import { expect, type Page } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mainJob, plate } from '../main-job';
import { Host, SERVER_CONFIG } from './host';
import { test, type Servers } from './server';

const INSTALLS = process.env.CPPSCOPE_TEST_INSTALLS!;
const picture = (name: string) => test.info().outputPath(`${name}.png`);

/** Nothing of the checkout or of the developer's home can stand in for what was installed. */
function environment(install: string, home: string) {
  return { PATH: `${join(INSTALLS, install, 'bin')}:/usr/bin:/bin`, HOME: home, LANG: 'C.UTF-8' };
}

async function serve(servers: Servers, page: Page, install: string, app: 'lab' | 'notebook') {
  const url = await servers.start(['jupyter', app, SERVER_CONFIG], {
    ...environment(install, servers.folder),
    // One precompiled header for each installation. The hub's test covers the default place.
    CPPSCOPE_CACHE_DIR: join(INSTALLS, install, 'cache')
  });
  await page.request.get(`${url}login?token=${servers.secret}&next=/api`);
  return new Host(page, servers.folder, url + (app === 'lab' ? 'lab/tree' : 'notebooks'));
}

function expectPlate(path: string, steps: number) {
  const npy = readFileSync(path);
  const start = 10 + npy.readUInt16LE(8);
  expect(npy.toString('latin1', 10, start)).toContain("'shape': (48, 64)");
  const errors = plate(steps).map((value, k) => Math.abs(value - npy.readDoubleLE(start + 8 * k)));
  expect(Math.max(...errors)).toBeLessThan(1e-10);
}

async function tour(host: Host) {
  const { page, folder } = host;
  const run = async (text: string) => host.run((await host.find(text)).cell);
  const exported = async (name: string, args = {}) => {
    await host.command('cppscope:export', { path: `${folder}/${name}`, ...args });
    return host.path(name);
  };
  await host.openExample('tour.ipynb');
  await test.step('the main job', () => mainJob(host, picture('paused')));

  await test.step('%plot', async () => {
    await run('%plot u');
    await expect(page.locator('.jp-OutputArea .jp-CppScope-chart canvas').first()).toBeVisible();
    expectPlate(host.path('plate.npy'), 120);
  });

  await test.step('export', async () => {
    expectPlate(await exported('second.npy', { name: 'u', revision: 1 }), 10);
    expect(readFileSync(await exported('plate.png')).toString('latin1', 1, 4)).toBe('PNG');
  });

  await test.step('a recording', async () => {
    await host.command('cppscope:clear');
    await host.command('cppscope:plot', { expression: 'u' });
    await host.select((await host.find('plate(12)')).cell);
    await page
      .locator('.jp-CodeCell .cm-line', { hasText: 'diffuse(u, 0.2, 10)' })
      .click({ button: 'right', position: { x: 100, y: 8 } });
    await host.menu('Record at this line').click();
    await expect(page.locator('.cm-breakpoint-gutter .jp-CppScope-recording')).toBeVisible();
    await run('plate(12)');
    // What was plotted, twelve hits, and the cell's end.
    await expect.poll(() => host.components()).toMatchObject([{ name: 'u', revisions: 14 }]);
    await expect(page.locator('[data-recording="records each hit"]')).toBeInViewport();
    expectPlate(await exported('hit5.npy', { name: 'u', revision: 5 }), 40);
  });

  await test.step('a watch', async () => {
    await run('cppscope::watch');
    await expect.poll(() => host.components()).toMatchObject([{ name: 'u' }, { name: 'cooling' }]);
    expectPlate(await exported('cooling.npy', { name: 'cooling' }), 400);
  });

  await test.step('the side panel', async () => {
    await host.command('cppscope:variables');
    await expect(page.locator('.jp-CppScope-variables [data-expression="cooling"]')).toBeVisible();
    await expect(host.window).toBeVisible();
    await page.screenshot({ path: picture('idle') });
  });

  await test.step('the plots outlast their window, a change of theme and a reload', async () => {
    await page
      .locator('.lm-TabBar-tab', { hasText: 'Plots:' })
      .locator('.lm-TabBar-tabCloseIcon')
      .click();
    await expect(host.window).toHaveCount(0);
    await host.command('cppscope:open');
    await host.command('apputils:change-theme', { theme: 'JupyterLab Dark' });
    await expect(page.locator('body')).toHaveAttribute('data-jp-theme-light', 'false');
    await expect(page.locator('#jupyterlab-splash')).toHaveCount(0);
    await page.screenshot({ path: picture('dark') });
    await host.command('docmanager:save');
    await page.reload();
    await host.loaded();
    await host.command('cppscope:open');
    await expect(host.window.locator('.jp-CppScope-chart canvas').first()).toBeVisible();
    expect(await host.components()).toMatchObject([{ name: 'u' }, { name: 'cooling' }]);
  });
  expect(host.errors).toEqual([]);
}

for (const [title, install, app] of [
  ['JupyterLab 4.4', 'oldest', 'lab'],
  ['Notebook 7.4', 'oldest', 'notebook'],
  ['the newest Notebook 7', 'newest', 'notebook']
] as const) {
  test(`the tour works in ${title} @${install}`, async ({ servers, page }) => {
    await tour(await serve(servers, page, install, app));
  });
}

test('JupyterLab 4.4 lists the extension as compatible @oldest', ({ servers }) => {
  const env = environment('oldest', servers.folder);
  const { stderr } = spawnSync('jupyter', ['labextension', 'list', '--verbose'], { env });
  expect(`${stderr}`).toMatch(/jupyterlab-cppscope .*enabled.*OK/);
});

test('the main job works when installed from a git URL @git', async ({ servers, page }) => {
  const host = await serve(servers, page, 'git', 'lab');
  await host.openExample('tour.ipynb');
  await mainJob(host, picture('paused'));
});

test('two users of a hub each have their own home @newest', async ({ servers, page }) => {
  const env = environment('newest', servers.folder);
  // The proxy runs on Node.
  env.PATH += `:${join(INSTALLS, 'proxy/node_modules/.bin')}:${dirname(process.execPath)}`;
  const config = join(__dirname, 'jupyterhub_config.py');
  const hub = await servers.start(['jupyterhub', '-f', config], env, '/class/hub/');
  const home = (user: string, path = '') => join(servers.folder, user, path);
  const logIn = async (page: Page, user: string) => {
    const status = `/class/user/${user}/api/status`;
    await page.goto(`${hub}login?next=/class/hub/spawn?next=${status}`);
    await page.getByLabel('Username').fill(user);
    await page.getByLabel('Password').fill(servers.secret);
    await page.keyboard.press('Enter');
    await page.waitForURL(({ pathname }) => pathname === status, { timeout: 120_000 });
    return new Host(page, home(user), new URL(`../user/${user}/lab/tree`, hub).href);
  };
  const spec = (path: string, TypeName: string) => {
    mkdirSync(dirname(path), { recursive: true });
    const entry = { TypeName, MemberPointer: 'first', MemberSize: 'count' };
    writeFileSync(path, JSON.stringify({ Vectors: [entry] }));
  };
  const declare = (value: number) =>
    [`double numbers[] = {${value}, 2, 3};`]
      .concat(
        ['Course', 'Home', 'Config'].map(
          type => `struct ${type} { double *first; int count; } in${type}{numbers, 2};`
        )
      )
      .join('\n');
  const read = async (host: Host, expression: string) =>
    (await host.command('cppscope:read', { expression })).values;
  spec(join(INSTALLS, 'newest/etc/jupyter/cppscope.spec.json'), 'Course');
  spec(home('one', 'mathwrist.gde.spec.json'), 'Home');
  spec(home('one', '.jupyter/cppscope.spec.json'), 'Config');

  const one = await logIn(page, 'one');
  await tour(one);
  await one.create([declare(10)]);
  await one.run(0);
  for (const name of ['inCourse', 'inHome', 'inConfig']) {
    expect(await read(one, name)).toEqual([10, 2]);
  }

  // In the same browser, as at a classroom's computer, while the first user's kernels run on.
  await page.goto(`${hub}logout`);
  const two = await logIn(page, 'two');
  await two.create([declare(20)], 'tour.ipynb');
  await two.run(0);
  expect(await two.components()).toEqual([]);
  expect(await read(two, 'inCourse')).toEqual([20, 2]);
  await expect(read(two, 'inHome')).rejects.toThrow(/Home.*spec/s);
  await expect(read(two, 'inConfig')).rejects.toThrow(/Config.*spec/s);
  await expect(read(two, 'cooling')).rejects.toThrow(/cooling/);
  await two.command('cppscope:plot', { expression: 'inCourse' });
  await two.command('cppscope:export', { path: 'work/mine.csv', name: 'inCourse' });
  expect(readFileSync(two.path('mine.csv'), 'utf8')).toMatch(/\n20\r?\n2\r?\n$/);
  expect([one.path('mine.csv'), two.path('plate.npy')].filter(existsSync)).toEqual([]);
  for (const user of ['one', 'two']) {
    expect(readdirSync(home(user, '.cache/cppscope')).join()).toContain('standard.pch');
  }
  expect(existsSync(join(servers.folder, '.cache/cppscope')), "the hub's own home").toBe(false);
  expect(two.errors).toEqual([]);
});
