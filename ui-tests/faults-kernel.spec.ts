import { readFileSync } from 'node:fs';
import { test } from './faulty';
import { expect } from './lab';

const CELLS = [
  `#include <unistd.h>
#include <vector>
int pid = getpid();
double u[3] = {-1, 0, 1};
std::vector<double> big(1000000, 7);
void count(int from) {
  double local[2] = {0, 0};
  for (int i = from; i < from + 50; i++) {
    u[0] = i, local[0] = -i;
    u[1] = 0; // stop
  }
}`,
  'count(1);',
  'big[0]++;',
  'std::vector<std::vector<int>> rows(50000, {1, 2, 3});',
  'rows[0][0]++;'
];

test('plots outlast whatever happens to the kernel and the adapter', async ({ faulty, page }) => {
  const { status, wire } = faulty;
  await faulty.create(CELLS);
  await page.sidebar.close('left');
  await faulty.debug();
  await faulty.run(0);
  await faulty.breakAt('// stop');
  const [pid] = await faulty.read('pid');
  const stopAt = async (i: number) => {
    await faulty.press('Continue');
    await expect(faulty.value('i')).toHaveText(`${i}`);
  };

  await test.step('stepping faster than plots arrive mixes no stops', async () => {
    await faulty.start(1);
    await expect(faulty.value('i')).toHaveText('1');
    await faulty.plot('u', 'local');
    // At stop 2 one copy gets through, and the other arrives only at stop 4.
    await wire.hold('copy', 1);
    await stopAt(2);
    await wire.holding();
    await stopAt(3);
    await stopAt(4);
    await wire.mend();
    await faulty.expectLive({ u: 4, local: -4 });
    expect((await faulty.history()).map(({ origin }) => origin.stop)).toEqual([1, 4]);

    await page.evaluate(async () => {
      const { kernel } = (window as any).panel.sessionContext.session;
      for (let step = 0; step < 16; step++) {
        await new Promise<void>(resolve => {
          const hear = (_: unknown, { content }: any) =>
            content.event === 'stopped' && kernel.iopubMessage.disconnect(hear) && resolve();
          kernel.iopubMessage.connect(hear);
          kernel.requestDebug({ type: 'request', seq: 1, command: 'continue', arguments: {} });
        });
        // Each continue meets the reading at another point.
        await new Promise(resolve => setTimeout(resolve, 8 * step));
      }
    });
    await faulty.expectLive({ u: 20, local: -20 });
    const history = await faulty.history();
    const stops = history.map(({ origin }) => origin.stop);
    expect(stops).toEqual([...new Set(stops)].sort((a, b) => a - b));
    expect(history.map(({ values }) => values)).toEqual(stops.map(i => ({ u: i, local: -i })));
  });

  await test.step('an interrupt while paused', async () => {
    await faulty.kernel('interrupt');
    await expect(page.locator('.jp-OutputArea-output')).toContainText(/interrupt/i);
    await expect(status).toContainText('Not live: local. It is not in scope here.');
    // The function may first run to its end.
    await faulty.expectLive({ u: (await faulty.read('u'))[0] });
  });

  await test.step('the adapter dies while paused', async () => {
    await faulty.start(1);
    await faulty.expectLive({ u: 1, local: -1 });
    const tracer = Number(
      /TracerPid:\s*([1-9]\d*)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]
    );
    process.kill(tracer, 'SIGKILL');
    await expect(faulty.toast(/debugger/i)).toBeVisible();
    await faulty.finish();
    await faulty.expectLive({ u: 50 });
    await faulty.plot('big');
    await faulty.expectLive({ big: 7 });
  });

  await test.step('the kernel is killed in the middle of a transfer', async () => {
    await wire.hold('range', 1);
    await faulty.run(2);
    await wire.holding();
    await expect(status).toContainText('Loading big');
    const pending = faulty.read('big').catch(String);
    process.kill(pid, 'SIGKILL');
    await expect(faulty.toast('The kernel was ended by SIGKILL')).toBeVisible();
    // Whichever of the bridge and the server tells it first.
    expect(await pending).toMatch(/The kernel (was ended by SIGKILL|died|has ended)/);
    await wire.mend();
    await page.locator('.jp-Dialog').getByRole('button', { name: 'Ok' }).click();
    await expect(status).toContainText(
      'big: Only an overview of the data arrived: The kernel died'
    );
    // The cause is still there when the new kernel has answered.
    await expect.poll(() => faulty.read('u').catch(String)).toContain('There is no variable u');
    await expect(status).toContainText('Not live: u, local, big. The kernel died and restarted.');
    await faulty.expectDrawn('u', 'local', 'big');
  });

  await test.step('a restart while paused', async () => {
    await faulty.run(0);
    await faulty.expectLive({ u: -1, big: 7 });
    await faulty.start(1);
    await faulty.expectLive({ u: 1, local: -1 });
    const before = await faulty.components();
    await faulty.restart();
    await expect(faulty.read('u')).rejects.toThrow('There is no variable u');
    await expect(status).toContainText('Not live: u, local, big. The kernel restarted.');
    await faulty.expectDrawn('u', 'local', 'big');
    expect(await faulty.components()).toEqual(before);
  });

  await test.step('a value whose rows do not fit in one message', async () => {
    await faulty.command('cppscope:clear');
    await faulty.run(0, 3);
    await wire.limit(300_000);
    await faulty.plot('rows');
    expect(await wire.refused()).toBe(0);
    // A lower limit costs the connection, and then the plot and the cells go on.
    await wire.limit(40_000);
    await faulty.run(4);
    await faulty.expectLive({ rows: 2 });
    const refused = await wire.refused();
    await faulty.run(4);
    await faulty.expectLive({ rows: 3 });
    expect([refused > 0, await wire.refused()]).toEqual([true, refused]);
  });
});
