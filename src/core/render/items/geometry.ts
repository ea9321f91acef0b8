/** Plane geometry that stays right when points lie very far outside the view. */
import type { Box } from '../../draw/box';
import { Pen } from '../../draw/lines/pen';
import type { Point } from '../scene/items';

/** How far a chord may be from its curve, in pixels. */
const FLAT = 0.15;
const FIRST_CHORDS = 16;
const MAX_DEPTH = 40;
/** Polygons are cut this far outside the view. */
const MARGIN = 8;

export function mix(a: Point, b: Point, t = 0.5): Point {
  // Interpolate from the nearer end, since a very far one has lost its low digits.
  return t > 0.5 ? mix(b, a, 1 - t) : { x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(b.x - a.x, b.y - a.y);
}

/** The unit vector between two points. It points right if they are the same. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length ? { x: (to.x - from.x) / length, y: (to.y - from.y) / length } : { x: 1, y: 0 };
}

/** Steps `ahead` along a direction, and then `aside` to its right on the screen. */
export function step(from: Point, way: Point, ahead: number, aside = 0): Point {
  return { x: from.x + ahead * way.x - aside * way.y, y: from.y + ahead * way.y + aside * way.x };
}

export function touches(view: Box, points: readonly Point[], margin: number): boolean {
  const [xs, ys] = [points.map(({ x }) => x - view.x), points.map(({ y }) => y - view.y)];
  return (
    Math.max(...xs) >= -margin &&
    Math.max(...ys) >= -margin &&
    Math.min(...xs) <= view.width + margin &&
    Math.min(...ys) <= view.height + margin
  );
}

/** Approximates a curve over 0 to 1 by a polyline, finely in the view and coarsely elsewhere. */
export function flatten(curve: (t: number) => Point, view: Box): Point[] {
  const points = [curve(0)];
  const reach = (from: number, to: number, depth: number) => {
    const [a, b] = [points.at(-1)!, curve(to)];
    const sag = Math.max(
      ...[1 / 3, 2 / 3].map(t => distance(curve(from + t * (to - from)), mix(a, b, t)))
    );
    if (sag > FLAT && depth < MAX_DEPTH && touches(view, [a, b], MARGIN + 2 * sag)) {
      reach(from, (from + to) / 2, depth + 1);
      reach((from + to) / 2, to, depth + 1);
    } else {
      points.push(b);
    }
  };
  for (let i = 0; i < FIRST_CHORDS; i++) {
    reach(i / FIRST_CHORDS, (i + 1) / FIRST_CHORDS, 0);
  }
  return points;
}

/** Clips polylines to the view, and returns a mark's points relative to its top left. */
export function cutLines(lines: readonly Point[][], view: Box): number[] {
  const pen = new Pen(view.width, view.height);
  for (const line of lines) {
    line.forEach(({ x, y }) => pen.to(x - view.x, y - view.y));
    pen.lift();
  }
  // A line of no length is still there to be seen and picked.
  const dots = pen.lone.flatMap((x, i, all) =>
    i % 2 ? [] : [NaN, NaN, x, all[i + 1], x + 0.1, all[i + 1]]
  );
  return [...pen.points, ...dots];
}

/** As `cutLines`, for a polygon. */
export function cutPolygon(polygon: readonly Point[], view: Box): number[] {
  let points = polygon.map(({ x, y }) => ({ x: x - view.x, y: y - view.y }));
  const edges = [
    ['x', -MARGIN, 1],
    ['x', view.width + MARGIN, -1],
    ['y', -MARGIN, 1],
    ['y', view.height + MARGIN, -1]
  ] as const;
  for (const [along, edge, inward] of edges) {
    const depth = (point: Point) => inward * (point[along] - edge);
    points = points.flatMap((point, i, all) => {
      const last = all.at(i - 1)!;
      const kept = depth(point) >= 0 ? [point] : [];
      if (depth(last) >= 0 === depth(point) >= 0) {
        return kept;
      }
      const [near, far] = [last, point].sort((a, b) => Math.abs(depth(a)) - Math.abs(depth(b)));
      return [
        { ...mix(near, far, depth(near) / (depth(near) - depth(far))), [along]: edge },
        ...kept
      ];
    });
  }
  return points.flatMap(({ x, y }) => [x, y]);
}
