import { expect, test } from './lab';
import { mainJob } from './main-job';

test('a matrix is plotted from the debugger and follows each stop', async ({ lab, page }) => {
  await lab.openExample('tour.ipynb', 'cppscope.spec.json');
  await page.sidebar.close('left');
  await mainJob(lab, test.info().outputPath('main-job.png'));

  await lab.run((await lab.find('class Field')).cell);
  const waves = await lab.command('cppscope:read', { expression: 'waves' });
  expect(waves).toMatchObject({ cppType: 'Field', dtype: 'float32', shape: [150, 200] });
  expect(waves.values[50 * 200 + 40]).toBeCloseTo(1 + Math.cos(20), 6);

  await lab.run((await lab.find('Vector solve')).cell, (await lab.find('Vector b(200)')).cell);
  const { values: x } = await lab.command('cppscope:read', { expression: 'x' });
  expect(2 * x[100] - x[99] - x[101]).toBeCloseTo(1e-3 * Math.sin(3), 9);
});
