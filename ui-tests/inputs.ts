import { expect, type Lab } from './lab';

/** Cells for `followInputs`. The loop leaves `cells` as it is, so only its input tells the hits apart. */
export const INPUT_CELLS = [
  'double cells[2][2] = {{1, 2}, {3, 4}}, weight[2][2] = {{1, 1}, {1, 2}};',
  'for (int k = 0; k < 2; ++k) {\n  weight[1][1] += 1;\n}',
  'weight[1][1] = 5;\nweight[1][1] = 6;'
];

/** A heatmap's opacity is read when idle, at hits and at a stop, and each instant keeps its own. */
export async function followInputs(lab: Lab) {
  const chart = lab.window.getByRole('figure');
  const shows = (full: number) =>
    expect(chart).toHaveAttribute('aria-label', new RegExp(`opacity is \\|weight\\| / ${full}\\b`));
  const [declared, loop, steps] = [
    await lab.find('double cells'),
    await lab.find('weight[1][1] += 1'),
    await lab.find('weight[1][1] = 6')
  ];
  await lab.run(declared.cell);
  const plot = (inputs: unknown) => lab.command('cppscope:plot', { expression: 'cells', inputs });
  await expect(plot('weight')).rejects.toThrow('must map names to expressions');
  await plot({ opacity: 'weight' });
  await shows(2);

  await lab.command('cppscope:record', loop);
  await lab.run(loop.cell);
  await shows(4);
  await lab.showDebugger();
  await lab.breakAt('weight[1][1] = 6');
  await lab.start(steps.cell);
  await shows(5);
  await lab.press('Continue');
  await lab.finish();
  await shows(6);
  expect(await lab.components()).toMatchObject([{ name: 'cells', revisions: 5 }]);

  // The instants are: idle, two hits, the end of the loop's cell, the stop, and the end of its cell.
  for (const [back, full] of [6, 5, 4, 3, 2, 2].entries()) {
    await lab.command('cppscope:seek', { index: -1 - back });
    await shows(full);
  }
}
