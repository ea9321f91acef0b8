// Galata's index loads its benchmark reporter, whose large packages are not installed.
import { test as base } from '@jupyterlab/galata/lib/fixtures';
import type { IJupyterLabPageFixture } from '@jupyterlab/galata/lib/jupyterlabpage';
import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export { expect };

/** What a user does with a C++ notebook. */
export class Lab {
  constructor(
    readonly page: IJupyterLabPageFixture,
    readonly folder: string
  ) {}

  get window() {
    return this.page.locator('.jp-CppScope-window');
  }

  async write(name: string, text: string) {
    await this.page.contents.uploadContent(text, 'text', `${this.folder}/${name}`);
  }

  /** Opens the first of these files from examples/, with the others beside it. */
  async openExample(...names: string[]) {
    for (const name of names) {
      await this.write(basename(name), readFileSync(join(__dirname, '../examples', name), 'utf8'));
    }
    await this.open(names[0]);
  }

  async create(cells: string[], name = 'test.ipynb', kernel = 'cppscope') {
    const cell = { cell_type: 'code', metadata: {}, outputs: [], execution_count: null };
    const notebook = {
      nbformat: 4,
      nbformat_minor: 4,
      metadata: { kernelspec: { name: kernel, display_name: kernel } },
      cells: cells.map(source => ({ ...cell, source }))
    };
    await this.write(name, JSON.stringify(notebook));
    await this.open(name);
  }

  async open(name: string) {
    await this.page.evaluate(async path => {
      const panel = await (window as any).jupyterapp.commands.execute('docmanager:open', { path });
      await panel.sessionContext.ready;
      await panel.sessionContext.session?.kernel?.info;
      (window as any).panel = panel;
    }, `${this.folder}/${name}`);
  }

  /** Runs a JupyterLab command, and gives its result with typed arrays made plain. */
  command(id: string, args: object = {}): Promise<any> {
    return this.page.evaluate(
      async ([id, args]) => {
        const result = await (window as any).jupyterapp.commands.execute(id, args);
        const plain = ([key, value]: [string, any]) => [
          key,
          ArrayBuffer.isView(value) ? [...(value as any)] : value
        ];
        const isData = result?.constructor === Object;
        return isData ? Object.fromEntries(Object.entries(result).map(plain)) : undefined;
      },
      [id, args] as const
    );
  }

  /** The index of the cell that holds this text. */
  async find(text: string): Promise<{ cell: number; line: number }> {
    const sources: string[] = await this.page.evaluate(() =>
      (window as any).panel.content.widgets.map((cell: any) =>
        cell.model.type === 'code' ? cell.model.sharedModel.getSource() : ''
      )
    );
    const cell = sources.findIndex(source => source.includes(text));
    return { cell, line: sources[cell].split('\n').findIndex(line => line.includes(text)) + 1 };
  }

  async select(cell: number) {
    await this.page.evaluate(async cell => {
      const { panel, jupyterapp } = window as any;
      jupyterapp.shell.activateById(panel.id);
      panel.content.activeCellIndex = cell;
      await panel.content.scrollToItem(cell, 'center');
    }, cell);
    await this.page.waitForFunction(
      () => (window as any).jupyterapp.shell.currentWidget === (window as any).panel
    );
  }

  /** Starts a cell, and does not wait for its end. */
  async start(cell: number) {
    await this.select(cell);
    await this.page.evaluate(() => {
      (window as any).running = (window as any).jupyterapp.commands.execute('notebook:run-cell');
    });
  }

  async finish() {
    expect(await this.page.evaluate(() => (window as any).running), 'the cell ran').toBe(true);
  }

  async run(...cells: number[]) {
    for (const cell of cells) {
      await this.start(cell);
      await this.finish();
    }
  }

  async debug() {
    await this.page.locator('.jp-DebuggerBugButton:visible:not([disabled])').click();
    await expect(this.page.locator('.jp-DebuggerBugButton:visible')).toHaveAttribute(
      'aria-pressed',
      'true'
    );
    await this.showDebugger();
  }

  async showDebugger() {
    await this.page.sidebar.openTab('jp-debugger-sidebar');
  }

  /** Clicks the gutter beside the line that holds this text. */
  async breakAt(text: string) {
    await this.select((await this.find(text)).cell);
    const cell = this.page.locator('.jp-Notebook:visible .jp-Cell.jp-mod-active');
    const line = cell.locator('.cm-line', { hasText: text }).first();
    // Hovering waits until the notebook has stopped scrolling.
    await line.hover({ position: { x: 5, y: 5 } });
    const gutter = (await cell.locator('.cm-gutter.cm-breakpoint-gutter').boundingBox())!;
    const { y, height } = (await line.boundingBox())!;
    const count = await this.page.locator('.jp-DebuggerBreakpoint').count();
    await this.page.mouse.click(gutter.x + gutter.width / 2, y + height / 2);
    await expect(this.page.locator('.jp-DebuggerBreakpoint')).not.toHaveCount(count);
  }

  async press(button: 'Continue' | 'Next' | 'Step In' | 'Step Out' | 'Terminate') {
    await this.page.locator(`#jp-debugger-sidebar jp-button[title^="${button}"]`).click();
  }

  /** The label of a row in the debugger's tree of variables. */
  variable(name: string) {
    return this.page.locator('.jp-DebuggerVariables-name').getByText(name, { exact: true });
  }

  /** The value shown in that row. */
  value(name: string) {
    return this.variable(name).locator('xpath=following-sibling::span[1]');
  }

  menu(label: string) {
    return this.page.locator('.lm-Menu-itemLabel:visible').getByText(label, { exact: true });
  }

  async components(session = 'data') {
    return (await this.command('cppscope:list'))[session];
  }
}

export const test = base.extend<{ lab: Lab }>({
  autoGoto: false,
  lab: async ({ page, tmpPath }, use) => {
    // Galata gives JupyterLab a fixed 15 s to start, which a loaded machine overruns.
    const wait = page.waitForCondition.bind(page);
    page.waitForCondition = (condition, timeout = 90_000) => wait(condition, timeout);
    // Galata answers every POST about kernels with 201, which JupyterLab takes for a failed restart.
    await page.route(/\/api\/kernels\/[^/]+\/(restart|interrupt)/, route => route.continue());
    await page.goto(`tree/${tmpPath}?reset`);
    const errors: string[] = [];
    page.on('pageerror', error => {
      if (error.stack?.includes('jupyterlab-cppscope')) {
        errors.push(error.stack);
      }
    });
    await use(new Lab(page, tmpPath));
    expect(errors, 'uncaught errors of the extension').toEqual([]);
  }
});
