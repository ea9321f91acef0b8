import type { Locator } from '@playwright/test';
import { Instability } from './instability';
import { expect, test } from './lab';

const SIZE = 60;

/** The example's rod at the start and after each step, rounded as C++ rounds floats. */
function rods(dt: number, steps: number): number[][] {
  const float = Math.fround;
  const all = [Array.from({ length: SIZE }, (_, i) => float(20 + 80 * Math.exp((-i * i) / 400)))];
  while (all.length <= steps) {
    const u = all.at(-1)!;
    const rate = (i: number) => float(float(dt) * (i >= 30 && i < 36 ? 34 : 23));
    const flow = (i: number) => float(rate(i) * float(u[i + 1] - u[i]));
    all.push(u.map((t, i) => (i && i < SIZE - 1 ? float(t + float(flow(i) - flow(i - 1))) : t)));
  }
  return all;
}

function rowsOf(npy: Buffer): number[][] {
  const start = 10 + npy.readUInt16LE(8);
  const count = (npy.length - start) / (4 * SIZE);
  expect(npy.toString('latin1', 10, start)).toContain(
    `'<f4', 'fortran_order': False, 'shape': (${count}, ${SIZE})`
  );
  return Array.from({ length: count }, (_, row) =>
    Array.from({ length: SIZE }, (_, i) => npy.readFloatLE(start + 4 * (SIZE * row + i)))
  );
}

const upTo = (last: number) => Array.from({ length: last }, (_, i) => i + 1);

