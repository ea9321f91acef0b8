import { expect, test } from './lab';

const SETUP = `#include <cmath>
#include <string>
#include <vector>
#include <unistd.h>
struct Solver { int steps = 3; std::string label = "cg"; std::vector<double> residual{8, 4, 3}; };
struct Particle { double x, mass; };
template <class T> class Table {
  T* m_data; int m_n = 2, m_m = 3;
 public:
  Table() : m_data(new T[6]{1, 2, 3, 4, 5, 6}) {}
};
std::vector<double> u{1, 2, 6}, wave(1000000), holes{1, NAN, 3, INFINITY, NAN, 2, 5};
double field[40][60];
double rate = 0.25;
double* bare = &rate;
Solver solver;
std::vector<Particle> particles{{1, 2}, {3, 4}};
Table<double> table;
void step() {
  std::vector<int> inner{5, 6};
  inner[0]++; // stop
}
void work() {
  std::vector<int> outer{7};
  step();
}
for (int i = 0; i < 1000000; i++) wave[i] = std::sin(i * 2e-5) * std::exp(i * -2e-6);
for (int i = 0; i < 2400; i++) field[i / 60][i % 60] = std::sin(i / 60 * 0.1) * std::cos(i % 60 * 0.1);`;

test('the side panel lists, previews and plots variables', async ({ lab, page }) => {
  const panel = page.locator('.jp-CppScope-variables');
  const row = (name: string) => panel.locator(`[role=treeitem][data-expression="${name}"]`);
  const changed = panel.locator('.jp-mod-changed .jp-CppScope-name');
  const plotted = async (name: string) =>
    (await lab.components()).find((component: any) => component.name === name);
  const requests = (): Promise<string[]> => page.evaluate(() => (window as any).sent.splice(0));

  await lab.write('cppscope.spec.json', '// mine\n{ "Vectors": [] }');
  await lab.create([
    SETUP,
    'u[0] = 4; rate = 0.5; solver.residual[2] = 0;',
    'std::vector<double> u{7, 8};',
    'work();',
    'usleep(2500000);'
  ]);
  await page.evaluate(() => {
    const sent: string[] = ((window as any).sent = []);
    (window as any).panel.sessionContext.session.kernel.anyMessage.connect(
      (_: unknown, { msg, direction }: any) =>
        direction === 'send' &&
        /^cppscope/.test(msg.content.command) &&
        sent.push(msg.content.command)
    );
  });
  await lab.run(0);
  expect(await requests(), 'before it is shown').toEqual([]);

  await test.step('previews', async () => {
    await lab.command('cppscope:variables');
    await expect(row('u')).toHaveText(/u vector<double>\s+3\s*min 1 max 6 mean 3/);
    await expect(panel.getByLabel('Filter variables')).toBeFocused();
    await expect(row('holes')).toContainText('2 NaN, 1 ∞');
    await expect(row('rate')).toContainText('0.25');
    await expect(row('bare')).toContainText('Plot bare,n');
    await expect(row('field').locator('canvas')).toBeVisible();
    await expect(row('wave').locator('.jp-CppScope-thumbnail svg')).toBeVisible();
    await expect(row('table')).toHaveAttribute('aria-expanded', 'false');
    const sent = await requests();
    expect(sent).toContain('cppscope/release');
    expect(sent).not.toContain('cppscope/range');
  });

  await test.step('no row moves with the focus', async () => {
    const tops = () =>
      panel.getByRole('treeitem').evaluateAll(all => all.map(one => one.offsetTop));
    const before = await tops();
    await page.keyboard.press('Shift');
    await row('bare').focus();
    const reason = (await row('bare').locator('.jp-CppScope-reason > span').boundingBox())!;
    expect(reason.height, 'it takes several lines').toBeGreaterThan(25);
    expect(await tops()).toEqual(before);
  });

  await test.step('hidden, it asks nothing', async () => {
    await page.sidebar.openTab('filebrowser');
    await requests();
    await lab.run(4);
    expect((await requests()).filter(name => name !== 'cppscope/release')).toEqual([]);
    await lab.command('cppscope:variables');
  });

  await test.step('by keyboard', async () => {
    await panel.getByLabel('Filter variables').fill('solv');
    await expect(panel.getByRole('treeitem')).toHaveCount(1);
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('ArrowRight');
    await expect(panel.locator('.jp-CppScope-name')).toHaveText(['solver', 'steps', 'residual']);
    await page.keyboard.press('End');
    await page.keyboard.press('Shift+F10');
    await lab.menu('Plot as Histogram').click();
    await expect.poll(() => plotted('solver.residual')).toMatchObject({ type: 'histogram' });
    await panel.getByLabel('Filter variables').fill('');
    await row('particles').press('Enter');
    await expect(row('particles[:].mass')).toContainText('min 2 max 4');
    await panel.getByLabel('Plot an expression').fill('nothing');
    await page.keyboard.press('Enter');
    await expect(panel.getByRole('alert')).toContainText('no variable nothing');
  });

  await test.step('after each cell', async () => {
    await row('u').click();
    await expect.poll(() => plotted('u')).toMatchObject({ revisions: 1 });
    await lab.run(1);
    await expect(changed).toHaveText(['u', 'rate', 'solver', 'residual']);
    await expect.poll(() => plotted('u')).toMatchObject({ revisions: 2 });
    await lab.run(2);
    await expect(row('u')).toContainText('min 7 max 8');
    await expect(changed).toHaveText(['u']);
    await expect.poll(() => plotted('u')).toMatchObject({ revisions: 3, shape: [2] });
  });

  await test.step('make plottable', async () => {
    await row('table').click({ button: 'right' });
    await lab.menu('Make plottable…').click();
    const dialog = page.locator('.jp-CppScope-draft');
    const save = dialog.getByRole('button', { name: 'Save and Plot' });
    await expect(dialog.getByRole('status')).toContainText('Which member counts the rows?');
    await expect(save).toBeDisabled();
    await dialog.getByLabel('Rows').selectOption('m_n');
    await expect(dialog.getByRole('status')).toContainText('2×3');
    await dialog.getByLabel('Storage order').selectOption('Column-major');
    await expect(save).toBeEnabled();
    await expect(save).toBeInViewport();
    await expect(async () => {
      await save.focus();
      await expect(save).toBeFocused({ timeout: 500 });
    }).toPass({ timeout: 20_000 });
    await page.keyboard.press('Enter');
    await expect(row('table')).toContainText('2×3');
    const { values } = await lab.command('cppscope:read', { expression: 'table' });
    expect(values).toEqual([1, 3, 5, 2, 4, 6]);
    const file = await page.request.get(`/files/${lab.folder}/cppscope.spec.json`);
    expect(await file.text()).toMatch(/^\/\/ mine\n[^]*"Table<\*>"[^]*"Vectors": \[\]/);
    await lab.write('cppscope.spec.json', '{}');
    await expect(row('table')).toHaveAttribute('aria-expanded', 'false');
  });

  await test.step('paused, and busy', async () => {
    await lab.debug();
    await lab.breakAt('// stop');
    await lab.start(3);
    await expect(row('inner')).toContainText('min 5 max 6');
    await expect(row('table')).toHaveAttribute('aria-expanded', 'false');
    await expect(row('table')).not.toHaveClass(/jp-mod-(changed|stale)/);
    await page.locator('.jp-DebuggerCallstack-body li', { hasText: 'work' }).click();
    await expect(row('outer')).toContainText('min 7 max 7');
    await expect(row('inner')).toHaveCount(0);
    await lab.press('Continue');
    await lab.finish();
    await lab.start(4);
    await expect(panel.getByRole('status')).toHaveText('Kernel busy');
    await lab.finish();
  });

  await test.step('a restart, and a console', async () => {
    await page.evaluate(() => (window as any).panel.sessionContext.restartKernel());
    await expect(panel).toContainText('No variables yet');
    await page.evaluate(async () => {
      const { commands } = (window as any).jupyterapp;
      const made = await commands.execute('console:create', {
        kernelPreference: { name: 'cppscope' }
      });
      await made.sessionContext.ready;
      await made.console.inject('int counts[] = {2, 4};');
    });
    await expect(row('counts')).toContainText('min 2 max 4 mean 3');
  });
});
