import type { Lab } from '../lab';
import { median, ms, warmMedian, type Result, type Row } from '../row';

const DATA = `#include <cmath>
double field[1000][1000], points[1000000][3];
void fill(int round) {
  for (long i = 0; i < 1000000; i++) {
    double x = std::fmod(i * 0.7548776662, 1), y = std::fmod(i * 0.5698402910, 1);
    field[i / 1000][i % 1000] = std::sin(i / 1e5 + round) * std::cos(i % 1000 / 100.0);
    points[i][0] = x, points[i][1] = y, points[i][2] = std::sin(10 * x + round) * std::cos(10 * y);
  }
}`;
const SCENES = [
  ['`surface` of 1000x1000', 'field', 'surface'],
  ['`scatter3d` of 1M', 'points', 'scatter3d'],
  ['`smooth3d` of 1M', 'points', 'smooth3d']
];

async function measure(lab: Lab, [work, expression, type]: string[]): Promise<Result> {
  const picture = await warmMedian(async round => {
    await lab.command('cppscope:clear');
    await lab.run(1, `fill(${round});`);
    return lab.page((page, args) => page.timeWhole(args), { expression, type });
  });
  const frame = median(await lab.page(page => page.turn()));
  const ours = `${ms(picture)} until all is drawn, ${ms(frame)} a frame`;
  return { work, ours, beside: '', outcome: '', target: '' };
}

export const rows: Row[] = [
  {
    name: 'surfaces',
    order: 95,
    run: async lab => {
      await lab.open([DATA, '']);
      await lab.run(0);
      const results: Result[] = [];
      for (const scene of SCENES) {
        results.push(await measure(lab, scene));
      }
      return results;
    }
  }
];
