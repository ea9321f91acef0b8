import { expect, test } from './lab';

const MIME = 'application/vnd.cppscope.figure+json';
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="40">
<image href="/files/fetched.png"/><script>top.ran = true</script></svg>`;

test('figures live in the notebook', async ({ lab, page }) => {
  const outputs = page.locator('.jp-CppScope-output:visible');
  const output = outputs.first();
  const chart = output.getByRole('figure');
  const cells = (): Promise<any[]> =>
    page.evaluate(() => (window as any).panel.model.toJSON().cells);
  const wheelIsTaken = () =>
    chart.locator('canvas').evaluate(canvas => {
      const { x, y, width, height } = canvas.getBoundingClientRect();
      const at = { clientX: x + width / 2, clientY: y + height / 2 };
      const turn = new WheelEvent('wheel', {
        ...at,
        deltaY: -200,
        bubbles: true,
        cancelable: true
      });
      return !canvas.dispatchEvent(turn);
    });

  await lab.create([
    '#include <vector>\nstd::vector<double> u{1, 2, 6, 3, 5}, w{4, 4, 2, 1, 0};',
    '%plot u w --title "Two lines" --size 500x260',
    'auto twin = [] { return w; };\n%plot "twin()" --dock --size 500x200',
    'u[0] = 9;'
  ]);

  await test.step('--dock', async () => {
    await lab.run(0, 1);
    await expect(chart).toHaveAccessibleName(
      /^Two lines Series of u, x from -0.08 to 4.08,.*Series of w/
    );
    await expect(lab.window).toHaveCount(0);
    await lab.run(2);
    await expect(lab.window.getByRole('figure')).toHaveAccessibleName(/twin\(\)/);
  });

  const saved = await cells();
  await test.step('reopened untrusted, with no kernel', async () => {
    const data = { [MIME]: { version: 99 }, 'image/svg+xml': SVG };
    saved[3].outputs = [{ output_type: 'display_data', metadata: {}, data }];
    saved.forEach(cell => (cell.metadata = {}));
    await page.evaluate(() => (window as any).panel.dispose());
    const notebook = { nbformat: 4, nbformat_minor: 4, metadata: {}, cells: saved };
    await lab.write('copy.ipynb', JSON.stringify(notebook));
    await page.evaluate(async path => {
      const kernelPreference = { shouldStart: false, shouldReuse: false };
      const { commands } = (window as any).jupyterapp;
      (window as any).panel = await commands.execute('docmanager:open', { path, kernelPreference });
    }, `${lab.folder}/copy.ipynb`);
    await expect(chart).toHaveAccessibleName(/Series of u, x from -0.08 to 4.08,/);
  });

  await test.step('zoom, hover, legend and type', async () => {
    await chart.hover();
    await expect(chart.locator('.jp-CppScope-readout')).toContainText('u[2] = 6');
    expect(await wheelIsTaken(), 'before a click').toBe(false);
    await chart.click();
    expect(await wheelIsTaken(), 'after a click').toBe(true);
    await expect(chart).not.toHaveAccessibleName(/x from -0.08 to 4.08,/);
    await output.getByRole('button', { name: 'Reset zoom' }).click();
    await chart.getByRole('button', { name: 'w', exact: true }).click();
    await expect(chart).not.toHaveAccessibleName(/Series of w/);
    await output.getByLabel('Plot type of u').selectOption('Grid');
    await expect(output.locator('.jp-CppScope-gridCaption')).toHaveText('u · float64, 5');
    await output.getByLabel('Plot type of u').selectOption('Histogram');
    await expect(chart).toHaveAccessibleName(/Histogram of u/);
    await output.getByLabel('Value to draw another way').selectOption('w');
    await expect(output.getByLabel('Plot type of w')).toHaveValue('series');
    await output.getByLabel('Value to draw another way').selectOption('u');
    await expect(output.getByLabel('Plot type of u')).toHaveValue('histogram');
    expect((await cells())[1].outputs).toEqual(saved[1].outputs);
  });

  await test.step('a newer output', async () => {
    const fetched: string[] = [];
    page.on('request', request => fetched.push(request.url()));
    await outputs.last().scrollIntoViewIfNeeded();
    await expect(outputs.last()).toContainText(/newer/);
    await expect(outputs.last().locator('img')).toHaveJSProperty('naturalWidth', 90);
    expect(await page.evaluate(() => (window as any).ran)).toBeUndefined();
    expect(fetched.filter(url => /^http.*fetched\.png/.test(url))).toEqual([]);
    await expect(lab.window, '--dock acts only when its cell runs').toHaveCount(0);
  });

  await test.step('to the window, and back', async () => {
    await lab.select(1);
    await output.getByRole('button', { name: 'Open in plot window' }).click();
    await expect(lab.window.getByRole('figure')).toHaveAccessibleName(/Histogram of u \(not live/);
    await lab.window.getByTitle('Insert as cell').first().click();
    await expect
      .poll(async () => (await cells())[2].source)
      .toBe('%plot u --type histogram --title "Two lines"');
  });

  await test.step('paths become live, and C++ does not run', async () => {
    await lab.select(3);
    await outputs.nth(1).getByRole('button', { name: 'Open in plot window' }).click();
    await page.evaluate(async () => {
      await (window as any).panel.sessionContext.changeKernel({ name: 'cppscope' });
    });
    await lab.run(0, 4);
    await expect(lab.window.getByRole('figure')).toHaveAccessibleName(/Histogram of u, x .* to 9/);
    await expect(lab.window.locator('.jp-CppScope-status')).toHaveText(
      /^Refresh Not live: twin\(\)/
    );
  });
});
