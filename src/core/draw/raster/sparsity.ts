import { countWhile } from '../../data/bisect';
import type { Numbers } from '../../data/numbers';
import { clamp } from '../../data/range';
import { CHUNK, type Task } from '../../data/task';
import type { Pixels } from '../marks';
import type { Scale } from '../scale';

/** The kinds of cell. Where several share a pixel, the greatest is drawn. */
export const [NOTHING, STORED_ZERO, NONZERO, NOT_FINITE] = [0, 1, 2, 3];

/** The entries of a sparse matrix, in the order of their rows. */
export interface Pattern {
  rows: Int32Array;
  columns: Int32Array;
  kinds: Uint8Array;
}

/** The kind of each number, with `zero` for those that are zero. */
export function* kindsOf(numbers: Numbers, zero: number): Task<Uint8Array> {
  const kinds = new Uint8Array(numbers.length);
  yield* numbers.scan((run, start) => {
    for (let i = 0; i < run.length; i++) {
      kinds[start + i] = run[i] === 0 ? zero : run[i] - run[i] === 0 ? NONZERO : NOT_FINITE;
    }
  });
  return kinds;
}

/** The first entry that is in this row or a later one. */
export function firstFrom(rows: Int32Array, row: number): number {
  return countWhile(rows.length, i => rows[i] < row);
}

/** One entry for each kind in each block of so many rows and columns that has any. */
export function* decimatePattern(
  pattern: Pattern,
  block: readonly number[],
  width: number
): Task<Pattern> {
  const { rows, columns, kinds } = pattern;
  const seen = new Uint8Array(Math.ceil(width / block[1]));
  const kept: number[] = [];
  for (let at = 0, bandEnd = 0; at < rows.length; at++) {
    if (rows[at] >= bandEnd) {
      bandEnd = (Math.floor(rows[at] / block[0]) + 1) * block[0];
      seen.fill(NOTHING);
    }
    const cell = Math.floor(columns[at] / block[1]);
    if (kinds[at] > seen[cell]) {
      seen[cell] = kinds[at];
      kept.push(at);
    }
    if (at % CHUNK === 0) {
      yield;
    }
  }
  const places = Int32Array.from(kept);
  yield;
  return {
    rows: places.map(at => rows[at]),
    columns: places.map(at => columns[at]),
    kinds: Uint8Array.from(places.map(at => kinds[at]))
  };
}

/** The side of the smallest dot, so that an entry that is alone can be seen. */
export const DOT = 2;

/** The cell `i` is centred on the device pixel `offset + i * step`, and its dot is `size` wide. */
function dotGeometry(scale: Scale, ratio: number) {
  const pixels = Math.max(1, Math.round(scale.length * ratio));
  const [from, to] = [scale.value(0), scale.value(scale.length)];
  const step = pixels / (to - from);
  const size = Math.max(Math.abs(step), Math.ceil(DOT * ratio));
  const [first, last] = [Math.min(from, to) - 0.5, Math.max(from, to) + 0.5];
  return { pixels, step, size, offset: -from * step, first, last };
}

/** Paints every entry in view, however small its cell. `table` has the colour of each kind. */
export function paintPattern(
  { rows, columns, kinds }: Pattern,
  view: { x: Scale; y: Scale; ratio: number },
  table: Uint32Array
): Pixels {
  const [x, y] = [dotGeometry(view.x, view.ratio), dotGeometry(view.y, view.ratio)];
  const [width, height] = [x.pixels, y.pixels];
  const shown = new Uint8Array(width * height);
  for (let at = firstFrom(rows, y.first), end = firstFrom(rows, y.last); at < end; at++) {
    const column = columns[at];
    if (column < x.first || column > x.last) {
      continue;
    }
    const across = x.offset + column * x.step + 0.5;
    const down = y.offset + rows[at] * y.step + 0.5;
    const left = clamp(across - x.size / 2, 0, width) | 0;
    const right = clamp(across + x.size / 2, 0, width) | 0;
    const bottom = clamp(down + y.size / 2, 0, height) | 0;
    const kind = kinds[at];
    for (let line = clamp(down - y.size / 2, 0, height) | 0; line < bottom; line++) {
      for (let pixel = line * width + left, stop = line * width + right; pixel < stop; pixel++) {
        if (shown[pixel] < kind) shown[pixel] = kind;
      }
    }
  }
  const colors = new Uint32Array(shown.length);
  for (let pixel = 0; pixel < shown.length; pixel++) {
    colors[pixel] = table[shown[pixel]];
  }
  return { width, height, rgba: new Uint8ClampedArray(colors.buffer) };
}
