import { followInputs, INPUT_CELLS } from './inputs';
import { expect, test } from './lab';

const LOOP = `for (int k = 0; k < 4; ++k) {
  m[0][0] = k;
  m[1][2] = k < 2 ? 0 : __builtin_nan("");
  for (const char *name : {"a", "b", "c", "d", "e", "f"})
    cppscope::watch(name, calm, cppscope::keep_all);
  cppscope::watch("m", m, cppscope::keep_all);
}`;

test('a watched matrix is searched, drawn another way and recorded', async ({ lab }) => {
  const declarations =
    '#include <cppscope.hpp>\n#include <initializer_list>\ndouble calm[4][4], m[4][4];';
  await lab.create([declarations, LOOP, LOOP.replace('k < 2', 'k < 9'), ...INPUT_CELLS]);
  await lab.run(0, 1);
  await expect(lab.window.locator('.jp-CppScope-timelineLabel')).toHaveText('Cell [2], final');

  await test.step('the first NaN is in a plot that was scrolled out of view', async () => {
    const chart = lab.window.getByRole('figure');
    const scrolled = () =>
      chart.evaluate(node => node.scrollTop / (node.scrollHeight - node.clientHeight));
    await expect.poll(scrolled).toBe(0);
    await lab.window.getByRole('button', { name: 'First non-finite' }).click();
    await expect(lab.window).toContainText('m[1, 2] = NaN, in snapshot 3');
    // It is the last plot.
    await expect.poll(scrolled).toBeGreaterThan(0.85);
  });

  await test.step('its contour has the same history', async () => {
    await lab.command('cppscope:plot', { expression: 'm', type: 'contour' });
    expect(await lab.components('surface')).toMatchObject([{ name: 'm', revisions: 4 }]);
  });

  await test.step('after a fix, the search keeps to the new run', async () => {
    await lab.run(2);
    await expect(lab.window.locator('.jp-CppScope-timelineLabel')).toHaveText('Cell [3], final');
    await expect(lab.window.getByLabel('Run', { exact: true })).toHaveValue('Run 2: cell [3]');
    await lab.window.getByRole('button', { name: 'First non-finite' }).click();
    await expect(lab.window).toContainText('No snapshot of m from the run of cell [3] on holds');
    await lab.window.getByRole('button', { name: 'Go to the one in an earlier run' }).click();
    await expect(lab.window).toContainText('m[1, 2] = NaN, in snapshot 3');
  });

  await test.step('the history is cleared, and the plot stays', async () => {
    await lab.window.getByRole('button', { name: 'Clear history' }).click();
    expect(await lab.components('surface')).toMatchObject([{ name: 'm', revisions: 1 }]);
    await lab.window.getByRole('button', { name: 'Undo', exact: true }).last().click();
    expect(await lab.components('surface')).toMatchObject([{ name: 'm', revisions: 8 }]);
  });

  await test.step('recording switches the debugger on while the plots have the focus', async () => {
    await lab.window.getByRole('tab', { name: 'Data' }).click();
    expect(await lab.command('cppscope:record', { cell: 1, line: 2 })).toMatchObject({ line: 2 });
  });

  await test.step('an input is read with its value, and kept with it', async () => {
    await lab.command('cppscope:clear');
    await followInputs(lab);
  });
});
