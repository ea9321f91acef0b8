import { gzipSync } from 'node:zlib';
import { heatmap, series, type Data } from '../data';
import type { Lab } from '../lab';
import { declare } from '../plotting';
import { mb, type Result, type Row } from '../row';

const SNAPSHOTS = 4;

/** The JavaScript heap and its typed arrays, after a collection. */
async function held(lab: Lab): Promise<number> {
  await lab.page(page => page.settle());
  // Typed arrays are swept after the collection that finds them dead.
  await lab.browser.send('HeapProfiler.collectGarbage');
  await lab.browser.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await lab.browser.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

/** The constant is what the page holds with the same kind of plot of about 1,000 numbers. */
async function memory(lab: Lab, what: string, data: Data): Promise<Result> {
  await lab.reset();
  await declare(lab, data);
  const extents = data.kind === 'heatmap' ? '[32][32]' : '[1000]';
  await lab.run(0, `double tiny${extents} = {1, 2, 3}; fill(v, 0);`);
  await lab.command('cppscope:plot', { expression: 'tiny' });
  const constant = await held(lab);
  const used: number[] = [];
  for (let round = 0; round < SNAPSHOTS; round++) {
    if (round) {
      await lab.run(0, `fill(v, ${round});`);
    }
    await lab.command('cppscope:plot', { expression: 'v' });
    used.push((await held(lab)) - constant);
  }
  const bytes = 8 * data.elements;
  const ratio = Math.max(...used.map((one, k) => one / (bytes * (k + 1))));
  return {
    work: `memory in the page, 1 and ${SNAPSHOTS} snapshots of ${what}`,
    ours: `${mb(used[0])}, ${mb(used.at(-1)!)}, plus ${mb(constant)} with JupyterLab`,
    beside: `the data: ${mb(bytes)}, ${mb(SNAPSHOTS * bytes)}`,
    outcome: `${ratio.toFixed(2)}x at most`,
    target: '1.5x',
    // Less than the data would mean that the count misses something.
    met: ratio <= 1.5 && used.at(-1)! >= 0.95 * SNAPSHOTS * bytes
  };
}

async function javaScript(lab: Lab): Promise<Result> {
  const urls = () =>
    lab.page(() =>
      performance
        .getEntriesByType('resource')
        .map(({ name }) => name)
        .filter(name => name.includes('/jupyterlab-cppscope/static/'))
    );
  // The browser's list of what was fetched would stop at 250 entries.
  await lab.page(() => performance.setResourceTimingBufferSize(1e5));
  await lab.open(['int work() {\n  int v[3] = {1, 2, 3};\n  return v[0];\n}\nwork();', 'int n;']);
  await lab.run(1);
  await lab.page(page => page.runToBreakpoint(0, 3));
  await lab.page(page => page.settle());
  const before = await urls();
  await lab.command('cppscope:plot', { expression: 'v' });
  const size = async (list: string[]): Promise<number> => {
    const files = await Promise.all(list.map(async url => (await fetch(url)).arrayBuffer()));
    return files.reduce((sum, file) => sum + gzipSync(file).length, 0) / 1000;
  };
  const [early, all] = [await size(before), await size(await urls())];
  return {
    work: 'JavaScript before the first plot, paused',
    ours: `${early.toFixed(0)} KB gzipped`,
    beside: `after it: ${all.toFixed(0)} KB`,
    outcome: `${before.length} files`,
    target: '100 KB',
    met: early <= 100 && before.some(url => url.includes('remoteEntry'))
  };
}

export const rows: Row[] = [
  {
    name: 'page-memory',
    order: 70,
    run: async lab => [
      await memory(lab, '10M', series(1e7)),
      await memory(lab, '2000x2000', heatmap(2000))
    ]
  },
  { name: 'javascript', order: 90, run: javaScript }
];
