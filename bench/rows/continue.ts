import { ms, warmMedian, type Row } from '../row';

const NAMES = ['a', 'b', 'c', 'd', 'e'];
const FILL = `#include <cmath>
#include <vector>
void fill(std::vector<double>& v, double height) {
  double* p = v.data();
  for (long i = 0; i < 100000; i++) p[i] = height * (i % 20000) / 20000;
}`;
const LOOP = `void work() {
  std::vector<double> ${NAMES.map(name => `${name}(100000)`).join(', ')};
  for (int round = 1; round < 100; round++) {
    ${NAMES.map((name, k) => `fill(${name}, round + ${k});`).join(' ')}
    a[0] += 0;
  }
}
work();`;

export const rows: Row[] = [
  {
    name: 'continue',
    order: 40,
    run: async lab => {
      await lab.open([LOOP, FILL]);
      await lab.run(1);
      await lab.page(page => page.runToBreakpoint(0, 5));
      const bare = await warmMedian(() => lab.page(page => page.timeContinue(false)));
      for (const expression of NAMES) {
        await lab.command('cppscope:plot', { expression });
      }
      const ours = await warmMedian(() => lab.page(page => page.timeContinue(true)));
      return {
        work: 'continue with five series of 100K',
        ours: ms(ours),
        beside: `nothing plotted: ${ms(bare)}`,
        outcome: `${(ours / bare).toFixed(2)}x, ${ms(ours - bare)} more`,
        target: '1.5x, or 100 ms more',
        met: ours <= 1.5 * bare || ours - bare <= 100
      };
    }
  }
];
