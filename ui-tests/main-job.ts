import { expect, type Lab } from './lab';

/** The tour's plate after some time steps, in row-major order, computed without the product. */
export function plate(steps: number): number[] {
  const [rows, columns] = [48, 64];
  let u = Array.from({ length: rows * columns }, (_, k): number => {
    const [i, j] = [Math.floor(k / columns), k % columns];
    return i >= 10 && i < 24 && j >= 10 && j < 24
      ? 100
      : i >= 30 && i < 36 && j >= 26 && j < 54
        ? 80
        : 0;
  });
  for (let step = 0; step < steps; step++) {
    u = u.map((value, k, a) => {
      const [i, j] = [Math.floor(k / columns), k % columns];
      const edge = i === 0 || j === 0 || i === rows - 1 || j === columns - 1;
      return edge
        ? 0
        : value + 0.2 * (a[k - columns] + a[k + columns] + a[k - 1] + a[k + 1] - 4 * value);
    });
  }
  return u;
}

/** In the open tour: break, right-click, plot, continue and see it change. */
export async function mainJob(lab: Lab, picture: string) {
  const { page } = lab;
  await lab.debug();
  await lab.run((await lab.find('#include')).cell, (await lab.find('void diffuse')).cell);
  await lab.breakAt('diffuse(u, 0.2, 10)');
  await lab.start((await lab.find('plate(12)')).cell);
  await expect(lab.value('u')).toHaveText('double[48][64] {0, 0, 0, 0, 0, 0, ...}');
  await expect(page.locator('.jp-DebuggerCallstackFrame')).toHaveCount(2);

  await lab.variable('u').click({ button: 'right' });
  await lab.menu('Plot u').click();
  const chart = lab.window.locator('.jp-CppScope-chart');
  const component = { name: 'u', shape: [48, 64], type: 'heatmap' };

  /** Points at cells of the heatmap, and compares each read-out with the expected plate. */
  const expectPlotted = async (revisions: number, expected: number[]) => {
    await expect.poll(() => lab.components()).toMatchObject([{ ...component, revisions }]);
    await expect(chart).toHaveAttribute('aria-busy', 'false');
    const box = (await chart.boundingBox())!;
    const seen: number[] = [];
    for (const [x, y] of [
      [0.3, 0.42],
      [0.35, 0.47],
      [0.45, 0.5],
      [0.55, 0.55],
      [0.6, 0.58]
    ]) {
      await page.mouse.move(box.x + x * box.width, box.y + y * box.height);
      const text = await chart.locator('.jp-CppScope-readout').innerText();
      const [row, column, value] = text
        .match(/u\[(\d+), (\d+)\] = (\S+)/)!
        .slice(1)
        .map(Number);
      expect(value).toBeCloseTo(expected[row * 64 + column], 10);
      seen.push(value);
    }
    expect(Math.max(...seen)).toBeGreaterThan(1);
    const { values } = await lab.command('cppscope:read', { expression: 'u' });
    expect(Math.max(...expected.map((value, k) => Math.abs(value - values[k])))).toBeLessThan(
      1e-10
    );
  };
  await expectPlotted(1, plate(0));
  await lab.press('Continue');
  await expectPlotted(2, plate(10));
  await expect(lab.value('frame')).toHaveText('1');
  await lab.press('Continue');
  await expectPlotted(3, plate(20));
  await page.screenshot({ path: picture });

  // The cell ends with a global of the same name and type, which the plot then follows.
  await lab.breakAt('diffuse(u, 0.2, 10)');
  await lab.press('Continue');
  await lab.finish();
  await expectPlotted(4, plate(120));
}
