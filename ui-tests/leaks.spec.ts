import { appendFileSync, writeFileSync } from 'node:fs';
import { Counter, leaks, STEADY_CODE, type Census } from './census';
import { expect, test } from './lab';

/** `update` gives the next value only when the page has painted the last, and added to the file. */
const declarations = (acks: string) => `#include <cppscope.hpp>
#include <sys/stat.h>
#include <unistd.h>
#include <vector>
std::vector<double> v(2048);
double m[3][4] = {{0, 1, 2, 3}, {1, 2, 3, 4}, {0, 5, 1, 2}};
void update(int times) {
  while (times--) {
    v[7]++;
    cppscope::watch("v", v, cppscope::keep_all);
    struct stat file;
    while (!stat(${JSON.stringify(acks)}, &file) && file.st_size < v[7]) usleep(1000);
  }
}`;

test.use({
  // The history is full after 64 updates, so that memory must stay level from then on.
  mockSettings: { 'jupyterlab-cppscope:plugin': { historyLimit: 1 } },
  // Fewer pixels are quicker to paint.
  viewport: { width: 1000, height: 600 },
  launchOptions: [
    ({ launchOptions }, use) =>
      use({ ...launchOptions, args: [...(launchOptions.args ?? []), STEADY_CODE] }),
    { scope: 'worker' }
  ]
});

test('updates and closed windows leave nothing behind', async ({ lab, page }, info) => {
  test.slow();
  const counter = await Counter.on(page);
  const expectNoLeaks = (before: Census) =>
    expect.poll(async () => leaks(before, await counter.count())).toEqual([]);
  const acks = info.outputPath('acks');
  writeFileSync(acks, '');
  await page.exposeFunction('acknowledge', () => appendFileSync(acks, '.'));

  /** Gives the number of pictures, each of which has a y axis of its own. */
  const update = (times: number) =>
    page.evaluate(async times => {
      const { panel, acknowledge } = window as any;
      const chart = document.querySelector('.jp-CppScope-window [role=figure]')!;
      let [label, pictures] = [chart.ariaLabel, 0];
      const observer = new MutationObserver(() => {
        if (chart.ariaLabel !== label) {
          [label, pictures] = [chart.ariaLabel, pictures + 1];
          acknowledge();
        }
      });
      observer.observe(chart, { attributeFilter: ['aria-label'] });
      await panel.sessionContext.session.kernel.requestExecute({ code: `update(${times});` }).done;
      observer.disconnect();
      return pictures;
    }, times);

  /** Every tenth window shows the surface. */
  const cycle = (times: number) =>
    page.evaluate(async times => {
      const { jupyterapp, mark } = window as any;
      for (let i = 0; i < times; i++) {
        const plot = i % 10 ? { expression: 'v' } : { expression: 'm', type: 'surface' };
        await jupyterapp.commands.execute('cppscope:plot', plot);
        const widget = [...jupyterapp.shell.widgets()].find(w => w.hasClass('jp-CppScope-window'));
        const chart = widget.node.querySelector('[role=figure]');
        if (!chart.ariaLabel.includes(i % 10 ? 'Series of v' : '3-D view')) {
          throw new Error(`The window shows ${chart.ariaLabel}`);
        }
        [widget.node, chart].forEach(mark);
        widget.close();
      }
    }, times);

  await lab.create([declarations(acks), '%plot v']);
  await lab.run(0);
  await lab.command('cppscope:plot', { expression: 'v' });

  await test.step('1,000 updates', async () => {
    await update(100);
    const before = await counter.count();
    expect(await update(1000)).toBeGreaterThanOrEqual(1000);
    await expectNoLeaks(before);
  });

  await test.step('100 windows', async () => {
    await cycle(4);
    const before = await counter.count();
    await cycle(100);
    await expectNoLeaks(before);
  });

  await test.step('an output that was clicked', async () => {
    await lab.run(1);
    const chart = page.locator('.jp-CppScope-output').getByRole('figure');
    await expect(chart).toHaveAccessibleName(/Series of v/);
    await chart.click();
    await page.evaluate(() => {
      (window as any).mark(document.querySelector('.jp-CppScope-output [role=figure]'));
    });
    await lab.command('notebook:clear-all-cell-outputs');
    // The browser itself keeps what was last pressed.
    await page.locator('.jp-Notebook .cm-line').last().click();
    await expect.poll(async () => (await counter.count()).survivors).toEqual([]);
  });

  await test.step('each kind of leak is noticed', async () => {
    const before = await counter.count();
    await page.evaluate(() => {
      for (let i = 0; i < 100; i++) {
        const node = Object.assign(document.createElement('div'), { className: 'kept' });
        const held = [node, new Array(8192).fill(0.5), new Float64Array(2048)];
        (window as any).mark(node);
        window.addEventListener('never', () => held);
      }
      document.createElement('canvas').getContext('webgl');
    });
    expect(leaks(before, await counter.count()).join()).toMatch(
      /heap.*buffers.*nodes.*listeners.*contexts.*kept/
    );
  });
});
