import { summarize, type Numbers } from '../../data/numbers';
import { clamp, extentOf, union, type Extent } from '../../data/range';
import { cellAt, type Block } from '../../data/selection';
import type { Task } from '../../data/task';
import { interpolateLine } from '../../draw/lines/interpolate';
import { nearestSample, traceLine, type Line } from '../../draw/lines/line';
import { Pyramid } from '../../draw/lines/pyramid';
import type { Color, Mark } from '../../draw/marks';
import type { Scale } from '../../draw/scale';
import { signsOf } from '../../draw/signs';
import type { Drawing, Highlight, Reading, Viewport } from './drawing';
import { hairline } from './style';
import type { Frame } from './type';

/** The wheel zooms only x, or the line would leave the view before single samples show. */
export const INDEX_FRAME: Frame = {
  id: 'index',
  shared: true,
  ghosts: true,
  x: { whole: true, padding: 0.02, wheel: true },
  y: { padding: 0.05, wheel: false }
};

export interface IndexedLine {
  numbers: Numbers;
  color: Color;
  /** The read-out of a sample. Absent when the numbers are not the samples themselves. */
  describe?(index: number): string;
  /** The row or column of the table that the numbers are, if they can be selected. */
  source?: { each: 'row' | 'column'; index: number };
  /** The x of the numbers is approximate, so they get no markers. */
  inexact?: boolean;
  /** The x of values that are not finite, and that the numbers leave out. */
  holes?: readonly number[];
}

type BuiltLine = Line & IndexedLine;

const HOLE_COLOR = '#ff1744';
const HOLE_HEIGHT = 6;

/** The lines that a plot type shows of a value. They are known without its data. */
export interface LineSet extends Pick<Drawing, 'keys' | 'notes'> {
  length: number;
  lines: (Omit<IndexedLine, 'numbers'> & {
    numbers(): Numbers;
    /** Names some of its samples, as in `[3, 4:8]`. */
    subscript(span: string): string;
  })[];
}

export function* drawLineSet({ lines, length, keys, notes }: LineSet): Task<Drawing> {
  const series = lines.map(line => ({ ...line, numbers: line.numbers() }));
  return { ...(yield* drawLines(series, length)), keys, notes };
}

/** Lines against the index, which runs up to `length`. */
export function* drawLines(
  series: readonly IndexedLine[],
  length: number,
  step = 1
): Task<Omit<Drawing, 'keys' | 'notes'>> {
  const lines: BuiltLine[] = [];
  const extents: Extent[] = [];
  for (const line of series) {
    extents.push((yield* summarize(line.numbers)).extent);
    lines.push({ ...line, step, pyramid: yield* Pyramid.build(line.numbers) });
  }
  const count = series.length;
  return {
    x: extentOf([0, Math.min(1, length - 1), length - 1]),
    y: union(extents),
    signs: {
      x: () => ({ below: 0, zero: count, above: count * (length - 1), negative: -Infinity }),
      y: signsOf(series.map(({ numbers }) => numbers))
    },
    marks: view => lines.flatMap(line => marksOf(line, view, lines.length > 8)),
    trace: (view, x, between) => lines[0] && interpolateLine(lines[0], view, x, between),
    locate: (view, block) => {
      const places = lines.map(line => highlightOf(line, view, block));
      return {
        points: places.flatMap(({ points = [] }) => points),
        path: places.flatMap(({ path }) => (path ? [...path, NaN, NaN] : []))
      };
    },
    read: (view, x, y) =>
      lines
        .flatMap(line => readingOf(line, view, x, y) ?? [])
        .sort((a, b) => a.distance - b.distance)[0]
  };
}

function marksOf(line: BuiltLine, { x, y, ratio }: Viewport, crowded: boolean): Mark[] {
  const markers = !!line.describe && !line.inexact;
  const { points, dots, holes, dense } = traceLine(line, x, y, markers, ratio);
  holes.push(...pixelsInView(x, line.holes ?? []));
  const { color } = line;
  // Strokes of one device pixel are several times faster to paint, which tells for long paths.
  const width =
    crowded || verticalTravel(points) > (dense ? 8 : 60) * x.length ? hairline({ ratio }) : 1.6;
  return [
    { kind: 'path', points, color, width },
    { kind: 'dots', points: dots, color, radius: crowded ? 1.75 : 2.75 },
    holeMarks(holes, y.length)
  ];
}

/** The whole pixels at which some values are seen, each once. */
export function pixelsInView(x: Scale, values: readonly number[]): number[] {
  const pixels = new Set(values.map(value => Math.round(x.pixel(value))));
  return [...pixels].filter(at => at >= 0 && at <= x.length);
}

/** Ticks along the bottom, at the pixels of values that are not finite. */
export function holeMarks(pixels: readonly number[], bottom: number): Mark {
  const boxes = pixels.flatMap(at => [at - 1, bottom - HOLE_HEIGHT, 2, HOLE_HEIGHT]);
  return { kind: 'boxes', boxes, color: HOLE_COLOR, opacity: 1 };
}

/** How far a path travels vertically. */
function verticalTravel(points: readonly number[]): number {
  let travel = 0;
  for (let i = 3; i < points.length; i += 2) {
    travel += Math.abs(points[i] - points[i - 2]) || 0;
  }
  return travel;
}

function readingOf(line: BuiltLine, view: Viewport, x: number, y?: number): Reading | undefined {
  const found = nearestSample(line, view.x, view.y, x, y);
  if (!found || !line.describe) {
    return undefined;
  }
  const { index, distance } = found;
  const { source } = line;
  const top = clamp(heightOf(line, view, index), 0, view.y.length);
  return {
    text: line.describe(index),
    distance,
    box: { x: view.x.pixel(index * line.step), y: top, width: 0, height: 0 },
    block:
      source && (source.each === 'row' ? cellAt(source.index, index) : cellAt(index, source.index))
  };
}

/** A value that the axis cannot show is marked just above the bottom edge. */
function heightOf({ numbers }: IndexedLine, { y }: Viewport, index: number): number {
  const value = numbers.at(index);
  return y.holds(value) ? y.pixel(value) : y.length - HOLE_HEIGHT;
}

/** The ends of the selected run of samples, and the line between them. */
function highlightOf(line: BuiltLine, view: Viewport, { rows, columns }: Block): Highlight {
  const { source, numbers } = line;
  const [across, [first, end]] = source?.each === 'row' ? [rows, columns] : [columns, rows];
  const last = Math.min(end, numbers.length - 1);
  if (!source || source.index < across[0] || source.index > across[1] || first > last) {
    return {};
  }
  const ends = [...new Set([first, last])].filter(index => view.x.holds(index));
  const points = ends.flatMap(index => [view.x.pixel(index), heightOf(line, view, index)]);
  if (first === last) {
    return { points };
  }
  // A dense line is traced to the nearest pixel, so its ends may lie that far out.
  const [from, to] = [first, last].map(index => (view.x.holds(index) ? view.x.pixel(index) : -1));
  const [left, right] = [Math.min(from, to) - 1, Math.max(from, to) + 1];
  const path = traceLine(line, view.x, view.y, false, view.ratio).points.map((value, i, all) => {
    const x = all[i - (i % 2)];
    return x >= left && x <= right ? value : NaN;
  });
  return { points, path };
}
