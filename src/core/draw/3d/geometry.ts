import { clamp } from '../../data/range';
import type { Scale } from '../scale';
import type { Vector } from './camera';
import type { Geometry, Shape } from './shape';

/** The box of a 3-D scene: a scale of length 1 for each axis, and half of each side's length. */
export interface AxisBox {
  scales: readonly Scale[];
  half: Vector;
}

/** Colours are interpolated linearly between vertices, so a colour map needs this many cells. */
const LEAST_CELLS = 96;
const SLACK = 1 + 1e-6;
const LIGHT = [-0.35, -0.45, 0.82];
/** A single colour darkens towards the floor by this much, so that a cloud shows its depth. */
const DEPTH_SHADE = 0.45;

/** Scales positions to -1 to 1 in double precision, so that large offsets lose no digits. */
function normalized(xyz: Float64Array, { scales }: AxisBox): Float32Array {
  const positions = new Float32Array(xyz.length);
  const [x, y, z] = scales;
  for (let i = 0; i < xyz.length; i += 3) {
    const held = x.holds(xyz[i]) && y.holds(xyz[i + 1]) && z.holds(xyz[i + 2]);
    for (let k = 0; k < 3; k++) {
      positions[i + k] = held ? 2 * scales[k].pixel(xyz[i + k]) - 1 : NaN;
    }
  }
  return positions;
}

function inside(p: ArrayLike<number>, at: number): boolean {
  return Math.abs(p[at]) <= SLACK && Math.abs(p[at + 1]) <= SLACK && Math.abs(p[at + 2]) <= SLACK;
}

function stretched(positions: Float32Array, { half }: AxisBox): Float32Array {
  const result = positions.slice();
  for (let i = 0; i < result.length; i++) {
    result[i] *= half[i % 3];
  }
  return result;
}

function withoutOutside(positions: Float32Array): Float32Array {
  const result = positions.slice();
  for (let i = 0; i < result.length; i += 3) {
    if (!inside(positions, i)) {
      result.fill(NaN, i, i + 3);
    }
  }
  return result;
}

/** Where the shape's own vertices are. Those outside the ranges are NaN. */
export function positionsOf({ xyz }: Shape, axisBox: AxisBox): Float32Array {
  return stretched(withoutOutside(normalized(xyz, axisBox)), axisBox);
}

/** The ends of the part of a segment that lies in the box. */
function clipped(p: Float32Array, from: number, to: number): number[] | undefined {
  let [enter, leave] = [0, 1];
  for (let k = 0; k < 3; k++) {
    const [start, step] = [p[from + k], p[to + k] - p[from + k]];
    const [a, b] = [(-SLACK - start) / step, (SLACK - start) / step];
    [enter, leave] = [Math.max(enter, Math.min(a, b)), Math.min(leave, Math.max(a, b))];
  }
  const at = (t: number) =>
    [0, 1, 2].map(k => clamp(p[from + k] + t * (p[to + k] - p[from + k]), -1, 1));
  return enter <= leave ? [...at(enter), ...at(leave)] : undefined;
}

function clipLine(p: Float32Array): Float32Array {
  const kept: number[] = [];
  for (let i = 0; i < p.length; i += 3) {
    const part = i && !(inside(p, i - 3) && inside(p, i)) && clipped(p, i - 3, i);
    if (part) {
      kept.push(...(inside(p, i - 3) ? [] : part.slice(0, 3)));
      kept.push(...(inside(p, i) ? [] : part.slice(3)));
    }
    if (inside(p, i)) {
      kept.push(p[i], p[i + 1], p[i + 2]);
    } else if (kept.length && !isNaN(kept[kept.length - 1])) {
      kept.push(NaN, NaN, NaN);
    }
  }
  return Float32Array.from(kept);
}

