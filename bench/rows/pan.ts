import { heatmap, series, type Data } from '../data';
import type { Lab } from '../lab';
import { declare } from '../plotting';
import { median, ms, type Result, type Row } from '../row';

const LONGEST_MS = 100;

/** Noise, since a smooth large value is no harder to draw than a small one. */
function roughen({ kind, elements }: Data): string {
  return `double* p = &v${kind === 'heatmap' ? '[0][0]' : '[0]'};
unsigned long s = 1;
for (long i = 0; i < ${elements}; i++) p[i] += ((s = s * 6364136223846793005ul + 1) >> 40) / 3.3e7;`;
}

async function measure(lab: Lab, data: Data) {
  await lab.reset();
  await declare(lab, data);
  await lab.run(0, `fill(v, 0);\n${roughen(data)}`);
  await lab.command('cppscope:plot', { expression: 'v' });
  const rounds = [];
  for (let round = 0; round < 3; round++) {
    rounds.push(await lab.page(page => page.panAndZoom()));
  }
  // The first round warms up, but a long task counts there too.
  const warm = rounds.slice(1);
  return {
    pan: median(warm.flatMap(({ pan }) => pan)),
    zoom: median(warm.flatMap(({ zoom }) => zoom)),
    longest: Math.max(...rounds.map(({ longest }) => longest))
  };
}

async function compare(lab: Lab, names: string[], large: Data, small: Data): Promise<Result> {
  const [base, ours] = [await measure(lab, small), await measure(lab, large)];
  const ratio = Math.max(ours.pan / base.pan, ours.zoom / base.zoom);
  const task = ours.longest ? `longest task ${ms(ours.longest)}` : 'no task over 50 ms';
  return {
    work: `a frame of pan, of zoom: ${names[0]}`,
    ours: `${ms(ours.pan)}, ${ms(ours.zoom)}`,
    beside: `${names[1]}: ${ms(base.pan)}, ${ms(base.zoom)}`,
    outcome: `${ratio.toFixed(2)}x, ${task}`,
    target: `2x, no task over ${LONGEST_MS} ms`,
    met: ratio <= 2 && ours.longest <= LONGEST_MS
  };
}

export const rows: Row[] = [
  {
    name: 'pan-series',
    order: 41,
    run: lab => compare(lab, ['10M points', '1K'], series(1e7), series(1e3))
  },
  {
    name: 'pan-heatmap',
    order: 42,
    run: lab => compare(lab, ['2000x2000', '20x20'], heatmap(2000), heatmap(20))
  }
];
