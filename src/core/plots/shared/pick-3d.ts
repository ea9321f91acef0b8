import type { Block } from '../../data/selection';
import type { Projection } from '../../draw/3d/camera';
import { positionsOf, type AxisBox } from '../../draw/3d/geometry';
import { DEPTH_BIAS, eachTriangle, type Shape } from '../../draw/3d/shape';
import type { Highlight, Reading, Viewport } from './drawing';

/** How near the pointer must be to a dot, in pixels. */
const REACH = 6;

const cache = new WeakMap<Shape, { projection: Projection; seen: Float32Array }>();

function projectedVertices(shape: Shape, axisBox: AxisBox, projection: Projection): Float32Array {
  if (cache.get(shape)?.projection !== projection) {
    cache.set(shape, { projection, seen: projection.all(positionsOf(shape, axisBox)) });
  }
  return cache.get(shape)!.seen;
}

/** The vertex at a pixel. Its `distance` is from the viewer, so that what is in front wins. */
export function readShapes(
  shapes: readonly Shape[],
  { space }: Viewport,
  x: number,
  y: number | undefined
): Reading | undefined {
  if (!space || y === undefined) {
    return undefined;
  }
  let best: { shape: Shape; vertex: number; distance: number; p: Float32Array } | undefined;
  for (const shape of shapes) {
    const p = projectedVertices(shape, space.axisBox, space.projection);
    const gap = (i: number) => Math.sqrt((p[3 * i] - x) ** 2 + (p[3 * i + 1] - y) ** 2);
    const offer = (vertex: number, distance: number) => {
      best = !best || distance < best.distance ? { shape, vertex, distance, p } : best;
    };
    if (shape.kind !== 'mesh') {
      for (let i = 0; i < p.length / 3; i++) {
        if (gap(i) <= REACH) {
          offer(i, -p[3 * i + 2] - DEPTH_BIAS * (3 - gap(i) / REACH));
        }
      }
      continue;
    }
    const cross = (a: number, b: number) =>
      (p[3 * a] - x) * (p[3 * b + 1] - y) - (p[3 * a + 1] - y) * (p[3 * b] - x);
    eachTriangle(p, shape.columns!, (a, b, c) => {
      const [r, s, t] = [cross(b, c), cross(c, a), cross(a, b)];
      if (r * s >= 0 && s * t >= 0 && r * t >= 0 && r + s + t) {
        const near = (r * p[3 * a + 2] + s * p[3 * b + 2] + t * p[3 * c + 2]) / (r + s + t);
        offer([a, b, c].sort((i, j) => gap(i) - gap(j))[0], -near);
      }
    });
  }
  return (
    best && {
      text: best.shape.describe(best.vertex),
      distance: best.distance,
      block: best.shape.elements?.at(best.vertex),
      box: { x: best.p[3 * best.vertex], y: best.p[3 * best.vertex + 1], width: 0, height: 0 }
    }
  );
}

/** Where a block's elements are seen, in the scene or, without one, from above. */
export function locateShapes(shapes: readonly Shape[], view: Viewport, block: Block): Highlight {
  const shape = shapes.find(({ elements }) => elements);
  if (!shape) {
    return {};
  }
  const { space, x, y } = view;
  const xyz = Float64Array.from(shape.elements!.within(block));
  const seen = space
    ? space.projection.all(positionsOf({ ...shape, xyz }, space.axisBox))
    : xyz.map((value, i) => (i % 3 === 2 ? value : (i % 3 ? y : x).pixel(value)));
  const points: number[] = [];
  for (let i = 0; i < seen.length; i += 3) {
    if (Number.isFinite(seen[i] + seen[i + 1] + seen[i + 2])) {
      points.push(seen[i], seen[i + 1]);
    }
  }
  return { points };
}
