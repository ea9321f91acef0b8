import { expect, test } from './lab';

test('a sparse matrix with millions of entries draws, and the sidebar counts them', async ({
  lab,
  page
}) => {
  await lab.create([
    `#include <Eigen/SparseCore>
const int n = 1000000;
Eigen::SparseMatrix<double> A(n, n);
A.resizeNonZeros(3 * n);
int *starts = A.outerIndexPtr(), *rows = A.innerIndexPtr();
double* values = A.valuePtr();
for (int k = 0; k < 3 * n; ++k) rows[k] = (k / 3 + k % 3 * 200000) % n, values[k] = rows[k];
for (int j = 0; j <= n; ++j) starts[j] = 3 * j;
Eigen::SparseMatrix<double> B(6, 8);
B.insert(4, 1) = 2; B.insert(0, 7) = 0; B.insert(2, 2) = NAN;`,
    'B.makeCompressed();',
    'rows[0] = 1; values[0] = 0;'
  ]);
  await lab.run(0);
  expect(await lab.command('cppscope:read', { expression: 'B' })).toMatchObject({
    shape: [6, 8],
    rows: [0, 2, 4],
    columns: [7, 2, 1],
    values: [0, NaN, 2]
  });
  const t0 = Date.now(); //TMP
  await lab.command('cppscope:plot', { expression: 'A' });
  console.log('PLOT ms', Date.now() - t0); //TMP
  const chart = lab.window.locator('.jp-CppScope-chart');
  await expect(chart).toHaveAttribute('aria-label', /3,000,000 stored entries/);
  await lab.command('cppscope:plot', { expression: 'B' });
  await page.screenshot({ path: test.info().outputPath('spy.png') });
  await page.screenshot({ path: '/tmp/eig/light.png' }); //TMP

  // Compressing changes no entry, while moving one is a change even if no value changes.
  await lab.run(1, 2);
  await expect.poll(() => lab.components(), { timeout: 30_000 }).toMatchObject([
    { type: 'spy', revisions: 2 },
    { type: 'spy', revisions: 1 }
  ]);
  await lab.debug();
  await expect(lab.value('A')).toHaveText('sparse double[1000000][1000000], 3000000 stored');
  await page.theme.setDarkTheme(); //TMP
  await page.screenshot({ path: '/tmp/eig/dark.png' }); //TMP
});
