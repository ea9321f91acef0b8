/** Interpolates a line at an x. Past its ends it gives the nearer end, and in a gap nothing. */
import { clamp } from '../../data/range';
import type { Line } from './line';
import { middleOf, type Path, type PixelScales } from './path';
import type { Steps } from './pen';

type Sample = readonly [x: number, y: number];
type Pixel = { x: number; y: number } | undefined;

const LEAF = 32;
const REMEMBERED = 1000;

/** Strokes are straight on the screen, also on a logarithmic axis, so this works in pixels. */
function pixelOn(
  { x, y }: PixelScales,
  a: Sample,
  b: Sample,
  at: number,
  steps: Steps = 'none'
): Pixel {
  const ends = at === a[0] || a[0] === b[0] ? [a, a] : at === b[0] ? [b, b] : [a, b];
  if (!ends.every(([across, up]) => x.holds(across) && y.holds(up))) {
    return undefined;
  }
  const [[left, low], [right, high]] = ends.map(end => [x.distant(end[0]), y.distant(end[1])]);
  if (left === right) {
    return { x: left, y: low };
  }
  const t = (x.distant(at) - left) / (right - left);
  const share = { none: t, before: 1, middle: Math.round(t), after: 0 }[steps];
  return { x: x.distant(at), y: low + share * (high - low) };
}

export function interpolateLine(
  { pyramid, step }: Line,
  view: PixelScales,
  x: number,
  between: boolean
): Pixel {
  const { numbers } = pyramid;
  const place = clamp(x / step || 0, 0, numbers.length - 1);
  const [a, b] = (between ? [Math.floor, Math.ceil] : [Math.round, Math.round]).map(
    (round): Sample => [round(place) * step, numbers.at(round(place))]
  );
  return pixelOn(view, a, b, x);
}

/** Finds the first crossing of an x. Without `steps`, the points are not joined by a line. */
export function pathInterpolator(path: Path, steps?: Steps) {
  const sample = (index: number): Sample => [path.x.numbers.at(index), path.y.numbers.at(index)];
  // Searching scattered points takes a pass over them, which is too slow for every frame.
  const found = new Map<string, number[]>();
  return (view: PixelScales, x: number, between: boolean): Pixel => {
    const key = `${x} ${between}`;
    const ends = found.get(key) ?? endsAt(path, x, between && !!steps);
    if (found.size > REMEMBERED) {
      found.clear();
    }
    found.set(key, ends);
    return ends.length ? pixelOn(view, sample(ends[0]), sample(ends.at(-1)!), x, steps) : undefined;
  };
}

function endsAt(path: Path, x: number, between: boolean): number[] {
  const count = path.x.numbers.length;
  const { min, max } = path.x.extremes(0, count);
  const spanned = between && min < x && x < max;
  const first = spanned ? firstCrossing(path, x, 0, count - 1) : nearestIndex(path, x);
  return first === undefined ? [] : spanned ? [first, first + 1] : [first];
}

/** Searches the segments that start at the points from `from` up to `to`. */
function firstCrossing(path: Path, x: number, from: number, to: number): number | undefined {
  const { min, max } = path.x.extremes(from, to + 1);
  if (!(min <= x && x <= max)) {
    return undefined;
  }
  if (to - from > 1) {
    const middle = middleOf(from, to);
    return firstCrossing(path, x, from, middle) ?? firstCrossing(path, x, middle, to);
  }
  const isPoint = (i: number) => [path.x, path.y].every(own => Number.isFinite(own.numbers.at(i)));
  const meets = [from, to].some(i => isPoint(i) && path.x.numbers.at(i) === x);
  return meets || (isPoint(from) && isPoint(to)) ? from : undefined;
}

function nearestIndex(path: Path, x: number): number | undefined {
  let [best, least]: [number | undefined, number] = [undefined, Infinity];
  const gapOf = ([from, to]: number[]) => {
    const { min, max } = path.x.extremes(from, to);
    return Math.max(min - x, x - max, 0);
  };
  const search = (from: number, to: number) => {
    if (to - from > LEAF) {
      const middle = middleOf(from, to);
      const halves = [
        [from, middle],
        [middle, to]
      ].sort((a, b) => gapOf(a) - gapOf(b));
      halves.forEach(half => gapOf(half) < least && search(half[0], half[1]));
      return;
    }
    for (let i = from; i < to; i++) {
      const gap = Math.abs(path.x.numbers.at(i) - x);
      if (gap < least) {
        [best, least] = [i, gap];
      }
    }
  };
  search(0, path.x.numbers.length);
  return best;
}
