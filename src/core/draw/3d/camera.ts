import { clamp } from '../../data/range';
import type { Camera } from '../../figure/layout';

export type Vector = readonly [number, number, number];

export const DEFAULT_CAMERA: Camera = { azimuth: 30, elevation: 28, zoom: 1, pan: [0, 0] };

const DEGREES_PER_PIXEL = 0.45;
const [MIN_ZOOM, MAX_ZOOM] = [0.25, 50];
const MAX_PAN = 2;

/** Unit vectors to the right, upwards, and towards the viewer. */
function basisOf({ azimuth, elevation }: Camera): [Vector, Vector, Vector] {
  const [a, e] = [azimuth, elevation].map(angle => (angle * Math.PI) / 180);
  const [sinA, cosA, sinE, cosE] = [Math.sin(a), Math.cos(a), Math.sin(e), Math.cos(e)];
  return [
    [cosA, sinA, 0],
    [-sinE * sinA, sinE * cosA, cosE],
    [cosE * sinA, -cosE * cosA, sinE]
  ];
}

/** A parallel projection, so that lengths compare truly at any depth. */
export class Projection {
  readonly basis: [Vector, Vector, Vector];

  /** `unit` is the pixels for a length of 1. */
  constructor(
    readonly camera: Camera,
    readonly width: number,
    readonly height: number,
    readonly unit: number
  ) {
    this.basis = basisOf(camera);
  }

  /** For each vertex, its pixel from the top left, and how near it is. */
  all(positions: ArrayLike<number>): Float32Array {
    const [[rx, ry], [ux, uy, uz], [nx, ny, nz]] = this.basis;
    const { unit } = this;
    const [panX, panY] = this.camera.pan;
    const [left, top] = [this.width / 2 - panX * unit, this.height / 2 + panY * unit];
    const seen = new Float32Array(positions.length);
    for (let i = 0; i < seen.length; i += 3) {
      const x = positions[i];
      const y = positions[i + 1];
      const z = positions[i + 2];
      seen[i] = left + unit * (rx * x + ry * y);
      seen[i + 1] = top - unit * (ux * x + uy * y + uz * z);
      seen[i + 2] = nx * x + ny * y + nz * z;
    }
    return seen;
  }
}

/** Orbits the camera so that the near side of the box follows the pointer. */
export function rotated(camera: Camera, dx: number, dy: number): Camera {
  const azimuth = camera.azimuth - dx * DEGREES_PER_PIXEL;
  return {
    ...camera,
    azimuth: azimuth - 360 * Math.round(azimuth / 360),
    elevation: clamp(camera.elevation + dy * DEGREES_PER_PIXEL, -90, 90)
  };
}

/** Moves the picture by lengths of the scene, rightwards and downwards. */
export function panned(camera: Camera, dx: number, dy: number): Camera {
  const [x, y] = [camera.pan[0] - dx, camera.pan[1] + dy].map(at => clamp(at, -MAX_PAN, MAX_PAN));
  return { ...camera, pan: [x, y] };
}

/** Keeps still the point that lies (dx, dy) from the middle of the picture, as for `panned`. */
export function zoomed(camera: Camera, factor: number, dx: number, dy: number): Camera {
  const zoom = clamp(camera.zoom * factor, MIN_ZOOM, MAX_ZOOM);
  const share = camera.zoom / zoom - 1;
  return { ...panned(camera, dx * share, dy * share), zoom };
}