/** A vertex just outside the box moves onto its wall, so that the cut is not ragged. */
function clipMesh(p: Float32Array, columns: number): Float32Array {
  const kept = withoutOutside(p);
  const steps = [0, 1, 0, -1, 1, 0, -1, 0, 1, 1, 1, -1, -1, 1, -1, -1];
  for (let i = 0; i < p.length; i += 3) {
    for (let k = 0; k < steps.length && isNaN(kept[i]) && !isNaN(p[i]); k += 2) {
      const column = ((i / 3) % columns) + steps[k + 1];
      const other = i + 3 * (steps[k] * columns + steps[k + 1]);
      if (column >= 0 && column < columns && inside(p, other)) {
        kept.set(clipped(p, other, i)?.slice(3) ?? [], i);
      }
    }
  }
  return kept;
}

/** Cuts each cell into smaller ones, by bilinear interpolation. */
function subdivide(p: Float32Array, columns: number): [Float32Array, number] {
  const rows = p.length / 3 / columns;
  const [down, across] = [rows, columns].map(n => Math.ceil(LEAST_CELLS / Math.max(1, n - 1)));
  const [height, width] = [(rows - 1) * down + 1, (columns - 1) * across + 1];
  const fine = new Float32Array(3 * height * width);
  for (let i = 0; i < height; i++) {
    const [above, below] = [Math.floor(i / down) * columns, Math.ceil(i / down) * columns];
    const s = (i % down) / down;
    for (let j = 0; j < width; j++) {
      const left = Math.floor(j / across);
      const right = Math.ceil(j / across);
      const t = (j % across) / across;
      for (let k = 0; k < 3; k++) {
        fine[3 * (i * width + j) + k] =
          (1 - s) * ((1 - t) * p[3 * (above + left) + k] + t * p[3 * (above + right) + k]) +
          s * ((1 - t) * p[3 * (below + left) + k] + t * p[3 * (below + right) + k]);
      }
    }
  }
  return [fine, width];
}

function lightAt(p: Float32Array, columns: number, vertex: number): number {
  const span = (step: number, back: boolean, on: boolean) => {
    const a = 3 * (back && !isNaN(p[3 * (vertex - step)]) ? vertex - step : vertex);
    const b = 3 * (on && !isNaN(p[3 * (vertex + step)]) ? vertex + step : vertex);
    return [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
  };
  const u = span(1, vertex % columns > 0, vertex % columns < columns - 1);
  const v = span(columns, true, true);
  const n = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const facing = (n[0] * LIGHT[0] + n[1] * LIGHT[1] + n[2] * LIGHT[2]) * (n[2] < 0 ? -1 : 1);
  const cosine = facing / Math.sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
  return isNaN(cosine) ? 1 : 0.8 + 0.24 * cosine;
}

function sizeOf({ kind, xyz }: Shape): number {
  const count = xyz.length / 3;
  if (kind === 'line') {
    return count > 20_000 ? 1 : count > 1000 ? 1.4 : 2.2;
  }
  return count > 20_000 ? 2 : count > 2000 ? 3 : count > 200 ? 4.5 : 6;
}

/** `paint` is one colour, or gives the colour of a height. */
export function geometryOf(
  shape: Shape,
  axisBox: AxisBox,
  paint: number | ((z: number) => number)
): Geometry {
  const { kind } = shape;
  let [unit, columns] = [normalized(shape.xyz, axisBox), shape.columns ?? 1];
  if (kind === 'mesh') {
    [unit, columns] = subdivide(unit, columns);
    unit = clipMesh(unit, columns);
  } else {
    unit = kind === 'line' ? clipLine(unit) : withoutOutside(unit);
  }
  const positions = stretched(unit, axisBox);
  const colors = new Uint32Array(unit.length / 3);
  const bytes = new Uint8ClampedArray(colors.buffer);
  for (let i = 0; i < colors.length; i++) {
    const height = (unit[3 * i + 2] + 1) / 2;
    if (!isNaN(height)) {
      const plain = typeof paint === 'number';
      colors[i] = plain ? paint : paint(axisBox.scales[2].value(height));
      const shade = plain && colors.length > 500 ? 1.1 - DEPTH_SHADE * (1 - height) : 1;
      const light = kind === 'mesh' ? lightAt(positions, columns, i) : shade;
      for (let k = 4 * i; k < 4 * i + 3; k++) {
        bytes[k] *= light;
      }
    }
  }
  return { kind, positions, colors, columns, size: sizeOf(shape) };
}
