import { test as base, expect, Lab } from './lab';
import { Wire } from './wire';

/** A notebook whose plots are checked while things go wrong around it. */
export class Faulty extends Lab {
  readonly wire = new Wire(this.page);

  get status() {
    return this.window.locator('.jp-CppScope-status');
  }

  toast(text: string | RegExp) {
    return this.page.locator('.jp-toast-message', { hasText: text });
  }

  async plot(...expressions: string[]) {
    for (const expression of expressions) {
      await this.command('cppscope:plot', { expression });
    }
  }

  async read(expression: string): Promise<number[]> {
    return (await this.command('cppscope:read', { expression })).values;
  }

  /** For each instant, the first element of each component, as the page holds it. */
  history(): Promise<{ origin: any; values: Record<string, number> }[]> {
    return this.page.evaluate(async () => {
      const { jupyterapp, galata } = window as any;
      await jupyterapp.commands.execute('cppscope:list');
      const scopes = await galata.getPlugin('jupyterlab-cppscope:plugin');
      const { sessions } = await scopes.scope();
      return sessions.timeline.instants.map((instant: any) => {
        const values = sessions.components.flatMap(({ name, visits, snapshots, dropped }: any) => {
          const visit = visits.find((one: any) => one.instant === instant);
          return visit ? [[name, snapshots[visit.revision - dropped].values.data?.[0]]] : [];
        });
        return { origin: instant.origin, values: Object.fromEntries(values) };
      });
    });
  }

  /** These are drawn and live, and their newest snapshots begin with these numbers. */
  async expectLive(values: Record<string, number>) {
    await expect.poll(async () => (await this.history()).at(-1)?.values).toMatchObject(values);
    await expect(this.status).not.toContainText(
      new RegExp(`Not live: [^.]*\\b(${Object.keys(values).join('|')})\\b`)
    );
    await this.expectDrawn(...Object.keys(values));
  }

  async expectDrawn(...names: string[]) {
    const chart = this.window.locator('.jp-CppScope-chart:visible').last();
    for (const name of names) {
      await expect(chart).toHaveAttribute('aria-label', new RegExp(`\\b${name}\\b`));
    }
    await expect(chart).toHaveAttribute('aria-busy', 'false');
  }

  kernel(action: 'interrupt' | 'reconnect') {
    return this.page.evaluate(
      action => (window as any).panel.sessionContext.session.kernel[action](),
      action
    );
  }

  async restart() {
    await this.page.evaluate(() => (window as any).panel.sessionContext.restartKernel());
  }

  /** Reloads, and takes up the notebook that JupyterLab restores. */
  async reload(meanwhile?: () => Promise<unknown>) {
    await this.command('docmanager:save');
    await Promise.all([this.page.reload({ waitForIsReady: false }), meanwhile?.()]);
    await this.restored('test.ipynb');
  }

  async restored(name: string) {
    await this.page.waitForFunction(() => (window as any).jupyterapp, null, { timeout: 90_000 });
    // Unlike `open`, this waits for no answer from the kernel, which may be busy.
    await this.page.evaluate(async path => {
      const { jupyterapp } = window as any;
      await jupyterapp.restored;
      (window as any).panel = await jupyterapp.commands.execute('docmanager:open', { path });
    }, `${this.folder}/${name}`);
  }
}

export const test = base.extend<{ faulty: Faulty }>({
  page: async ({ page }, use) => {
    await new Wire(page).install();
    await use(page);
  },
  faulty: ({ lab }, use) => use(new Faulty(lab.page, lab.folder))
});
