import type { Lab } from '../lab';
import { median, ms, ROUNDS, type Result, type Row } from '../row';
import { UNWRAPPED } from '../server';

const KERNELS = ['cppscope', UNWRAPPED];
/** A cell takes so little time that five rounds would measure the noise. */
const CELLS = 101;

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

/** For each kernel, from the request to the reply and the idle status. The kernels take turns. */
function timeCells(lab: Lab): Promise<number[][]> {
  return lab.page(
    async (page, names, cells) => {
      const kernels = await Promise.all(names.map(name => page.startKernel(name)));
      const times = names.map((): number[] => []);
      for (let round = 0; round <= cells; round++) {
        for (const [index, kernel] of kernels.entries()) {
          await page.sleep(20);
          const start = performance.now();
          await page.execute(kernel, `n = ${round};`);
          times[index].push(performance.now() - start);
        }
      }
      return times;
    },
    KERNELS,
    CELLS
  );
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
    run: async lab => overhead('a trivial cell through the bridge', await timeCells(lab), 5)
  },
  {
    name: 'start',
    order: 51,
    run: async lab => overhead('kernel start through the bridge', await timeStarts(lab), 500)
  }
];
