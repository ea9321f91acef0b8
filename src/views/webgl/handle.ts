import { messageOf } from '../../core/data/errors';
import { rasterize3d, type Renderer } from '../../core/draw/3d/raster';
import { areSame, type Geometry } from '../../core/draw/3d/shape';
import type { Pixels } from '../../core/draw/marks';
import type { GlRenderer } from './renderer';

const INSTEAD = 'so this is the contour view, from above';

/**
 * Browsers allow few WebGL contexts, and take the oldest away for a new one. So all charts of a
 * page draw through one, which is freed when the last of them lets go.
 */
let shared: GlRenderer | undefined;
const holders = new Set<WebGlHandle>();

/** Whether the browser emulates WebGL. A large mesh then takes seconds a frame. */
let emulated = false;
const MOST_EMULATED = 20_000;

function probeWebGl(): boolean {
  const context = document.createElement('canvas').getContext('webgl');
  const info = context?.getExtension('WEBGL_debug_renderer_info');
  const name = info ? context!.getParameter(info.UNMASKED_RENDERER_WEBGL) : '';
  emulated = /swiftshader|llvmpipe|software|basic render/i.test(name);
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return !!context;
}

/** A chart's share in the page's WebGL context. */
export class WebGlHandle {
  /** Why 3-D cannot be drawn, if it cannot. */
  failure: string | undefined;
  private turn = 0;
  /** A chart repaints for many reasons, and would push another's geometries out of the context. */
  private last: { key: string; geometries: readonly Geometry[]; pixels: Pixels } | undefined;

  /** `failed` is called when 3-D stops working. */
  constructor(private readonly failed: () => void) {}

  readonly render: Renderer = (geometries, projection, ratio) => {
    const { last } = this;
    const key = JSON.stringify([projection, ratio]);
    const same = !!last && areSame(last.geometries, geometries);
    if (same && last.key === key) {
      return last.pixels;
    }
    const vertices = geometries.reduce((sum, geometry) => sum + geometry.colors.length, 0);
    const keep = (pixels: Pixels): Pixels => {
      this.last = { key, geometries, pixels };
      return pixels;
    };
    // The core's rasteriser draws the same picture, and is then much the quicker.
    if (emulated && (same || vertices > MOST_EMULATED)) {
      return keep(rasterize3d(geometries, projection, Math.min(ratio, 1)));
    }
    try {
      if (holders.has(this)) {
        return keep(shared!.render(geometries, projection, ratio));
      }
    } catch (error) {
      console.error(error);
      WebGlHandle.fail(`WebGL failed (${messageOf(error)}), ${INSTEAD}. Reset Zoom tries again`);
    }
    return { width: 1, height: 1, rgba: new Uint8ClampedArray(4) };
  };

  /** Afterwards either `render` works, or there is a `failure`. */
  async acquire(): Promise<void> {
    if (this.failure || holders.has(this)) {
      return;
    }
    if (!shared && !probeWebGl()) {
      this.failure = `WebGL is not available in this browser, ${INSTEAD}`;
      return;
    }
    const { turn } = this;
    const { GlRenderer } = await import('./renderer');
    if (turn === this.turn) {
      shared ??= new GlRenderer(() =>
        WebGlHandle.fail(`the WebGL context was lost, ${INSTEAD}. Reset Zoom tries again`)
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
