import type { CDPSession, Page } from '@playwright/test';

export interface Census {
  /** Bytes of the JavaScript heap. */
  heap: number;
  /** Bytes of typed arrays, and of whatever else the heap keeps outside itself. */
  buffers: number;
  /** Attached or not. */
  nodes: number;
  listeners: number;
  /** WebGL contexts that are not lost. */
  contexts: number;
  /** The class names of the marked nodes that are out of the page, but still in memory. */
  survivors: string[];
}

/**
 * For the browser. V8 keeps code in the heap, adding megabytes as it optimizes and dropping as many
 * as it ages, which would both feign a leak and hide one. So compile at the first call, for good.
 */
export const STEADY_CODE = `--js-flags=${[
  '--always-sparkplug',
  '--no-lazy-feedback-allocation',
  '--no-maglev',
  '--no-turbofan',
  '--no-flush-bytecode',
  '--no-flush-baseline-code'
].join(' ')}`;

/** JupyterLab's own doings move the counts a little, but by far less than one a turn. */
const ROOM = { heap: 1 << 20, buffers: 1 << 18, nodes: 20, listeners: 20, contexts: 0 };

/** The ways in which the page has grown. */
export function leaks(before: Census, after: Census): string[] {
  const grown = (Object.keys(ROOM) as (keyof typeof ROOM)[])
    .filter(key => after[key] - before[key] > ROOM[key])
    .map(key => `${key} +${after[key] - before[key]}`);
  return [...grown, ...after.survivors];
}

/** Counts what a page holds after a forced garbage collection. */
export class Counter {
  private constructor(
    private readonly page: Page,
    private readonly cdp: CDPSession
  ) {}

  /** Also gives the page `mark(node)`, for a node that must leave memory once it is out of the page. */
  static async on(page: Page): Promise<Counter> {
    await page.evaluate(() => {
      const state = window as any;
      Object.assign(state, { marked: [], contexts: [] });
      state.mark = (node: Element) => state.marked.push(new WeakRef(node));
      const { prototype } = HTMLCanvasElement as any;
      const { getContext } = prototype;
      prototype.getContext = function (kind: string, ...rest: unknown[]) {
        const context = getContext.call(this, kind, ...rest);
        // Held strongly until lost: a collection would hide one that the page failed to free.
        if (context && kind.includes('webgl') && !state.contexts.includes(context)) {
          state.contexts.push(context);
        }
        return context;
      };
    });
    return new Counter(page, await page.context().newCDPSession(page.mainFrame()));
  }

  async count(): Promise<Census> {
    const { page, cdp } = this;
    const contexts = await page.evaluate(async () => {
      const state = window as any;
      state.contexts = state.contexts.filter((gl: WebGLRenderingContext) => !gl.isContextLost());
      // Lumino's dock keeps the disposed tab bar of every closed split, whatever was in it.
      const { _items: items } = state.jupyterapp.shell._dockPanel.layout;
      for (const widget of items.keys()) {
        if (widget.isDisposed && widget.hasClass('lm-TabBar')) {
          items.delete(widget);
        }
      }
      // The browser's layout lets go of removed nodes with a frame.
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return state.contexts.length;
    });
    await cdp.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await cdp.send('Runtime.getHeapUsage');
    const { nodes, jsEventListeners } = await cdp.send('Memory.getDOMCounters');
    const survivors = await page.evaluate(() =>
      ((window as any).marked as WeakRef<Element>[])
        .flatMap(ref => ref.deref() ?? [])
        .filter(node => !node.isConnected)
        .map(node => node.className)
    );
    const memory = { heap: usedSize, buffers: backingStorageSize };
    return { ...memory, nodes, listeners: jsEventListeners, contexts, survivors };
  }
}
