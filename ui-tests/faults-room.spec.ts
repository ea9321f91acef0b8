import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CrampedServer } from './cramped';
import { test } from './faulty';
import { expect } from './lab';

/** Random, since the browser compresses what it stores. `fits` has 2 MB, and `huge` 12 MB. */
const CELL = `#include <cstdlib>
#include <vector>
std::vector<int> noise(int n) {
  std::vector<int> v(n);
  for (int &x : v) x = random();
  v[0] = n;
  return v;
}
std::vector<int> fits = noise(500000), huge = noise(3000000), some = noise(20000);
int tiny[2] = {4, 2};`;

let server: CrampedServer;
test.beforeAll(() => void (server = new CrampedServer()));
test.afterAll(() => server.stop());

test('a full or read-only place loses no plot, and says so', async ({
  faulty,
  page,
  context,
  baseURL
}) => {
  // Before any use, since the browser remembers for a while how much room it had.
  const devtools = await context.newCDPSession(context.pages()[0]);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: baseURL!, quotaSize: 8e6 });
  await faulty.create([CELL]);
  await page.sidebar.close('left');
  await faulty.run(0);
  await faulty.plot('tiny', 'some', 'fits');

  await test.step('an export fails whole, with the cause', async () => {
    await server.serve(page);
    const save = (path: string, name: string) => faulty.command('cppscope:export', { path, name });
    await save('full/old.csv', 'tiny');
    for (const path of ['full/new.csv', 'full/old.csv']) {
      await expect(save(path, 'some')).rejects.toThrow(`${path} was not written: File too large.`);
    }
    expect(server.files('full')).toEqual(['old.csv']);
    expect(readFileSync(join(server.root, 'full/old.csv'), 'utf8')).toBe('tiny\n4\n2\n');

    await faulty.window.getByTitle('Export', { exact: true }).first().click();
    await page.locator('.lm-Menu-itemLabel:visible', { hasText: 'SVG' }).click();
    const dialog = page.locator('.jp-Dialog');
    await dialog.getByLabel('File, from').fill('locked/plot.svg');
    await dialog.getByRole('button', { name: 'Export', exact: true }).click();
    await expect(dialog.getByRole('alert')).toContainText(
      'locked/plot.svg was not written: Permission denied.'
    );
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    expect(server.files('locked')).toEqual([]);
  });

  await test.step('the browser’s storage is full, and keeps what fits', async () => {
    await faulty.plot('huge');
    await expect(faulty.toast('The browser’s storage is full.')).toHaveCount(1);
    await faulty.expectLive({ tiny: 4, fits: 500_000, huge: 3_000_000 });
    // With the variables gone, only the storage can bring the values back.
    await faulty.restart();
    await faulty.reload();
    await faulty.expectDrawn('tiny', 'fits', 'huge');
    expect((await faulty.history()).at(-1)!.values).toEqual({
      tiny: 4,
      some: 20_000,
      fits: 500_000,
      huge: undefined
    });
    await expect(faulty.status).toContainText('huge: Its values were too large to keep');
  });
});
