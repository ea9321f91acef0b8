import { formatRounded } from '../../data/decimal';
import type { Isoline } from '../../draw/lines/isolines';
import type { Mark } from '../../draw/marks';
import { textWidth } from '../../draw/text';
import type { Viewport } from './drawing';
import { hairline } from './style';

const SIZE = 10;
const HALF_HEIGHT = 6;
const MAX_LABELS = 60;
/** Pixels between two labels of one level. */
const SPACING = 240;

/** Its box is centred on `x` and `y`. */
interface LevelLabel {
  text: string;
  x: number;
  y: number;
  halfWidth: number;
}

/** Contour lines in the plot's own colour, with a gap for each label. */
export function contourMarks(lines: readonly Isoline[], view: Viewport, labelled: boolean): Mark[] {
  const traces = lines.flatMap(({ level, points }) =>
    inView(points, view).map(run => ({ level, points: run }))
  );
  const labels = labelled ? placeLabels(traces, view) : [];
  const points: number[] = [];
  traces.forEach(trace => drawAround(points, trace.points, labels));
  return [
    { kind: 'path', points, color: 0, width: points.length > 40_000 ? hairline(view) : 1.2 },
    {
      kind: 'text',
      points: labels.flatMap(({ x, y }) => [x, y]),
      texts: labels.map(({ text }) => text),
      size: SIZE,
      color: 0
    }
  ];
}

/** The part of a segment, as fractions of it, whose one coordinate lies in a range. */
function span(from: number, to: number, low: number, high: number): [number, number] {
  if (from === to) {
    return from >= low && from <= high ? [0, 1] : [1, 0];
  }
  const [a, b] = [(low - from) / (to - from), (high - from) / (to - from)];
  return [Math.max(0, Math.min(a, b)), Math.min(1, Math.max(a, b))];
}

/** The stretches of a line that are in view, in pixels, and in steps of at most a few of those. */
function inView(points: readonly number[], { x, y, ratio }: Viewport): number[][] {
  const runs: number[][] = [];
  let run: number[] | undefined;
  let [fromX, fromY] = [x.pixel(points[0]), y.pixel(points[1])];
  for (let i = 2; i < points.length; i += 2) {
    const [toX, toY] = [x.pixel(points[i]), y.pixel(points[i + 1])];
    const [dx, dy] = [toX - fromX, toY - fromY];
    if (Math.abs(dx) + Math.abs(dy) < 2 / ratio && i < points.length - 2) {
      continue;
    }
    const [across, down] = [span(fromX, toX, -2, x.length + 2), span(fromY, toY, -2, y.length + 2)];
    const [start, end] = [Math.max(across[0], down[0]), Math.min(across[1], down[1])];
    if (start < end) {
      if (!run || start > 0) {
        runs.push((run = [fromX + start * dx, fromY + start * dy]));
      }
      // Long segments are subdivided, since a label can be placed only at a vertex.
      const steps = Math.max(1, Math.ceil((Math.hypot(dx, dy) * (end - start) * ratio) / 16));
      for (let step = 1; step <= steps; step++) {
        const t = start + ((end - start) * step) / steps;
        run.push(fromX + t * dx, fromY + t * dy);
      }
    }
    run = start < end && end === 1 ? run : undefined;
    [fromX, fromY] = [toX, toY];
  }
  return runs;
}

function lengthOf(points: readonly number[]): number {
  let length = 0;
  for (let i = 2; i < points.length; i += 2) {
    length += Math.hypot(points[i] - points[i - 2], points[i + 1] - points[i - 1]);
  }
  return length;
}

