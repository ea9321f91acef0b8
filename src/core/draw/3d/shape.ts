import type { Block } from '../../data/selection';
import type { Color } from '../marks';

/** A mesh, a line or points in 3-D, in the coordinates of the data. */
export interface Shape {
  kind: 'mesh' | 'dots' | 'line';
  /** x, y and z in turn. A vertex that is not finite leaves a hole or a gap. */
  xyz: Float64Array;
  /** Vertices in each row of a mesh. */
  columns?: number;
  /** Without one, it is coloured by height. */
  color?: Color;
  /** Follows the component's name in the read-out. */
  describe(vertex: number): string;
  /** Absent if the vertices are not elements of the data, as those of a fit are not. */
  elements?: {
    at(vertex: number): Block;
    /** The x, y and z of a block's elements, also of those that were thinned out of `xyz`. */
    within(block: Block): number[];
  };
}

/** A shape placed in the scene's box, where single precision is enough, and coloured. */
export interface Geometry {
  kind: Shape['kind'];
  /** From the middle of the box. A vertex that is left out is NaN. */
  positions: Float32Array;
  /** The lit colour of each vertex, as RGBA bytes seen as one number. */
  colors: Uint32Array;
  columns: number;
  /** The width of a dot or a line, in pixels. */
  size: number;
}

export function areSame(a: readonly Geometry[], b: readonly Geometry[]): boolean {
  return a.length === b.length && a.every((geometry, i) => geometry === b[i]);
}

/** Dots and lines are moved this much nearer, so that a mesh does not hide those that lie on it. */
export const DEPTH_BIAS = 0.04;

/** Visits the triangles of the cells whose four corners are all there. */
export function eachTriangle(
  positions: Float32Array,
  columns: number,
  visit: (a: number, b: number, c: number) => void
): void {
  const p = positions;
  for (let a = 0, end = p.length / 3 - columns; a < end; a++) {
    const c = a + columns;
    if (c % columns < columns - 1 && !isNaN(p[3 * a] + p[3 * a + 3] + p[3 * c] + p[3 * c + 3])) {
      visit(a, a + 1, c);
      visit(a + 1, c + 1, c);
    }
  }
}
