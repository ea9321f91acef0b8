import { marker, type Data } from './data';
import type { Lab } from './lab';
import { warmMedian } from './row';

/** Opens a notebook that holds the data, and a second cell for the caller. */
export async function declare(lab: Lab, data: Data, cell = ''): Promise<void> {
  await lab.open([cell, data.cpp]);
  await lab.run(1);
}

function timePlot(lab: Lab, data: Data, round: number): Promise<number> {
  return lab.page((page, marker) => page.timePlot('v', marker), marker(data, round));
}

/** A plot follows its variable, so it is cleared before the data changes. */
async function clear(lab: Lab): Promise<void> {
  await lab.page(page => page.settle());
  await lab.command('cppscope:clear');
}

export async function timeIdle(lab: Lab, data: Data): Promise<number> {
  await declare(lab, data);
  return warmMedian(async round => {
    await clear(lab);
    await lab.run(0, `fill(v, ${round});`);
    return timePlot(lab, data, round);
  });
}

/** `v` is a local of the paused function, and each round is a new stop. */
export async function timePaused(lab: Lab, data: Data): Promise<number> {
  const loop = `void work() {
  auto v = ::v;
  for (int round = 0; round < 100; round++) {
    fill(v, round);
    v[0] += 0;
  }
}
work();`;
  await declare(lab, data, loop);
  await lab.page(page => page.runToBreakpoint(0, 5));
  return warmMedian(async round => {
    if (round) {
      await clear(lab);
      await lab.page(page => page.continueToStop());
    }
    return timePlot(lab, data, round);
  });
}
