import { expect, test } from './lab';

const HTML = '<img/src=/files/fetched.png onerror=top.ran=1>';
const CALL = `launch("${HTML}")`;

// C++ may be evaluated in a child of the kernel, so the counter lies in memory that they share.
const DEFINITIONS = `#include <cppscope.hpp>
#include <sys/mman.h>
#include <vector>
int* launches = (int*)mmap(0, 4, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
std::vector<double> launch(const char*) { ++*launches; return {1, 2, 6, 3, 5}; }
struct Odd { double* p; } odd;
double u[3] = {3, 1, 4};
cppscope::watch("${HTML}", u);`;

const MAGIC = `%plot '${CALL}' u --title '${HTML}' --ylabel '${HTML}' --dock --save a.figure.json`;

test('markup stays text, and opening a notebook, figure or workspace runs nothing', async ({
  lab,
  page
}) => {
  const requested: string[] = [];
  page.on('request', request => requested.push(request.url()));
  const chart = lab.window.getByRole('figure');
  const output = page.locator('.jp-CppScope-output:visible');
  const launches = async () => {
    await lab.select(0);
    return (await lab.command('cppscope:read', { expression: 'launches[0]' })).values[0];
  };
  const expectText = async () => {
    await expect(page.locator('img[src*="fetched.png"]:not([src^="data:"])')).toHaveCount(0);
    expect(await page.evaluate(() => (window as any).ran)).toBeUndefined();
    expect(requested.filter(url => /^http.*\/files\/fetched/.test(url))).toEqual([]);
  };

  await lab.write(
    'cppscope.spec.json',
    JSON.stringify({ Vectors: [{ TypeName: 'Odd', [HTML]: 1 }] })
  );
  await lab.create([DEFINITIONS, MAGIC, 'u[0] = 9;']);

  await test.step('in titles, legends, read-outs, settings and messages', async () => {
    await lab.run(0);
    await expect(chart).toHaveAccessibleName(/Series of <img/);
    await lab.run(1);
    for (const figure of [output.getByRole('figure'), chart]) {
      await expect(figure.getByRole('button', { name: CALL })).toHaveCount(1);
      await expect(figure).toHaveAccessibleName(/^<img/);
      await figure.hover();
      await expect(figure.locator('.jp-CppScope-readout')).toContainText(HTML);
    }
    await lab.window.getByTitle('Plot Settings').click();
    await expect(page.getByRole('dialog', { name: 'Plot Settings' })).toContainText(CALL);
    await page.keyboard.press('Escape');
    await lab.command('cppscope:variables');
    const row = page.locator('.jp-CppScope-variables').getByText('odd', { exact: true });
    await row.hover();
    await expect(lab.command('cppscope:plot', { expression: 'odd' })).rejects.toThrow(HTML);
    await expect(page.getByText(`${HTML} is not a key`).first()).toBeVisible();
    await expectText();
  });

  const before = await launches();
  expect(before).toBe(1);

  await test.step('a workspace, with its notebook and its plots', async () => {
    await lab.command('docmanager:save');
    const laidOut = page.waitForRequest(
      request =>
        request.url().includes('api/workspaces') &&
        !!request.postData()?.includes('"current":"filebrowser"')
    );
    await page.sidebar.openTab('filebrowser');
    await laidOut;
    await page.reload({ waitForIsReady: false });
    await expect(chart).toHaveAccessibleName(/launch\(/, { timeout: 60_000 });
    await lab.open('test.ipynb');
    await lab.select(1);
    await output.getByRole('button', { name: 'Open in plot window' }).click();
    await lab.run(2);
    await expect(chart).toHaveAccessibleName(/ to 9/);
    expect(await launches()).toBe(before);
  });

  await test.step('a figure file', async () => {
    await lab.command('docmanager:open', { path: `${lab.folder}/a.figure.json` });
    const viewer = page.locator('.jp-CppScope-figureFile:visible');
    await expect(viewer.getByRole('figure')).toHaveAccessibleName(/launch\(/);
    await viewer.getByRole('button', { name: 'Open in plot window' }).click();
    await lab.run(2);
    expect(await launches()).toBe(before);
    await expectText();
  });

  await test.step('only the user runs it', async () => {
    await lab.window
      .locator('.jp-CppScope-status')
      .getByRole('button', { name: 'Refresh' })
      .click();
    await expect.poll(launches).toBe(before + 1);
  });
});
