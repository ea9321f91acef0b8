import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Browser } from './browser';
import type * as Page from './page';
import { Server } from './server';

/** What page/index.ts exports. */
export type InPage = typeof Page;

/** The one JupyterLab in which everything is timed. */
export class Lab {
  readonly folder = mkdtempSync(join(tmpdir(), 'cppscope-bench-'));
  readonly server = new Server(this.folder);
  readonly browser = new Browser(join(this.folder, 'profile'));
  private notebooks = 0;
  private stopped: Promise<void> | undefined;

  static async start(): Promise<Lab> {
    const lab = new Lab();
    for (const signal of ['SIGINT', 'SIGTERM']) {
      process.on(signal, () => void lab.stop().finally(() => process.exit(1)));
    }
    try {
      await lab.reset();
    } catch (error) {
      await lab.stop();
      throw error;
    }
    return lab;
  }

  /** Runs a function in the page. It travels as text, so it can use only its arguments. */
  page<A extends unknown[], R>(work: (page: InPage, ...args: A) => R, ...args: A) {
    return this.browser.run(`(${work})(bench, ...${JSON.stringify(args)})`) as Promise<Awaited<R>>;
  }

  /** Opens a new notebook, which becomes the current one. */
  async open(cells: string[], kernel = 'cppscope'): Promise<void> {
    const name = `bench-${++this.notebooks}.ipynb`;
    const cell = { cell_type: 'code', metadata: {}, outputs: [], execution_count: null };
    const notebook = {
      nbformat: 4,
      nbformat_minor: 4,
      metadata: { kernelspec: { name: kernel, display_name: kernel } },
      cells: cells.map(source => ({ ...cell, source }))
    };
    writeFileSync(join(this.server.root, name), JSON.stringify(notebook));
    await this.page((page, name) => page.open(name), name);
  }

  /** Runs a cell to its end, after replacing its source if one is given. */
  run(cell: number, source?: string): Promise<void> {
    return this.page((page, cell, source) => page.run(cell, source ?? undefined), cell, source);
  }

  command(id: string, args: object = {}): Promise<void> {
    return this.page(async (page, id, args) => void (await page.command(id, args)), id, args);
  }

  /** Ends all kernels, and loads JupyterLab anew with nothing open. */
  async reset(): Promise<void> {
    await this.browser.newTab();
    for (const { id } of await this.server.api('kernels')) {
      await this.server.api(`kernels/${id}`, 'DELETE');
    }
    const url = `${await this.server.url()}lab?reset&token=${this.server.token}`;
    await this.browser.send('Page.navigate', { url });
    const ready = 'window.jupyterapp?.restored.then(() => true)';
    // JupyterLab navigates once more as it resets its workspace.
    for (let tries = 0; !(await this.browser.run(ready).catch(() => false)); tries++) {
      if (tries > 900) {
        throw new Error('JupyterLab did not load.');
      }
      await sleep(100);
    }
    await this.browser.run(readFileSync('build/bench/page.js', 'utf8'));
    await this.browser.run('jupyterapp.shell.collapseLeft()');
  }

  /** Gives the picture's path. */
  async screenshot(name: string): Promise<string> {
    const path = `build/bench/${name}.png`;
    const { data } = await this.browser.send('Page.captureScreenshot');
    writeFileSync(path, data, 'base64');
    return path;
  }

  stop(): Promise<void> {
    return (this.stopped ??= Promise.all([this.browser.stop(), this.server.stop()]).then(() =>
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 })
    ));
  }
}
