import { expect, test } from './lab';

test('large arrays plot, zoom to exact samples, and keep the zoom when they change', async ({
  lab,
  page
}) => {
  await lab.create([
    `#include <vector>
#include <Eigen/SparseCore>
std::vector<double> big(10000000);
double* data = big.data();
for (int i = 0; i < 10000000; ++i) data[i] = i % 1000 * 0.5;
data[7654321] = 9999;
Eigen::MatrixXd m(2000, 2000);
data = m.data();
for (int k = 0; k < 4000000; ++k) data[k] = k % 2000 * 10000 + k / 2000;`,
    'big[0] = -1;',
    `const int n = 1000000;
Eigen::SparseMatrix<double> A(n, n);
A.resizeNonZeros(3 * n);
int *starts = A.outerIndexPtr(), *rows = A.innerIndexPtr();
double* values = A.valuePtr();
for (int k = 0; k < 3 * n; ++k) rows[k] = (k / 3 + k % 3 * 200000) % n, values[k] = rows[k];
for (int j = 0; j <= n; ++j) starts[j] = 3 * j;
Eigen::SparseMatrix<double> B(6, 8);
B.insert(4, 1) = 2; B.insert(0, 7) = 0; B.insert(2, 2) = NAN;`,
    'B.makeCompressed();',
    'rows[0] = 1; values[0] = 0;'
  ]);
  await lab.run(0);
  const chart = lab.window.locator('.jp-CppScope-chart');
  const zoomIn = async (turns: number) => {
    await expect(chart).toHaveAttribute('aria-busy', 'false', { timeout: 60_000 });
    const { x, y, width, height } = (await chart.boundingBox())!;
    await page.mouse.move(x + width / 2, y + height / 2);
    for (let turn = 0; turn < turns; turn++) {
      await page.mouse.wheel(0, -300);
    }
    await page.mouse.move(x + width / 2 + 1, y + height / 2);
    return chart.locator('.jp-CppScope-readout').innerText();
  };

  await lab.command('cppscope:plot', { expression: 'big' });
  await expect(chart).toHaveAttribute('aria-label', /big/);
  const whole = await chart.getAttribute('aria-label');
  await page.screenshot({ path: test.info().outputPath('big.png') });
  const [index, value] = (await zoomIn(30))
    .match(/big\[(\d+)\] = (\S+)/)!
    .slice(1)
    .map(Number);
  expect(value).toBe((index % 1000) * 0.5);
  await expect(chart).not.toHaveAttribute('aria-label', whole!);
  const xRange = async () =>
    (await chart.getAttribute('aria-label'))!.match(/x from \S+ to \S+/)![0];
  const zoomed = await xRange();
  await lab.run(1);
  await expect.poll(() => lab.components()).toMatchObject([{ revisions: 2 }]);
  await expect(chart).toHaveAttribute('aria-busy', 'false', { timeout: 60_000 });
  expect(await xRange()).toBe(zoomed);
  await lab.window.getByTitle('Reset Zoom').click();
  expect(await xRange()).not.toBe(zoomed);

  await lab.command('cppscope:clear');
  await lab.command('cppscope:plot', { expression: 'm' });
  const [row, column, cell] = (await zoomIn(12))
    .match(/m\[(\d+), (\d+)\] = (\S+)/)!
    .slice(1)
    .map(Number);
  expect(cell).toBe(row * 10000 + column);

  await test.step('a sparse matrix with millions of entries draws', async () => {
    await lab.command('cppscope:clear');
    await lab.run(2);
    expect(await lab.command('cppscope:read', { expression: 'B' })).toMatchObject({
      shape: [6, 8],
      rows: [0, 2, 4],
      columns: [7, 2, 1],
      values: [0, NaN, 2]
    });
    await lab.command('cppscope:plot', { expression: 'A' });
    await expect(chart).toHaveAttribute('aria-label', /3,000,000 stored entries/);
    await lab.command('cppscope:plot', { expression: 'B' });
    await page.screenshot({ path: test.info().outputPath('spy.png') });

    // Compressing changes no entry, while moving one is a change even if no value changes.
    await lab.run(3, 4);
    await expect
      .poll(() => lab.components(), { timeout: 30_000 })
      .toMatchObject([
        { type: 'spy', revisions: 2 },
        { type: 'spy', revisions: 1 }
      ]);
    await lab.debug();
    await expect(lab.value('A')).toHaveText('sparse double[1000000][1000000], 3000000 stored');
  });
});

