import { expect, test } from './lab';

const TYPES = `#include <string>
#include <vector>
struct Solver { int steps = 3; std::vector<double> residual{3, 4.5}; };
void inner(int n) {
  std::vector<double> v{7, 8, 9};
  std::vector<float> w{1};
  v[0] += n; // inner stop
}
void outer() {
  std::vector<double> v{1, 2};
  std::vector<int> w{5, 6};
  Solver solver;
  std::string label = "<b>é</b>";
  double rate = 0.25;
  double* bare = &rate;
  rate *= 2; // outer stop
  inner(2);
}`;

test('the menu offers exactly what can be plotted, and plots keep to their variable', async ({
  lab,
  page
}) => {
  await lab.create([TYPES, 'std::vector<double> v(4);\nouter();']);
  await lab.run(0);
  await lab.debug();
  await lab.breakAt('outer stop');
  await lab.breakAt('inner stop');
  await lab.start(1);
  await expect(lab.value('rate')).toHaveText('0.25');
  await expect(lab.value('label')).toHaveText('"<b>é</b>"');
  await expect(lab.value('v')).toHaveText('double[2] {1, 2}');

  const offered = async (open: () => Promise<void>) => {
    await open();
    await expect(page.locator('.lm-Menu')).toBeVisible();
    const labels = await page.locator('.lm-Menu-itemLabel:visible').allInnerTexts();
    await page.keyboard.press('Escape');
    return labels.filter(label => label.startsWith('Plot'));
  };
  const inTree = (name: string) => offered(() => lab.variable(name).click({ button: 'right' }));

  await test.step('in the tree', async () => {
    expect(await inTree('v')).toEqual(['Plot v', 'Plot As']);
    for (const name of ['solver', 'label', 'rate', 'bare']) {
      expect(await inTree(name), name).toEqual([]);
    }
    await lab.variable('solver').click();
    expect(await inTree('steps')).toEqual([]);
    await lab.variable('residual').click({ button: 'right' });
    await lab.menu('Plot As').hover();
    await lab.menu('Histogram').click();
    await expect
      .poll(() => lab.components())
      .toMatchObject([{ name: 'solver.residual', type: 'histogram' }]);
    await lab.window.getByTitle('Clear Plot').click();
    expect(await lab.components()).toEqual([]);
  });

  await test.step('in the table', async () => {
    const names = await page
      .locator(
        '.jp-DebuggerVariables-body jp-tree-view > jp-tree-item > .jp-DebuggerVariables-name'
      )
      .allInnerTexts();
    await page.getByTitle('Table View').click();
    const table = page.locator('.jp-DebuggerVariables-grid .lm-DataGrid');
    const at = (row: number) => () =>
      table.click({ button: 'right', position: { x: 30, y: 30 + 20 * row } });
    await expect(table).toBeVisible();
    await expect.poll(() => offered(at(names.indexOf('w')))).toEqual(['Plot w', 'Plot As']);
    expect(await offered(at(names.indexOf('solver')))).toEqual([]);
    expect(await offered(at(-1))).toEqual([]);
    await page.screenshot({ path: test.info().outputPath('table.png') });
    await at(names.indexOf('v'))();
    await lab.menu('Plot v').click();
    await page.getByTitle('Tree View').click();
  });

  await test.step('across frames', async () => {
    await lab.command('cppscope:plot', { expression: 'w' });
    await lab.press('Continue');
    const status = lab.window.locator('.jp-CppScope-status');
    await expect(status).toContainText('The plot shows the v of outer(). The v in this frame is');
    expect((await lab.command('cppscope:read', { expression: 'v' })).values).toEqual([7, 8, 9]);
    expect(await lab.components()).toMatchObject([
      { name: 'v', shape: [2], revisions: 1 },
      { name: 'w', shape: [2], cppType: 'std::vector<int>', revisions: 1 }
    ]);
    await page.screenshot({ path: test.info().outputPath('namesake.png') });
    await page.locator('.jp-DebuggerCallstackFrame', { hasText: 'outer' }).click();
    await expect(status).toBeEmpty();
    expect(await lab.components()).toMatchObject([{ shape: [2], revisions: 1 }, { revisions: 1 }]);
    expect((await lab.command('cppscope:read', { expression: 'v' })).values).toEqual([1, 2]);
    await lab.press('Continue');
    await lab.finish();
    await expect(status).toContainText('Not live: v. The v of outer() is not in scope here, and');
    await expect(status).toContainText('Not live: w. It is not in scope here.');
    expect(await lab.components()).toMatchObject([{ shape: [2], revisions: 1 }, { revisions: 1 }]);
  });

  await test.step('locals are inserted as a picture, since %plot cannot read them', async () => {
    await lab.window.getByTitle('Insert as cell').first().click();
    const cell = page.locator('.jp-MarkdownCell');
    await expect(cell).toContainText('v as of: Cell [2], line 7 of [1], stop 2.');
    await expect(cell.locator('img')).not.toHaveJSProperty('naturalWidth', 0);
  });
});

test('a segmentation fault stops at its line, and plots outlive the kernel', async ({
  lab,
  page
}) => {
  await lab.create([
    '#include <vector>\nvoid crash(int* p) {\n  std::vector<double> v{4, 5, 6};\n  *p = 1;\n}',
    'crash(nullptr);'
  ]);
  await lab.debug();
  await lab.run(0);
  await lab.start(1);
  await expect(page.locator('.jp-DebuggerCallstackFrame').first()).toContainText(/crash.*:4/s);
  await lab.variable('v').click({ button: 'right' });
  await lab.menu('Plot v').click();
  await expect.poll(() => lab.components()).toMatchObject([{ name: 'v', shape: [3] }]);
  await page.evaluate(() => (window as any).panel.sessionContext.shutdown());
  await expect(lab.window.locator('.jp-CppScope-status')).toContainText('Not live: v. The kernel');
  await expect(lab.window.locator('.jp-CppScope-chart')).toHaveAttribute('aria-label', /\bv\b/);
  await expect(lab.command('cppscope:read', { expression: 'v' })).rejects.toThrow(
    /No kernel is running/
  );
});
