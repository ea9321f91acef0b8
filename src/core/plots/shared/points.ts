/** Drawings of points in the plane, which the curve types put together. */
import { summarize } from '../../data/numbers';
import { clamp, extentOf, union } from '../../data/range';
import type { Task } from '../../data/task';
import { unionOfBoxes } from '../../draw/box-union';
import { pathInterpolator } from '../../draw/lines/interpolate';
import { fillPath, nearestPoint, tracePath, type Path } from '../../draw/lines/path';
import { Pyramid } from '../../draw/lines/pyramid';
import type { Color, Mark } from '../../draw/marks';
import { PointMask } from '../../draw/raster/point-mask';
import type { Scale } from '../../draw/scale';
import { signsOf } from '../../draw/signs';
import type { LineStyle } from '../../figure/items';
import type { Drawing, Viewport } from './drawing';
import { plainPairs, type Pairs } from './pairs';
import { colorOf, hairline, markersOf, strokeOf, type AreaStyle, type PointStyle } from './style';

export type UnlabelledDrawing = Omit<Drawing, 'keys' | 'notes'>;

/** Without a line, the points are not joined. */
export type Style = PointStyle & Partial<LineStyle & AreaStyle>;

/** More points than this in view are drawn as specks, since markers would hide each other. */
const MOST_MARKERS = 6000;
const SPECK = 2;
/** Strokes of one device pixel are several times faster to paint, which tells for long paths. */
const LONG_PATH = 8000;
/** A canvas takes many seconds over one path of thousands of boxes that overlap. */
const MOST_OVERLAPPING = 500;
const FILL_OPACITY = 0.25;

export function* pathOf({ xs, ys }: Pairs): Task<Path> {
  return { x: yield* Pyramid.build(xs), y: yield* Pyramid.build(ys) };
}

export function* drawPoints(pairs: Pairs, style: Style): Task<UnlabelledDrawing> {
  const path = yield* pathOf(pairs);
  const { extent } = yield* summarize(pairs.ys);
  return {
    x: (yield* summarize(pairs.xs)).extent,
    y: style.fill ? union([extent, extentOf([0])]) : extent,
    signs: { x: signsOf([pairs.xs]), y: signsOf([pairs.ys]) },
    baseline: style.fill && extent.min > 0,
    marks: view => [...lineMarks(path, view, style), ...pointMarks(path, view, style)],
    trace: pathInterpolator(path, style.line && (style.steps ?? 'none')),
    read: (view, atX, atY) => {
      const found = atY === undefined ? undefined : nearestPoint(path, view, atX, atY);
      if (!found) {
        return undefined;
      }
      const { index, distance, x, y } = found;
      const box = { x, y, width: 0, height: 0 };
      return { text: pairs.describe(index), distance, box, block: pairs.blockOf?.(index) };
    },
    locate:
      pairs.within &&
      (({ x, y }, block) => ({
        points: pairs.within!(block).flatMap(([across, up]) =>
          x.holds(across) && y.holds(up) ? [x.pixel(across), y.pixel(up)] : []
        )
      }))
  };
}

function lineMarks(path: Path, view: Viewport, style: Style): Mark[] {
  const { line, width = 1, steps = 'none', fill } = style;
  if (!line) {
    return [];
  }
  const color = colorOf(style);
  const { points, dots, boxes } = tracePath(path, view, steps);
  const thin = points.length > LONG_PATH && width < 2 && line === 'solid';
  const area: Mark[] = fill
    ? [{ kind: 'boxes', boxes: fillPath(path, view, steps), color, opacity: FILL_OPACITY }]
    : [];
  return [
    ...area,
    strokeOf(points, { line, width: thin ? hairline(view) : width }, color),
    { kind: 'dots', points: dots, color, radius: 2.75 },
    { kind: 'boxes', boxes, color, opacity: 1 }
  ];
}

function pointMarks(path: Path, view: Viewport, style: Style): Mark[] {
  const { marker, markerSize } = style;
  if (marker === 'none') {
    return [];
  }
  const color = colorOf(style);
  const cloud = new PointMask(path, view, MOST_MARKERS);
  return cloud.crowded
    ? [{ kind: 'boxes', boxes: cloud.boxes(Math.min(SPECK, markerSize)), color, opacity: 1 }]
    : [markersOf(cloud.points, marker, markerSize, color)];
}

/** Boxes that hold points whose order is not known, from pairs of their low and high corners. */
export function* drawBounds(
  lows: Float64Array,
  highs: Float64Array,
  color: Color,
  leastSize: number
): Task<UnlabelledDrawing> {
  const extents = [];
  for (const { xs, ys } of [plainPairs(lows), plainPairs(highs)]) {
    extents.push((yield* summarize(xs)).extent, (yield* summarize(ys)).extent);
  }
  const span = (scale: Scale, at: number) => {
    const [a, b] = [lows[at], highs[at]].map(end => clamp(scale.pixel(end), -4, scale.length + 4));
    const size = Math.max(leastSize, Math.abs(b - a));
    return [(a + b - size) / 2, size];
  };
  return {
    x: union([extents[0], extents[2]]),
    y: union([extents[1], extents[3]]),
    marks: ({ x, y, ratio }) => {
      let boxes: number[] = [];
      for (let at = 0; at < lows.length; at += 2) {
        if (x.holdsAny(lows[at], highs[at]) && y.holdsAny(lows[at + 1], highs[at + 1])) {
          const [[left, width], [top, height]] = [span(x, at), span(y, at + 1)];
          boxes.push(left, top, width, height);
        }
      }
      // A ratio below 1 means that the picture must be small, so overlapping boxes are merged.
      if (ratio < 1 || boxes.length > 4 * MOST_OVERLAPPING) {
        boxes = unionOfBoxes(boxes, x.length, y.length, ratio);
      }
      return [{ kind: 'boxes', boxes, color, opacity: 1 }];
    }
  };
}
