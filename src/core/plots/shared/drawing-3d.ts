import { extentOf, include } from '../../data/range';
import type { Task } from '../../data/task';
import type { Shape } from '../../draw/3d/shape';
import type { Control } from './controls';
import type { Drawing, Viewport } from './drawing';
import { locateShapes, readShapes } from './pick-3d';
import type { Frame } from './type';

/** The one scene that all 3-D plots of a figure share. */
export const FRAME_3D: Frame = {
  id: 'space',
  shared: true,
  colorScale: true,
  space: true,
  x: { label: 'x', padding: 0, wheel: true },
  y: { label: 'y', padding: 0, wheel: true }
};

export const COLOR_CONTROL: Control = { kind: 'color', label: 'Colour' };

export function drawShapes(
  shapes: Shape[],
  notes: string[],
  plan = () => topView(shapes, notes)
): Drawing {
  const [x, y, z, heights] = [extentOf(), extentOf(), extentOf(), extentOf()];
  for (const { kind, xyz, color } of shapes) {
    for (let i = 0; i < xyz.length; i += 3) {
      const whole = Number.isFinite(xyz[i] * 0 + xyz[i + 1] * 0 + xyz[i + 2]);
      // A hole at the edge of a matrix is still a part of it.
      if (whole || kind === 'mesh') {
        include(x, xyz[i]);
        include(y, xyz[i + 1]);
        include(z, xyz[i + 2]);
        include(heights, color === undefined ? xyz[i + 2] : NaN);
      }
    }
  }
  const color = shapes.find(shape => shape.color !== undefined)?.color;
  return {
    x,
    y,
    color: heights.min <= heights.max ? { extent: heights, flags: 0 } : undefined,
    keys: [{ suffix: '', colors: color === undefined ? [] : [color] }],
    notes,
    solid: { z, shapes, plan },
    marks: () => [],
    locate: (view, block) => locateShapes(shapes, view, block),
    read: (view, atX, atY) => readShapes(shapes, view, atX, atY)
  };
}

/** Dots and lines seen from above, over a drawing of level lines if there is one. */
export function* topView(shapes: Shape[], notes: string[], under?: Drawing): Task<Drawing> {
  const { x, y, keys } = drawShapes(shapes, notes);
  yield;
  const flat = shapes.filter(shape => shape.kind !== 'mesh');
  const pixelsOf = ({ xyz }: Shape, view: Viewport) => {
    const points: number[] = [];
    for (let i = 0; i < xyz.length; i += 3) {
      const held = view.x.holds(xyz[i]) && view.y.holds(xyz[i + 1]) && Number.isFinite(xyz[i + 2]);
      points.push(held ? view.x.pixel(xyz[i]) : NaN, held ? view.y.pixel(xyz[i + 1]) : NaN);
    }
    return points;
  };
  return {
    x,
    y,
    keys,
    notes,
    color: under?.color,
    marks: view => [
      ...(under?.marks(view) ?? []),
      ...flat.map(shape => {
        const [points, color] = [pixelsOf(shape, view), shape.color ?? 0];
        const radius = points.length > 4000 ? 1 : 2.5;
        return shape.kind === 'line'
          ? { kind: 'path' as const, points, color, width: 1.2 }
          : { kind: 'dots' as const, points: points.filter(at => !isNaN(at)), color, radius };
      })
    ],
    locate: (view, block) => locateShapes(shapes, view, block),
    read: (view, atX, atY) => {
      let best = under?.read?.(view, atX, atY);
      // The level lines of a fit lie on a lattice of their own, not on elements of the data.
      if (best && !shapes.some(({ kind, elements }) => kind === 'mesh' && elements)) {
        best = { ...best, block: undefined };
      }
      let reach = under ? 6 : 30;
      for (const shape of flat) {
        const points = pixelsOf(shape, view);
        for (let i = 0; i < points.length; i += 2) {
          const gap = Math.hypot(points[i] - atX, points[i + 1] - (atY ?? NaN));
          if (gap < reach) {
            reach = gap;
            const box = { x: points[i], y: points[i + 1], width: 0, height: 0 };
            best = {
              text: shape.describe(i / 2),
              distance: gap < 6 ? gap - 6 : gap,
              box,
              block: shape.elements?.at(i / 2)
            };
          }
        }
      }
      return best;
    }
  };
}
