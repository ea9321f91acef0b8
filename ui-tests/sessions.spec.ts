import { expect, test } from './lab';

const CELL = `double u[4] = {3, 1, 4, 1};
double loop[5][2] = {{0, 0}, {2, 0}, {2, 1}, {0, 1}, {0, 0}};
double cloud[5][3] = {{0, 0, 1}, {1, 0, 2}, {0, 1, 3}, {1, 1, 5}, {2, 1, 4}};
double square(double x) { return x * x; }`;

test('each session is driven by hand, and outlives a reload and a restart', async ({
  lab,
  page
}) => {
  await lab.create([CELL, 'u[0] = 9;']);
  await lab.run(0);
  const chart = lab.window.locator('.jp-CppScope-chart');
  const status = lab.window.locator('.jp-CppScope-status');
  const settings = page.getByRole('dialog', { name: 'Plot Settings' });
  const ownPanel = page.locator('.jp-CppScope-componentPanel');
  const tab = (name: string) => lab.window.getByRole('tab', { name });
  const expectTabs = async (active: string, ...labels: string[]) => {
    await expect(lab.window.getByRole('tab')).toHaveText(labels);
    await expect(tab(active)).toHaveAttribute('aria-selected', 'true');
  };
  const plotAs = async (name: string, type: string) => {
    await page
      .locator('.jp-CppScope-variables')
      .getByText(name, { exact: true })
      .click({ button: 'right' });
    await lab.menu(`Plot as ${type}`).click();
  };
  const choose = async (name: string, item: string) => {
    await settings.locator('code').getByText(name, { exact: true }).click({ button: 'right' });
    await lab.menu(item).click();
  };

  await test.step('a plot goes to the session of its type', async () => {
    await lab.command('cppscope:variables');
    // A row's menu offers plot types once its preview has been read.
    await expect(page.locator('.jp-CppScope-variables').getByText('mean')).toHaveCount(3);
    await plotAs('u', 'Histogram');
    await expectTabs('Data', 'Data 1', 'Curve', 'Surface');
    await plotAs('loop', 'Curve');
    await expectTabs('Curve', 'Data 1', 'Curve 1', 'Surface');
    await expect(chart).toHaveAttribute('aria-label', /loop/);
    await plotAs('cloud', '3-D Scatter');
    await expectTabs('Surface', 'Data 1', 'Curve 1', 'Surface 1');
    await expect(chart).toHaveAttribute('aria-label', /cloud/);
  });

  await test.step('tabs switch by mouse and keyboard, and each keeps its zoom', async () => {
    await tab('Curve').click();
    await expect(chart).toHaveAttribute('aria-label', /loop/);
    const whole = (await chart.getAttribute('aria-label'))!;
    await chart.hover();
    await page.mouse.wheel(0, -300);
    await expect(chart).not.toHaveAttribute('aria-label', whole);
    const zoomed = (await chart.getAttribute('aria-label'))!;
    await tab('Curve').press('ArrowLeft');
    await expectTabs('Data', 'Data 1', 'Curve 1', 'Surface 1');
    await page.keyboard.press('ArrowRight');
    await expect(chart).toHaveAttribute('aria-busy', 'false');
    await expect(chart).toHaveAttribute('aria-label', zoomed);
  });

  await test.step('Clear Plot empties one session, and is undone', async () => {
    await lab.window.getByTitle('Clear Plot').click();
    await expectTabs('Curve', 'Data 1', 'Curve', 'Surface 1');
    await page.keyboard.press('Control+z');
    await expectTabs('Curve', 'Data 1', 'Curve 1', 'Surface 1');
    await expect(status).toHaveText('');
  });

  await test.step('Plot Settings retypes, deletes and opens a panel', async () => {
    await lab.window.getByTitle('Plot Settings').click();
    await settings.getByLabel('Title', { exact: true }).fill('Closed loop');
    await settings.getByRole('tab', { name: 'Surface' }).click();
    await choose('cloud', 'Plot as Heatmap');
    await expectTabs('Data', 'Data 2', 'Curve 1', 'Surface');
    await choose('cloud', 'Plot as Contour');
    await choose('cloud', 'Delete');
    await expectTabs('Surface', 'Data 1', 'Curve 1', 'Surface');
    await lab.window.locator('.jp-CppScope-undoNotice').getByText('Undo').click();
    await expectTabs('Surface', 'Data 1', 'Curve 1', 'Surface 1');
    await tab('Data').click();
    await choose('u', 'Open in Its Own Panel');
    await expect(ownPanel.getByRole('figure')).toHaveAttribute('aria-label', /\bu\b/);
    await settings.getByTitle('Close').click();
  });

  await test.step('a rename and a reload lose nothing, and run no C++', async () => {
    await lab.run(1);
    await expect.poll(() => lab.components()).toMatchObject([{ revisions: 2 }]);
    await lab.command('cppscope:plot', { expression: 'square' });
    await lab.command('docmanager:save');
    const path = `${lab.folder}/renamed.ipynb`;
    const noted = page.waitForRequest(
      request =>
        request.url().includes('api/workspaces') &&
        !!request.postData()?.includes(`"path":"${path}"}`)
    );
    await page.evaluate(() => (window as any).panel.context.rename('renamed.ipynb'));
    await noted;
    // JupyterLab's layout has the notebook's old name until the layout next changes.
    const laidOut = page.waitForRequest(
      request =>
        request.url().includes('api/workspaces') &&
        !!request.postData()?.includes('"current":"filebrowser"')
    );
    await page.sidebar.openTab('filebrowser');
    await laidOut;
    const state = async () => ({
      list: await lab.command('cppscope:list'),
      places: await Promise.all(
        [lab.window, ownPanel].map(async view => Math.round((await view.boundingBox())!.x / 20))
      )
    });
    const whole = (await chart.getAttribute('aria-label'))!;
    await chart.hover();
    await page.mouse.wheel(0, -300);
    await expect(chart).not.toHaveAttribute('aria-label', whole);
    const ranges = /x from .*? to [^,]*/.exec((await chart.getAttribute('aria-label'))!)![0];
    const before = await state();
    await page.reload({ waitForIsReady: false });
    await expect(chart).toHaveAttribute('aria-label', /^Closed loop.*square/s, { timeout: 60_000 });
    expect(await chart.getAttribute('aria-label')).toContain(ranges);
    await expect(status).toHaveText(/^Refresh Not live: square\./);
    await expect.poll(state).toEqual(before);
  });

  await test.step('after a restart, components wait until they match again', async () => {
    await lab.open('renamed.ipynb');
    await page.evaluate(() => (window as any).panel.sessionContext.restartKernel());
    await tab('Data').click();
    await expect(status).toContainText('Not live: u.');
    await expect(chart).toHaveAttribute('aria-label', /\bu\b/);
    await lab.run(0);
    await expect.poll(() => lab.components()).toMatchObject([{ name: 'u', revisions: 3 }]);
    await expect(status).toHaveText('');
  });
});