/** Every level gets a label before any gets a second, each where the fewest lines crowd it. */
function placeLabels(traces: readonly Isoline[], view: Viewport): LevelLabel[] {
  const crowd = crowding(traces, view);
  const ranks = new Map<number, number>();
  const wanted = traces
    .map(trace => ({ ...trace, length: lengthOf(trace.points) }))
    .sort((a, b) => b.length - a.length)
    .map(trace => {
      ranks.set(trace.level, (ranks.get(trace.level) ?? 0) + 1);
      return { ...trace, rank: ranks.get(trace.level)! };
    })
    .sort((a, b) => a.rank - b.rank || a.length - b.length)
    .slice(0, 2 * MAX_LABELS);
  const labels: LevelLabel[] = [];
  const long = wanted.filter(({ length }) => length > 3 * SPACING);
  for (const { level, points, length, rank } of [...wanted, ...long]) {
    const text = formatRounded(level, 15);
    const halfWidth = textWidth(text, SIZE) / 2 + 1;
    if (length < (rank > 1 ? 40 : 10) + 5 * halfWidth || labels.length >= MAX_LABELS) {
      continue;
    }
    const count = points.length / 2;
    const [best] = Array.from({ length: 40 }, (_, i) => {
      // Golden-ratio steps spread the candidates, and start each line at another vertex.
      const at = 2 * Math.floor(((0.5 + (i + labels.length) * 0.618) % 1) * count);
      const label = { text, x: points[at], y: points[at + 1], halfWidth };
      return { label, crowd: crowd(label) };
    })
      .filter(({ label }) => isFree(label, labels, view))
      .sort((a, b) => a.crowd - b.crowd);
    if (best) {
      labels.push(best.label);
    }
  }
  return labels;
}

/** Counts the other levels that pass under a label, which could be taken for its own. */
function crowding(traces: readonly Isoline[], view: Viewport): (label: LevelLabel) => number {
  const TILE = 8;
  const width = Math.ceil(view.x.length / TILE) + 2;
  const tileOf = (x: number, y: number) => Math.floor(y / TILE) * width + Math.floor(x / TILE);
  const tiles = new Map<number, Set<number>>();
  for (const { level, points } of traces) {
    for (let i = 0; i < points.length; i += 2) {
      const tile = tileOf(points[i], points[i + 1]);
      tiles.set(tile, (tiles.get(tile) ?? new Set<number>()).add(level));
    }
  }
  return ({ x, y, halfWidth }) => {
    const levels = new Set<number>();
    for (const down of [-TILE, 0, TILE]) {
      const last = tileOf(x + halfWidth + 4, y + down);
      for (let tile = tileOf(x - halfWidth - 4, y + down); tile <= last; tile++) {
        tiles.get(tile)?.forEach(level => levels.add(level));
      }
    }
    return levels.size;
  };
}

function isFree(
  { text, x, y, halfWidth }: LevelLabel,
  labels: readonly LevelLabel[],
  view: Viewport
): boolean {
  return (
    Math.min(x, view.x.length - x) > halfWidth + 2 &&
    Math.min(y, view.y.length - y) > HALF_HEIGHT + 2 &&
    labels.every(other =>
      other.text === text && Math.hypot(other.x - x, other.y - y) < SPACING / 3
        ? false
        : Math.abs(other.x - x) > other.halfWidth + halfWidth + 6 ||
          Math.abs(other.y - y) > 2 * HALF_HEIGHT + 3
    )
  );
}

/** Adds a line to a path, less what lies under a label. */
function drawAround(
  path: number[],
  points: readonly number[],
  labels: readonly LevelLabel[]
): void {
  path.push(points[0], points[1]);
  for (let i = 2; i < points.length; i += 2) {
    const toX = points[i];
    const toY = points[i + 1];
    const reach = Math.abs(toX - points[i - 2]) + Math.abs(toY - points[i - 1]);
    const isNear = (label: LevelLabel) =>
      Math.abs(label.y - toY) <= HALF_HEIGHT + reach &&
      Math.abs(label.x - toX) <= label.halfWidth + reach;
    if (!labels.some(isNear)) {
      path.push(toX, toY);
      continue;
    }
    const [x, y] = [points[i - 2], points[i - 1]];
    const at = (t: number) => [x + t * (toX - x), y + t * (toY - y)];
    const gaps = labels
      .filter(isNear)
      .map(label => {
        const across = span(x, toX, label.x - label.halfWidth, label.x + label.halfWidth);
        const down = span(y, toY, label.y - HALF_HEIGHT, label.y + HALF_HEIGHT);
        return [Math.max(across[0], down[0]), Math.min(across[1], down[1])];
      })
      .filter(([start, end]) => start < end)
      .sort((a, b) => a[0] - b[0]);
    for (const [start, end] of gaps) {
      path.push(...(start > 0 ? at(start) : []), NaN, NaN, ...(end < 1 ? at(end) : []));
    }
    if (gaps.at(-1)?.[1] !== 1) {
      path.push(toX, toY);
    }
  }
  path.push(NaN, NaN);
}
