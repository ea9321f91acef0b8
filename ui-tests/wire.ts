import type { Page } from '@playwright/test';

/** Runs in the page, before JupyterLab takes the class. */
function tap(): void {
  const sockets = new Set<WebSocket>();
  const waiting: (() => void)[] = [];
  let [down, held, passes] = [false, '', 0];
  let limit = Infinity;
  const isKernel = (url: string | URL) => `${url}`.includes('/api/kernels/');

  class Tapped extends WebSocket {
    override send(data: any) {
      if (isKernel(this.url)) {
        sockets.add(this);
      }
      if ((data.byteLength ?? data.length) > limit) {
        (window as any).wire.refused++;
        return this.close(4009);
      }
      const text = held && typeof data !== 'string' ? new TextDecoder().decode(data) : '';
      if (text.includes(`"cppscope/${held}"`) && passes-- <= 0) {
        waiting.push(() => this.readyState === WebSocket.OPEN && super.send(data));
      } else {
        super.send(data);
      }
    }
  }

  /** An attempt to connect that hangs, and fails once the network is back. */
  const attempt = () => {
    const socket: any = { close: () => undefined };
    waiting.push(() => socket.onclose({ code: 1006 }));
    return socket;
  };
  window.WebSocket = new Proxy(Tapped, {
    construct: (_, [url, protocols]) =>
      down && isKernel(url) ? attempt() : new Tapped(url, protocols)
  });
  (window as any).wire = {
    waiting,
    refused: 0,
    limit: (bytes: number) => void (limit = bytes),
    hold: (name: string, after: number) => void ([held, passes] = [name, after]),
    cut: (code: number) => {
      down = true;
      sockets.forEach(socket => socket.close(code));
    },
    mend: () => {
      [down, held] = [false, ''];
      waiting.splice(0).forEach(go => go());
    }
  };
}

/** The network between a page and its kernels, made slow or cut at a chosen point. */
export class Wire {
  constructor(private readonly page: Page) {}

  /** It takes effect at the next page load. */
  async install() {
    await this.page.addInitScript(tap);
  }

  /** Holds back the bridge's requests of this name, but for the first few. */
  async hold(name: string, after = 0) {
    await this.page.evaluate(args => (window as any).wire.hold(...args), [name, after]);
  }

  /** Closes a websocket in place of sending a longer message, as a server does. */
  async limit(bytes: number) {
    await this.page.evaluate(bytes => (window as any).wire.limit(bytes), bytes);
  }

  refused(): Promise<number> {
    return this.page.evaluate(() => (window as any).wire.refused);
  }

  async holding() {
    await this.page.waitForFunction(() => (window as any).wire.waiting.length);
  }

  /** Closes the kernels' websockets. After code 1000, JupyterLab does not try to connect again. */
  async cut(code = 4000) {
    await this.page.evaluate(code => (window as any).wire.cut(code), code);
  }

  async mend() {
    await this.page.evaluate(() => (window as any).wire.mend());
  }
}
