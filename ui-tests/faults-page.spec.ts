import { galata } from '@jupyterlab/galata/lib/galata';
import { Faulty, test } from './faulty';
import { expect } from './lab';

/** The loop waits for a file before each tenth step, so that a fault falls within a recording. */
const cells = (start: number) => [
  `#include <string>
#include <unistd.h>
double u[2] = {${start}, 0}, v[2] = {0, 0};
void await(int i) {
  while (access(("go" + std::to_string(i)).c_str(), F_OK)) usleep(10000);
}`,
  `void walk(double (&u)[2]) {
  for (int i = 0; i < 9; i++) {
    u[0]++;
    u[1] = 0; // stop
  }
}
walk(u); // ${start}, since JupyterLab shares the breakpoints of equal cells`,
  `for (int i = 1; i <= 40; i++) {
  if (i % 10 == 1) await(i);
  u[0] = i;
  v[0] = -i;
}
await(41);`
];

const OFFLINE = 'The connection to the kernel is lost.';
const upTo = (last: number) => Array.from({ length: last }, (_, i) => i + 1);

test('plots outlast a lost connection and a reload, and keep to their notebook', async ({
  faulty,
  page,
  baseURL
}) => {
  const { status, wire } = faulty;
  const hits = async (tab = faulty) =>
    (await tab.history()).flatMap(({ origin, values }) => (origin.hit ? values.u : []));
  const pause = async (start: number, name: string) => {
    await faulty.create(cells(start), name);
    await faulty.run(0);
    await faulty.debug();
    await faulty.breakAt('// stop');
    await faulty.start(1);
    await expect(faulty.value('u')).toContainText(`{${start + 1},`);
    await faulty.variable('u').click({ button: 'right' });
    await faulty.menu('Plot u').click();
  };
  const firsts = async () => (await faulty.history()).map(({ values }) => values.u);
  const turnTo = async (name: string, value: number) => {
    await faulty.open(name);
    await faulty.select(1);
    await expect(faulty.value('u')).toContainText(`{${value},`);
  };
  await page.sidebar.close('left');

  await pause(100, 'test.ipynb');
  await expect.poll(firsts).toEqual([101]);

  await test.step('the connection drops while paused', async () => {
    await wire.hold('copy');
    const pending = faulty.read('v').catch(String);
    await wire.holding();
    await wire.cut();
    expect(await pending).toContain(OFFLINE);
    await expect(status).toContainText(`Not live: u. ${OFFLINE}`);
    await expect(faulty.plot('v')).rejects.toThrow(OFFLINE);
    await faulty.expectDrawn('u');
    await wire.mend();
    await faulty.expectLive({ u: 101 });
    await faulty.press('Continue');
    await expect.poll(firsts).toEqual([101, 102]);
  });

  await test.step('the page reloads while paused', async () => {
    await faulty.reload();
    await faulty.expectLive({ u: 102 });
    await expect(faulty.value('u')).toContainText('{102,');
    await faulty.press('Continue');
    await expect.poll(firsts).toEqual([101, 102, 103]);
    await faulty.breakAt('// stop');
    await faulty.press('Continue');
    await faulty.expectLive({ u: 109 });
  });

  await test.step('the connection drops while recording', async () => {
    await faulty.command('cppscope:record', { cell: 2, line: 4 });
    await faulty.write('go1', '');
    await faulty.start(2);
    await expect.poll(hits).toEqual(upTo(10));
    await wire.cut(1000);
    await expect(status).toContainText(OFFLINE);
    await faulty.write('go11', '');
    await expect(faulty.read('u')).rejects.toThrow(OFFLINE);
    await wire.mend();
    await faulty.kernel('reconnect');
    await expect.poll(hits).toEqual(upTo(20));
  });

  await test.step('the page reloads while recording', async () => {
    // Galata's own upload needs the page.
    const data = { type: 'file', format: 'text', content: '' };
    await faulty.reload(() => page.request.put(`/api/contents/${faulty.folder}/go21`, { data }));
    await expect.poll(hits).toEqual(upTo(30));
  });

  // It shares the browser's storage, as a second tab does.
  const tab = galata.addHelpersToPage(await page.context().newPage(), baseURL!, async () => {});
  const second = new Faulty(tab, faulty.folder);

  await test.step('a second tab opens while recording', async () => {
    await tab.goto('workspaces/second?reset');
    await second.restored('test.ipynb');
    await faulty.write('go31', '');
    await expect.poll(() => hits(second)).toEqual(upTo(40));
    await expect.poll(hits).toEqual(upTo(40));
    await faulty.write('go41', '');
    await faulty.expectLive({ u: 40 });
  });

  await test.step('what one tab plots takes nothing from the other', async () => {
    await second.command('cppscope:clear');
    await second.plot('v');
    // Its word to the bridge has then arrived, and is not the last one when the cell runs.
    await second.read('v');
    await faulty.run(2);
    await expect.poll(hits).toEqual([...upTo(40), ...upTo(40)]);
    await second.expectLive({ v: -40 });
  });

  await test.step('two notebooks are paused, with the same names', async () => {
    await faulty.command('cppscope:clear');
    await faulty.breakAt('// stop');
    await faulty.start(1);
    await expect(faulty.value('u')).toContainText('{41,');
    await faulty.plot('u');
    await faulty.select(1);
    await pause(200, 'other.ipynb');
    await expect.poll(firsts).toEqual([201]);
    await faulty.press('Continue');
    await expect.poll(firsts).toEqual([201, 202]);
    await turnTo('test.ipynb', 41);
    await faulty.press('Continue');
    await expect.poll(firsts).toEqual([41, 42]);
    await turnTo('other.ipynb', 202);
    expect(await faulty.read('u')).toEqual([202, 0]);
    await page.evaluate(() => (window as any).panel.sessionContext.shutdown());
    await expect(status.getByText('Not live: u. The kernel was shut down.')).toHaveCount(1);
    expect(await firsts()).toEqual([201, 202]);
  });

  await test.step('a restart in one tab reaches the other', async () => {
    // Only the end of the cell shows that the plotted parameter refers to the notebook's u.
    await turnTo('test.ipynb', 42);
    await faulty.breakAt('// stop');
    await faulty.press('Continue');
    await expect.poll(async () => (await firsts()).at(-1)).toBe(49);
    await second.restart();
    await expect(status.getByText('Not live: u. The kernel restarted.')).toHaveCount(1);
    await second.run(0);
    await expect.poll(async () => (await firsts()).at(-1)).toBe(100);
  });
});
