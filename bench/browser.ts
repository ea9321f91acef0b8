import { spawn, type ChildProcess } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { end } from './processes';

export const VIEWPORT = { width: 1500, height: 850 };

const FLAGS = [
  '--headless',
  '--no-sandbox',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-dev-shm-usage',
  '--remote-debugging-pipe',
  // Its coloured fringes would pass for data.
  '--disable-lcd-text',
  // An emulated GPU gives WebGL. For the rest of the page it would only be slower.
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas'
];

/**
 * One tab of Chromium over the plain DevTools protocol. Playwright turns the Network domain on,
 * which copies every websocket frame to the driver and makes transfers several times slower.
 */
export class Browser {
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (reply: any) => void>();
  private sessionId: string | undefined;
  private id = 0;

  constructor(profile: string) {
    this.child = spawn(process.env.CHROMIUM!, [...FLAGS, `--user-data-dir=${profile}`], {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
      detached: true
    });
    let rest = '';
    (this.child.stdio[4] as Readable).setEncoding('utf8').on('data', text => {
      const messages = (rest + text).split('\0');
      rest = messages.pop()!;
      messages.map(one => JSON.parse(one)).forEach(reply => this.waiting.get(reply.id)?.(reply));
    });
    this.child.on('exit', () =>
      this.waiting.forEach(answer => answer({ error: { message: 'Chromium has ended.' } }))
    );
  }

  /** Replaces the tab, so that a page that is stuck or swollen cannot slow what follows. */
  async newTab(): Promise<void> {
    this.sessionId = undefined;
    const { targetInfos } = await this.send('Target.getTargets');
    const { targetId } = await this.send('Target.createTarget', { url: 'about:blank' });
    for (const old of targetInfos.filter((target: any) => target.type === 'page')) {
      await this.send('Target.closeTarget', { targetId: old.targetId });
    }
    const attached = await this.send('Target.attachToTarget', { targetId, flatten: true });
    this.sessionId = attached.sessionId;
    const metrics = { ...VIEWPORT, deviceScaleFactor: 1, mobile: false };
    await this.send('Emulation.setDeviceMetricsOverride', metrics);
    await this.send('Emulation.setFocusEmulationEnabled', { enabled: true });
  }

  send(method: string, params: object = {}, seconds = 180): Promise<any> {
    const id = ++this.id;
    const message = JSON.stringify({ id, method, params, sessionId: this.sessionId });
    (this.child.stdio[3] as Writable).write(`${message}\0`);
    return new Promise((resolve, reject) => {
      const answer = ({ result, error }: any): void => {
        clearTimeout(timer);
        this.waiting.delete(id);
        return error ? reject(new Error(`${method}: ${error.message}`)) : resolve(result);
      };
      const late = { error: { message: `no answer in ${seconds} s` } };
      const timer = setTimeout(answer, seconds * 1000, late);
      this.waiting.set(id, answer);
    });
  }

  /** Runs source text in the page. */
  async run(expression: string, seconds?: number): Promise<any> {
    const params = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails } = await this.send('Runtime.evaluate', params, seconds);
    if (exceptionDetails) {
      throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
    }
    return result.value;
  }

  stop(): Promise<void> {
    return end(this.child);
  }
}
