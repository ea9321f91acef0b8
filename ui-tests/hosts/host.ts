import { expect, type Page } from '@playwright/test';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Lab } from '../lab';

export const SERVER_CONFIG = `--config=${join(__dirname, 'jupyter_config.py')}`;

/** A notebook in JupyterLab or in Notebook 7, on a server that has none of Galata's helpers. */
export class Host extends Lab {
  /** The page's uncaught errors in the extension, and its complaints about loading it. */
  readonly errors: string[] = [];

  /** `root` is the server's folder, and `pages` the address under which it shows notebooks. */
  constructor(
    page: Page,
    private readonly root: string,
    private readonly pages: string
  ) {
    super(page as Lab['page'], 'work');
    page.on(
      'pageerror',
      ({ stack }) => void (stack?.includes('cppscope') && this.errors.push(stack))
    );
    page.on('console', message => {
      if (
        ['warning', 'error'].includes(message.type()) &&
        /jupyterlab-cppscope/.test(message.text())
      ) {
        this.errors.push(message.text());
      }
    });
  }

  /** Where a file beside the notebook lies on the disk. */
  path(name: string) {
    return join(this.root, this.folder, name);
  }

  override async write(name: string, text: string) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** The first notebook opens by its address. */
  override async open(name: string) {
    if (await this.page.evaluate(() => 'panel' in window)) {
      return super.open(name);
    }
    await this.page.goto(`${this.pages}/${this.folder}/${name}`);
    await this.loaded();
  }

  async loaded() {
    await expect(this.page.locator('.jp-NotebookPanel')).toBeVisible({ timeout: 90_000 });
    await this.page.evaluate(async () => {
      const { shell, restored } = (window as any).jupyterapp;
      await restored;
      const panel = [...shell.widgets('main')].find(widget => widget.sessionContext);
      await panel.sessionContext.ready;
      await panel.sessionContext.session.kernel.info;
      (window as any).panel = panel;
    });
  }

  override async showDebugger() {
    if (!(await this.page.locator('#jp-debugger-sidebar').isVisible())) {
      await this.command('debugger:show-panel');
    }
  }
}
