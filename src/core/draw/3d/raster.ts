import type { Pixels } from '../marks';
import type { Projection } from './camera';
import { DEPTH_BIAS, eachTriangle, type Geometry } from './shape';

/** Draws geometries on a transparent background, at `ratio` samples a pixel. */
export type Renderer = (
  geometries: readonly Geometry[],
  projection: Projection,
  ratio: number
) => Pixels;

/** Samples along each side of a pixel, which are averaged to soften edges. */
const SUPERSAMPLING = 2;

/** A depth buffer, for where there is no WebGL. Equal input gives equal pixels. */
export const rasterize3d: Renderer = (geometries, projection, ratio) => {
  const [width, height] = [projection.width, projection.height].map(
    side => SUPERSAMPLING * Math.max(1, Math.round(side * ratio))
  );
  const screen = new FrameBuffer(width, height);
  for (const { kind, positions, colors, columns, size } of geometries) {
    const factors = [width / projection.width, height / projection.height, 1];
    const p = projection.all(positions);
    for (let i = 0; i < p.length; i++) {
      p[i] *= factors[i % 3];
    }
    const radius = Math.max(0.75, (size * factors[0]) / 2);
    if (kind === 'mesh') {
      const bytes = new Uint8Array(colors.buffer);
      eachTriangle(positions, columns, (a, b, c) => screen.triangle(p, bytes, a, b, c));
      continue;
    }
    for (let i = 0; i < p.length; i += 3) {
      screen.dot(p[i], p[i + 1], p[i + 2] + DEPTH_BIAS, radius, colors[i / 3]);
      if (kind === 'line' && i) {
        const [dx, dy, dz] = [p[i - 3] - p[i], p[i - 2] - p[i + 1], p[i - 1] - p[i + 2]];
        const step = (0.8 * radius) / Math.hypot(dx, dy);
        for (let t = step; t < 1; t += step) {
          const near = p[i + 2] + t * dz + DEPTH_BIAS;
          screen.dot(p[i] + t * dx, p[i + 1] + t * dy, near, radius, colors[i / 3]);
        }
      }
    }
  }
  return screen.averaged();
};

class FrameBuffer {
  private readonly depths: Float32Array;
  private readonly colors: Uint32Array;
  private readonly bytes: Uint8ClampedArray;

  constructor(
    private readonly width: number,
    private readonly height: number
  ) {
    this.depths = new Float32Array(width * height).fill(-Infinity);
    this.colors = new Uint32Array(width * height);
    this.bytes = new Uint8ClampedArray(this.colors.buffer);
  }

  dot(x: number, y: number, near: number, radius: number, color: number): void {
    const { width, height, depths, colors } = this;
    const bottom = Math.min(height, y + radius - 0.5);
    for (let row = Math.max(0, Math.ceil(y - radius - 0.5)); row < bottom; row++) {
      const reach = Math.sqrt(radius * radius - (row + 0.5 - y) * (row + 0.5 - y));
      const right = Math.min(width, x + reach - 0.5);
      for (let column = Math.max(0, Math.ceil(x - reach - 0.5)); column < right; column++) {
        if (near > depths[row * width + column]) {
          depths[row * width + column] = near;
          colors[row * width + column] = color;
        }
      }
    }
  }

  triangle(p: Float32Array, rgba: Uint8Array, a: number, b: number, c: number): void {
    const { width, height, depths, bytes } = this;
    const x = p[3 * a];
    const y = p[3 * a + 1];
    const bx = p[3 * b] - x;
    const by = p[3 * b + 1] - y;
    const cx = p[3 * c] - x;
    const cy = p[3 * c + 1] - y;
    const area = bx * cy - by * cx;
    const left = Math.max(0, Math.ceil(x + Math.min(0, bx, cx) - 0.5));
    const right = Math.min(width - 1, x + Math.max(0, bx, cx) - 0.5);
    const bottom = Math.min(height - 1, y + Math.max(0, by, cy) - 0.5);
    for (let row = Math.max(0, Math.ceil(y + Math.min(0, by, cy) - 0.5)); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const s = ((column + 0.5 - x) * cy - (row + 0.5 - y) * cx) / area;
        const t = ((row + 0.5 - y) * bx - (column + 0.5 - x) * by) / area;
        const r = 1 - s - t;
        const near = r * p[3 * a + 2] + s * p[3 * b + 2] + t * p[3 * c + 2];
        const at = row * width + column;
        if (r >= -1e-6 && s >= -1e-6 && t >= -1e-6 && near > depths[at]) {
          depths[at] = near;
          for (let k = 0; k < 4; k++) {
            bytes[4 * at + k] = r * rgba[4 * a + k] + s * rgba[4 * b + k] + t * rgba[4 * c + k];
          }
        }
      }
    }
  }

  averaged(): Pixels {
    const { bytes } = this;
    const [width, height] = [this.width / SUPERSAMPLING, this.height / SUPERSAMPLING];
    const rgba = new Uint8ClampedArray(4 * width * height);
    const below = 4 * this.width;
    const sum = (at: number) =>
      bytes[at] + bytes[at + 4] + bytes[at + below] + bytes[at + below + 4];
    for (let i = 0; i < width * height; i++) {
      const at = SUPERSAMPLING * (Math.floor(i / width) * below + 4 * (i % width));
      const cover = sum(at + 3) / 255;
      for (let k = 0; cover && k < 4; k++) {
        rgba[4 * i + k] = sum(at + k) / (k < 3 ? cover : SUPERSAMPLING * SUPERSAMPLING);
      }
    }
    return { width, height, rgba };
  }
}
