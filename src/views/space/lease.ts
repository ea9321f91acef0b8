import { messageOf } from '../../core/errors';
import type { Pixels } from '../../core/math/raster';
import type { Renderer } from '../../core/space/raster';
import { areSame, type Body } from '../../core/space/shape';
import type { GlRenderer } from './gl';

const INSTEAD = 'so this is the contour view, from above';

/**
 * Browsers allow few WebGL contexts, and take the oldest away for a new one. So all charts of a
 * page draw through one, which is freed when the last of them lets go.
 */
let shared: GlRenderer | undefined;
const holders = new Set<Lease>();

function hasWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return !!context;
}

/** A chart's share in the page's WebGL context. */
export class Lease {
  /** Why 3-D cannot be drawn, if it cannot. */
  failure: string | undefined;
  private turn = 0;
  /** A chart repaints for many reasons, and would push another's bodies out of the context. */
  private last: { key: string; bodies: readonly Body[]; pixels: Pixels } | undefined;

  /** `failed` is called when 3-D stops working. */
  constructor(private readonly failed: () => void) {}

  readonly render: Renderer = (bodies, projection, ratio) => {
    const { last } = this;
    const key = JSON.stringify([projection, ratio]);
    if (last?.key === key && areSame(last.bodies, bodies)) {
      return last.pixels;
    }
    try {
      if (holders.has(this)) {
        this.last = { key, bodies, pixels: shared!.render(bodies, projection, ratio) };
        return this.last.pixels;
      }
    } catch (error) {
      console.error(error);
      Lease.fail(`WebGL failed (${messageOf(error)}), ${INSTEAD}. Reset Zoom tries again`);
    }
    return { width: 1, height: 1, rgba: new Uint8ClampedArray(4) };
  };

  /** Afterwards either `render` works, or there is a `failure`. */
  async acquire(): Promise<void> {
    if (this.failure || holders.has(this)) {
      return;
    }
    if (!shared && !hasWebGl()) {
      this.failure = `WebGL is not available in this browser, ${INSTEAD}`;
      return;
    }
    const { turn } = this;
    const { GlRenderer } = await import('./gl');
    if (turn === this.turn) {
      shared ??= new GlRenderer(() =>
        Lease.fail(`the WebGL context was lost, ${INSTEAD}. Reset Zoom tries again`)
      );
      holders.add(this);
    }
  }

  release(): void {
    this.turn++;
    this.last = undefined;
    if (holders.delete(this) && !holders.size) {
      const last = shared;
      shared = undefined;
      last?.dispose();
    }
  }

  private static fail(reason: string): void {
    for (const holder of [...holders]) {
      holder.failure = reason;
      holder.release();
      holder.failed();
    }
  }
}
