import { followInputs, INPUT_CELLS } from '../inputs';
import { expect, test } from '../lab';

const CELLS = [
  '#include <cmath>\n#include <vector>\nstd::vector<double> u(9, -1.0);',
  `double relax(int sweeps)
{
    std::vector<double> u(9, 0.0);
    u[4] = 64;

    for (int sweep = 0; sweep < sweeps; ++sweep) {
        std::vector<double> old = u;
        for (int i = 1; i < 8; ++i)
            u[i] = (old[i - 1] + 2 * old[i] + old[i + 1]) / 4;
    }
    return u[4];
}`,
  'relax(3)',
  ...INPUT_CELLS
];
// Rows of Pascal's triangle.
const SWEEPS = [
  [0, 0, 0, 0, 64, 0, 0, 0, 0],
  [0, 0, 0, 16, 32, 16, 0, 0, 0],
  [0, 0, 4, 16, 24, 16, 4, 0, 0]
];

test('a local of xeus-cling is plotted at a breakpoint, and each Continue redraws it', async ({
  lab,
  page
}) => {
  await lab.create(CELLS, 'existing.ipynb', 'xcpp17');
  await page.sidebar.close('left');
  await lab.run(0, 1);
  await lab.debug();
  await lab.breakAt('old = u');
  await lab.start(2);
  await expect(page.locator('.jp-DebuggerCallstackFrame').first()).toContainText('relax');
  await lab.variable('u').click({ button: 'right' });
  await lab.menu('Plot u').click();

  const chart = lab.window.locator('.jp-CppScope-chart');
  for (const [sweep, values] of SWEEPS.entries()) {
    if (sweep > 0) {
      await lab.press('Continue');
    }
    await expect
      .poll(() => lab.components())
      .toMatchObject([{ name: 'u', shape: [9], revisions: sweep + 1 }]);
    await expect(chart).toHaveAttribute('aria-busy', 'false');
    const box = (await chart.boundingBox())!;
    await page.mouse.move(box.x + box.width / 2 + sweep, box.y + box.height / 2);
    const readout = await chart.locator('.jp-CppScope-readout').innerText();
    const index = Number(readout.match(/\[(\d)]/)![1]);
    expect([3, 4, 5]).toContain(index);
    expect(readout).toBe(`u[${index}] = ${values[index]}`);
    expect((await lab.command('cppscope:read', { expression: 'u' })).values).toEqual(values);
  }
  await page.screenshot({ path: test.info().outputPath('xeus-cling.png') });
  await lab.press('Continue');
  await lab.finish();
  await expect(page.locator('.jp-OutputArea-executeResult')).toContainText('20');
  await expect(lab.window).toContainText('The u of relax() is not in scope here');
  expect(await lab.components()).toMatchObject([{ revisions: SWEEPS.length }]);

  await test.step('an input is read with its value, and kept with it', async () => {
    await lab.command('cppscope:clear');
    await followInputs(lab);
  });
});
