import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';

/** The largest file that fits. A limit on the process needs no privilege, as a small disk would. */
const ROOM = 100_000;

/** A second Jupyter server, which serves the page's folders `full` and `locked`. */
export class CrampedServer {
  readonly home = mkdtempSync(join(tmpdir(), 'cramped-'));
  readonly root = join(this.home, 'root');
  private readonly process;
  private readonly url: Promise<string>;

  constructor() {
    mkdirSync(join(this.root, 'full'), { recursive: true });
    mkdirSync(join(this.root, 'locked'), { mode: 0o555 });
    // Root writes anywhere, unless it gives that up.
    const modest = process.getuid!() ? [] : ['setpriv', '--bounding-set=-dac_override'];
    const options = [
      ...['ip=127.0.0.1', 'port=0', 'allow_root=True', 'disable_check_xsrf=True'],
      `root_dir=${this.root}`
    ].map(option => `--ServerApp.${option}`);
    const server = ['jupyter', 'server', '--IdentityProvider.token=', ...options];
    this.process = spawn('prlimit', [`--fsize=${ROOM}`, ...modest, ...server], {
      // Python would cut its own cache files short.
      env: { ...process.env, XDG_DATA_HOME: this.home, PYTHONDONTWRITEBYTECODE: '1' },
      stdio: ['ignore', 'ignore', 'pipe']
    });
    this.url = new Promise((resolve, reject) => {
      let log = '';
      this.process.stderr.on('data', text => {
        const [url] = /http:\/\/127\.0\.0\.1:[1-9]\d*(?=\/)/.exec((log += text)) ?? [];
        return url && resolve(url);
      });
      this.process.on('exit', () => reject(new Error(`The server ended:\n${log}`)));
    });
  }

  async serve(page: Page) {
    const url = await this.url;
    await page.route(/\/api\/contents\/(full|locked)\b/, async route => {
      const { pathname, search } = new URL(route.request().url());
      const response = await route.fetch({
        url: url + pathname + search,
        headers: {},
        maxRetries: 3
      });
      await route.fulfill({ response });
    });
  }

  files(folder: string) {
    return readdirSync(join(this.root, folder)).filter(name => name !== '.ipynb_checkpoints');
  }

  async stop() {
    if (this.process.kill()) {
      await once(this.process, 'exit');
    }
    rmSync(this.home, { recursive: true });
  }
}
