import { execFileSync } from 'node:child_process';
import type { Lab } from '../lab';
import { median, ms, ROUNDS, type Result, type Row } from '../row';
import { UNWRAPPED } from '../server';

const KERNELS = ['cppscope', UNWRAPPED];

function overhead(work: string, times: number[][], most: number): Result {
  const [wrapped, unwrapped] = times.map(rounds => median(rounds.slice(1)));
  const more = wrapped - unwrapped;
  return {
    work,
    ours: ms(wrapped),
    beside: `unwrapped ${ms(unwrapped)}`,
    outcome: `${more < 0 ? '-' : '+'}${ms(Math.abs(more))}`,
    target: `+${most} ms`,
    met: more <= most
  };
}

/** At the kernel's sockets: a cell takes some 50 ms from the page, which would hide the bridge. */
function timeCells(): number[][] {
  return JSON.parse(execFileSync('python', ['-m', 'bench.cell'], { encoding: 'utf8' }));
}

async function timeStarts(lab: Lab): Promise<number[][]> {
  const times = KERNELS.map((): number[] => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [index, name] of KERNELS.entries()) {
      const time = await lab.page(async (page, name) => {
        const start = performance.now();
        const kernel = await page.startKernel(name);
        const time = performance.now() - start;
        await kernel.shutdown();
        return time;
      }, name);
      times[index].push(time);
    }
  }
  return times;
}

export const rows: Row[] = [
  {
    name: 'cell',
    order: 50,
    run: async () => overhead('a trivial cell through the bridge', timeCells(), 5)
  },
  {
    name: 'start',
    order: 51,
    run: async lab => overhead('kernel start through the bridge', await timeStarts(lab), 500)
  }
];