test('an instability is recorded, traced back, fixed and watched', async ({ lab, page }) => {
  const example = new Instability(lab);
  const { slider, label, overTime } = example;
  const unstable = rods(0.02, 200);
  const blowUp = unstable.findIndex(u => !u.every(Number.isFinite));
  const culprit = unstable[blowUp].findIndex(t => !Number.isFinite(t));
  expect([blowUp, culprit], 'as the notebook says').toEqual([196, 33]);

  const dialog = page.locator('.jp-Dialog');
  const chart = lab.window.locator('.jp-CppScope-chart').first();
  const instants = async (): Promise<any[]> => (await lab.command('cppscope:history')).instants;
  const hits = async () => (await instants()).flatMap(({ hit }) => hit ?? []);
  const scrubTo = async (hit: number) => {
    await slider.fill(`${(await instants()).findIndex(instant => instant.hit === hit)}`);
    await expect(label).toHaveText(`Cell [2], line 5, hit ${hit}`);
  };
  const readOut = async (plot: Locator, across: number, pattern: RegExp) => {
    await example.drawn();
    const { x, y, width, height } = (await plot.boundingBox())!;
    await page.mouse.move(x + across * width, y + height / 2);
    const readout = plot.locator('.jp-CppScope-readout');
    await expect(readout).toContainText(pattern);
    return (await readout.innerText()).match(pattern)!.slice(1).map(Number);
  };
  const expectDrawn = async (rod: number[]) => {
    const [index, value] = await readOut(chart, 0.58, /u\[(\d+)\] = (\S+)/);
    expect(Math.fround(value)).toBe(rod[index]);
  };
  const exportHistory = async (name: string) => {
    const path = `${lab.folder}/${name}`;
    await lab.window.getByTitle('Export', { exact: true }).first().click();
    await lab.menu('Whole History, Stacked…').click();
    await dialog.getByLabel('File, from').fill(path);
    await dialog.getByRole('button', { name: 'Export', exact: true }).click();
    await expect(page.getByText(`Exported ${path}.`).first()).toBeVisible();
    return rowsOf(await (await page.request.get(`/files/${path}`)).body());
  };

  await example.plotRod();
  const loop = await lab.find('// record here');

  await test.step('record, and stop at the first infinity', async () => {
    await example.openMenu();
    await example.record();
    await example.openMenu();
    await lab.menu('Change recording…').click();
    await dialog.getByLabel('Stop when a value first holds a NaN or infinity').check();
    await dialog.getByRole('button', { name: 'Record', exact: true }).click();
    await expect(page.locator('[data-recording$="stops on NaN"]')).toBeAttached();
    await lab.start(loop.cell);
    await expect(page.getByText(`Stopped at hit ${blowUp} of line 5`).first()).toBeVisible({
      timeout: 120_000
    });
    await expect.poll(hits).toEqual(upTo(blowUp));
    expect((await lab.command('cppscope:read', { expression: 'step' })).values).toEqual([blowUp]);
    await expect(label).toHaveText(`Cell [2], line 5, hit ${blowUp}`);
    await page.keyboard.press('F9');
    await lab.finish();
  });

  await test.step('each hit is there once, with its own values', async () => {
    await expect.poll(hits).toEqual(upTo(200));
    const rows = await exportHistory('unstable.npy');
    expect(rows).toEqual(unstable);
    const recorded = (await instants()).filter(({ hit }) => hit);
    expect(recorded.map(({ revisions }) => revisions.u)).toEqual(upTo(200));
  });

  await test.step('first non-finite', async () => {
    await lab.command('apputils:notify', { message: 'In the way?', options: { autoClose: false } });
    const toast = page.locator('.Toastify__toast', { hasText: 'In the way?' });
    const timeline = (await lab.window.locator('.jp-CppScope-timeline').boundingBox())!;
    await toast.waitFor();
    const { y, height } = (await page.locator('.Toastify__toast-container').boundingBox())!;
    expect(y + height).toBeLessThan(timeline.y);
    await toast.getByTitle('Hide notification').click();
    await example.button('First non-finite').click();
    await expect(lab.window.locator('.jp-CppScope-finding')).toContainText(
      `u[${culprit}] = ${unstable[blowUp][culprit]},`
    );
    await expect(label).toHaveText(`Cell [2], line 5, hit ${blowUp}`);
  });

  await test.step('scrub back', async () => {
    await scrubTo(13);
    await expectDrawn(unstable[13]);
    await slider.press('ArrowLeft');
    await expect(label).toContainText('hit 12');
    await expectDrawn(unstable[12]);
  });

  await test.step('the largest change', async () => {
    await lab.window.getByLabel('Compare with', { exact: true }).selectOption('vs previous');
    const changes = unstable[12].map((t, i) => Math.abs(t - unstable[11][i]));
    const largest = Math.max(...changes);
    const peak = lab.window.getByRole('button', { name: 'largest absolute' });
    await expect(peak).toContainText(`at [${changes.indexOf(largest)}]`);
    expect(Number((await peak.innerText()).match(/absolute (\S+)/)![1])).toBeCloseTo(largest, 3);
  });

  await test.step('over time', async () => {
    await example.button('Over time').click();
    await overTime.getByLabel('Log scale').check();
    const plot = overTime.locator('.jp-CppScope-chart');
    const [norm, snapshot] = await readOut(plot, 0.5, /2-norm of u = (\S+) at snapshot (\d+)/);
    const { hit } = (await instants())[snapshot - 1];
    expect(norm / Math.hypot(...unstable[hit])).toBeCloseTo(1, 10);
    await page.mouse.down();
    await page.mouse.up();
    await expect(label).toHaveText(`Cell [2], line 5, hit ${hit}`);
  });

  await test.step('the label leads to its line', async () => {
    await lab.select(0);
    await label.click();
    const cursor = () =>
      page.evaluate(() => {
        const { activeCellIndex: cell, activeCell } = (window as any).panel.content;
        return { cell, line: activeCell.editor?.getCursorPosition().line + 1 };
      });
    await expect.poll(cursor).toEqual(loop);
  });

  await test.step('watch the fixed solver', async () => {
    const stable = rods(0.0125, 4000);
    await lab.window.getByTitle('Clear Plot').first().click();
    // The example's loop, held at its end until the page has shown a frame of the running cell.
    const { cell } = await lab.find('cppscope::watch');
    await page.evaluate(cell => {
      const { sharedModel } = (window as any).panel.content.widgets[cell].model;
      const gate = '\nwhile (access("seen", F_OK)) usleep(10000);';
      sharedModel.setSource(sharedModel.getSource() + gate);
    }, cell);
    await lab.start(cell);
    await expect(label).toHaveText(/^Cell \[3\], line 7, call \d+$/);
    await lab.write('seen', '');
    await lab.finish();
    await expect(label).toHaveText('Cell [3], final');
    await expectDrawn(stable[4000]);

    const rows = await exportHistory('stable.npy');
    const frames = (await instants()).filter(({ cell }) => cell === 3);
    const calls = frames.filter(({ call, final }) => call && !final);
    expect(calls.length).toBeGreaterThan(1);
    expect(calls.map(({ revisions }) => rows[revisions.u])).toEqual(
      calls.map(({ call }) => stable[call])
    );
    expect(rows.at(-1)).toEqual(stable[4000]);
  });
});
