import { marker, series } from '../data';
import type { Lab } from '../lab';
import { declare } from '../plotting';
import { childOf, forgetPeak, peakMemory } from '../processes';
import { mb, median, ms, ROUNDS, type Result, type Row } from '../row';

const SIZES = [1e6, 1e7, 1e8];
/** What the bridge may need beside 1.5 times the copy: overviews, and ranges on their way. */
const CONSTANT = 16e6;
/** What ten times the data may cost. */
const LINEAR = 10;

interface Costs {
  paint: number;
  arrival: number;
  /** Bytes above what the same process needed for a thousand numbers. */
  bridge: number;
  page: number;
}

async function pageMemory({ browser }: Lab): Promise<number> {
  await browser.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await browser.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

async function measure(lab: Lab, size: number): Promise<Costs> {
  const data = series(size);
  await declare(lab, data);
  await lab.command('cppscope:plot', { expression: 'v[:1000]' });
  // The bridge starts V8 by itself once the kernel is idle. That cost does not come from the data.
  await lab.run(0, '%plot --help');
  const bridge = childOf(lab.server.pid, 'jupyterlab_cppscope.bridge');
  forgetPeak(bridge);
  const base = { bridge: peakMemory(bridge), page: await pageMemory(lab) };
  const [paints, arrivals]: number[][] = [[], []];
  let page = 0;
  for (let round = 0; round <= ROUNDS; round++) {
    await lab.command('cppscope:clear');
    await lab.run(0, `fill(v, ${round});`);
    const times = await lab.page((page, m) => page.timeArrival('v', m), marker(data, round));
    if (round) {
      paints.push(times.paint);
      arrivals.push(times.arrival);
    } else {
      // Later, the page also holds the cleared plots, for Undo.
      page = (await pageMemory(lab)) - base.page;
    }
  }
  const costs = { paint: median(paints), arrival: median(arrivals), page };
  return { ...costs, bridge: peakMemory(bridge) - base.bridge };
}

function growth(work: string, values: number[], unit: (value: number) => string): Result {
  const factor = values[2] / values[1];
  return {
    work: `100M doubles: ${work}`,
    ours: unit(values[2]),
    beside: `1M ${unit(values[0])}, 10M ${unit(values[1])}`,
    outcome: `${factor.toFixed(1)}x that of 10M`,
    target: `${LINEAR}x`,
    met: Number(factor.toFixed(1)) <= LINEAR
  };
}

function bridgeMemory(peaks: number[]): Result {
  const shares = peaks.map((peak, k) => peak / (8 * SIZES[k]));
  return {
    work: 'memory in the bridge, at its peak',
    ours: peaks.map(mb).join(', '),
    beside: `snapshots of ${SIZES.map(size => mb(8 * size)).join(', ')}`,
    outcome: shares.map(share => `${share.toFixed(2)}x`).join(', '),
    target: `1.5x + ${mb(CONSTANT)}`,
    met: peaks.every((peak, k) => peak <= 1.5 * 8 * SIZES[k] + CONSTANT)
  };
}

export const rows: Row[] = [
  {
    name: 'growth',
    order: 60,
    run: async lab => {
      const costs: Costs[] = [];
      for (const size of SIZES) {
        costs.push(await measure(lab, size));
        await lab.reset();
      }
      const all = (key: keyof Costs): number[] => costs.map(one => one[key]);
      return [
        bridgeMemory(all('bridge')),
        growth('first paint', all('paint'), ms),
        growth('all data drawn', all('arrival'), ms),
        growth('memory in the page', all('page'), mb)
      ];
    }
  }
];
