import { test as base, expect } from '@playwright/test';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../port.mjs';

/** Servers of a test's own, for what the shared one cannot be. */
export class Servers {
  readonly folder = mkdtempSync(join(tmpdir(), 'cppscope é '));
  /** The token of a server, and the password of a hub's users. */
  readonly secret = randomUUID();
  private readonly stops: (() => Promise<unknown>)[] = [];
  log = '';

  /** Starts a program with only this environment, and gives its address once it answers there. */
  async start([command, ...args]: string[], env: NodeJS.ProcessEnv, baseUrl = '/') {
    const port = await freePort();
    const child = spawn(command, args, {
      cwd: this.folder,
      env: { ...env, CPPSCOPE_TEST_PORT: port, CPPSCOPE_TEST_SECRET: this.secret }
    });
    await once(child, 'spawn');
    const ended = once(child, 'exit');
    this.stops.push(() => (child.kill(), ended));
    [child.stdout, child.stderr].forEach(out => out.on('data', text => (this.log += text)));
    const url = `http://127.0.0.1:${port}${baseUrl}`;
    const answers = () =>
      fetch(`${url}api`).then(
        response => response.ok,
        () => child.exitCode !== null
      );
    await expect.poll(answers, { timeout: 120_000, intervals: [100] }).toBe(true);
    expect(child.exitCode, this.log).toBeNull();
    return url;
  }

  async stop() {
    await Promise.all(this.stops.map(stop => stop()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export const test = base.extend<{ servers: Servers }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  servers: async ({}, use, info) => {
    const servers = new Servers();
    await use(servers);
    await servers.stop();
    if (info.status !== info.expectedStatus) {
      console.log(servers.log.slice(-5000));
    }
  }
});