test('the window, its buttons and the commands behave', async ({ lab, page }) => {
  await lab.write(
    'cppscope.spec.json',
    '{"Vectors": [{"TypeName": "Buffer", "MemberPointer": "p"}]}'
  );
  await lab.create([
    `#include <cmath>
#include <vector>
#include <unistd.h>
std::vector<double> v(200);
for (int i = 0; i < 200; ++i) v[i] = std::sin(i * 0.07) / (1 + i * 0.01);
float m[3][4] = {{0.1f, 2, 3, 4}, {5, NAN, 7, 8}, {9, 10, 11, 12}};
std::vector<double>* none = nullptr;
std::vector<double>* wild = (std::vector<double>*)0x1000;`,
    'sleep(3); v.resize(100);'
  ]);
  await lab.run(0);

  await page.menu.clickMenuItem('View>Show Plot Window');
  await expect(lab.window).toContainText('Right-click');
  await expect(lab.window.getByTitle('3-D Zoom')).toHaveAttribute('aria-disabled', 'true');
  for (const [expression, type] of [['v'], ['m', 'grid']]) {
    await lab.command('cppscope:plot', { expression, type });
  }
  await expect(lab.window).toHaveCount(1);
  await expect(lab.window.locator('.jp-CppScope-grid')).toContainText('m · float32, 3×4');
  await expect(lab.window.locator('.jp-CppScope-status')).toContainText(
    /cppscope.spec.json.*Vectors\[0\]/
  );

  await test.step('refusals leave the kernel alive', async () => {
    const plot = (expression: string, type?: string) =>
      lab.command('cppscope:plot', { expression, type });
    await expect(plot('none')).rejects.toThrow(/null/);
    await expect(plot('wild')).rejects.toThrow(/initiali/);
    await expect(plot('nothing')).rejects.toThrow(/nothing/);
    await expect(plot('v', 'heatmap')).rejects.toThrow(/cannot be drawn as heatmap/);
    await expect(plot('v', 'pie')).rejects.toThrow(/no plot type pie/);
  });

  await test.step('a read on a busy kernel waits, and says so', async () => {
    await lab.start(1);
    await expect(page.locator('.jp-InputPrompt', { hasText: '*' })).toBeVisible();
    const read = lab.command('cppscope:read', { expression: 'v' });
    await expect(page.getByText('The kernel is busy')).toBeVisible();
    expect((await read).shape).toEqual([100]);
  });

  await test.step("the bridge's notice is shown", async () => {
    // This kernel can stop, so the event is made here. tests/kernels has the real one.
    await page.evaluate(() => {
      const content = { event: 'cppscope/notice', body: { message: 'It cannot stop.' } };
      const msg = { header: { msg_type: 'debug_event' }, parent_header: {}, content };
      const { kernel } = (window as any).panel.sessionContext.session;
      kernel.anyMessage.emit({ msg, direction: 'recv' });
    });
    await expect(page.getByText('It cannot stop.')).toHaveCount(1);
    await lab.command('apputils:dismiss-notification');
  });

  await test.step('settings apply at once', async () => {
    await lab.window.getByTitle('Plot Settings').click();
    const settings = page.getByRole('dialog', { name: 'Plot Settings' });
    await settings.getByLabel('Title').fill('<i>Decay</i>');
    await expect(lab.window.locator('.jp-CppScope-chart')).toHaveAttribute(
      'aria-label',
      /<i>Decay<\/i>/
    );
    await page.screenshot({ path: test.info().outputPath('settings.png') });
    const hasBlackText = () =>
      lab.window.locator('.jp-CppScope-chart canvas').evaluateAll(canvases =>
        (canvases as HTMLCanvasElement[]).some(canvas => {
          const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
          return data.some(
            (alpha, at) => at % 4 === 3 && alpha > 100 && !data[at - 1] && !data[at - 3]
          );
        })
      );
    expect(await hasBlackText()).toBe(true);
    await page.theme.setDarkTheme();
    await expect.poll(hasBlackText).toBe(false);
    await page.screenshot({ path: test.info().outputPath('settings-dark.png') });
    await settings.getByTitle('Delete m').click();
    await expect(lab.window.locator('.jp-CppScope-grid')).toHaveCount(0);
    await settings.getByTitle('Close').click();
  });

  await test.step('the manual is bundled', async () => {
    await lab.window.getByTitle('Documentation').click();
    const manual = page.locator('.jp-CppScope-manual');
    await manual.locator('a[href$="specs.md"]').first().click();
    await expect(manual).toContainText('MemberPointer');
    await page.screenshot({ path: test.info().outputPath('manual.png') });
  });

  await test.step('each notebook has its own window', async () => {
    await lab.create(['int v[2] = {1, 2};'], 'second.ipynb');
    await lab.run(0);
    await lab.command('cppscope:plot', { expression: 'v' });
    await expect(lab.window).toHaveCount(2);
    expect(await lab.components()).toMatchObject([{ cppType: 'int[2]' }]);
  });

  await test.step('a chart keeps its share beside its values after Clear Plot', async () => {
    const window = lab.window.filter({ visible: true }).last();
    await window.getByRole('button', { name: 'Show values' }).click();
    await lab.select(0);
    await lab.command('cppscope:clear');
    await expect(window.locator('.jp-CppScope-chart')).toBeHidden();
    await lab.command('cppscope:plot', { expression: 'v' });
    const area = async (name: string) => {
      const { width, height } = (await window.locator(name).boundingBox())!;
      return width * height;
    };
    await expect
      .poll(async () => (await area('.jp-CppScope-chart')) / (await area('.jp-CppScope-grid')))
      .toBeCloseTo(1.3, 1);
  });
});
