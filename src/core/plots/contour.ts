import { formatValue } from '../data/number-format';
import { summarize, type Summary } from '../data/numbers';
import { extentOf } from '../data/range';
import { cellAt } from '../data/selection';
import type { Arrays, Snapshot } from '../data/snapshot';
import { finish, type Task } from '../data/task';
import {
  everyNth,
  sublattice,
  traceIsolines,
  type Isoline,
  type Lattice
} from '../draw/lines/isolines';
import { blockFor } from '../draw/raster/downsample';
import type { Scale } from '../draw/scale';
import { niceLevels } from '../draw/ticks/levels';
import { planeOf } from '../transform/slice';
import { locateCells } from './shared/cells';
import {
  aspectOf,
  blank,
  blankIfNoData,
  cellsOf,
  denseRank,
  MATRIX_CONTROLS,
  MATRIX_DEFAULTS,
  partSuffix,
  type MatrixOptions
} from './shared/common';
import { contourMarks } from './shared/contour-marks';
import { numberOf } from './shared/controls';
import { displayControls } from './shared/display';
import type { Drawing, Viewport } from './shared/drawing';
import { EXTENT_CONTROLS, EXTENT_DEFAULTS, type ExtentOptions } from './shared/extent';
import { floatsFor, roughly } from './shared/overview';
import type { PlotType } from './shared/type';

type Options = MatrixOptions &
  ExtentOptions & { levels: string; levelCount: number; logZ: boolean; labels: boolean };

const MAX_LEVELS = 100;
/** More segments than this cannot be drawn within one frame. */
const MAX_SEGMENTS = 40_000;
/** A stored lattice has no use for more points than a picture has pixels. */
const MAX_STORED = 250_000;

const AXIS = { linear: true, padding: 0, wheel: true };

export const contour: PlotType<Options> = {
  id: 'contour',
  label: 'Contour',
  session: 'surface',
  defaults: {
    ...MATRIX_DEFAULTS,
    ...EXTENT_DEFAULTS,
    levels: '',
    levelCount: 10,
    logZ: false,
    labels: true
  },
  controls: {
    ...MATRIX_CONTROLS,
    levels: {
      kind: 'text',
      label: 'Levels',
      hint: 'The values to trace, as in 0,0.5,1, or log for logarithmic steps.'
    },
    levelCount: { kind: 'number', label: 'Number of levels', min: 1, max: 50, whole: true },
    logZ: displayControls.logZ,
    labels: { kind: 'boolean', label: 'Label the lines' },
    ...EXTENT_CONTROLS
  },
  // The points of `y vs x` and f(x) are no heights.
  accepts: outline =>
    denseRank(outline) >= 2 &&
    outline.role !== 'versus' &&
    !(outline.role === 'function' && outline.shape[1] === 2 && !(outline as Snapshot).extent),
  chart: { placed: true, frame: { id: 'levels', shared: true, x: AXIS, y: AXIS }, prepare },
  reducer: {
    reduce,
    holds: ({ shape }, { slice }, { step, cells, summary }) => {
      const { rows, columns } = planeOf(shape, slice);
      const kept = (count: number, i: number) => Math.ceil((count - 1) / step[i]) + 1;
      return (
        step?.length === 2 &&
        step.every(size => Number.isInteger(size) && size >= 1) &&
        cells?.length === kept(rows, 0) * kept(columns, 1) &&
        summary?.length === 4
      );
    },
    prepare: prepareReduced
  }
};

type Heights = Lattice &
  Pick<Summary, 'extent' | 'flags'> & {
    /** The read-out of a point of the lattice, after its place. */
    describe(row: number, column: number): string;
  };

function* prepare(snapshot: Snapshot, options: Options): Task<Drawing> {
  const { dtype, shape, values } = snapshot;
  const absent = blankIfNoData(snapshot);
  if (absent) {
    return absent;
  }
  const { offset, rows, columns } = planeOf(shape, options.slice);
  const cells = cellsOf(snapshot, options);
  return yield* draw(snapshot, options, {
    ...(yield* summarize(cells)),
    xs: everyNth(0, columns - 1, 1),
    ys: everyNth(0, rows - 1, 1),
    at: (row, column) => cells.at(row * columns + column),
    describe: (row, column) =>
      `= ${formatValue(dtype, values.data!, offset + row * columns + column)}`
  });
}

/** The contour levels, and any notes about them. */
function chooseLevels({ extent }: Heights, options: Options): [number[], string?] {
  const text = options.levels.trim();
  if (!(extent.min <= extent.max)) {
    return [[], 'no finite values to trace'];
  }
  const range = `the values run from ${roughly(extent.min)} to ${roughly(extent.max)}`;
  if (['', 'auto', 'log'].includes(text)) {
    const log = options.logZ || text === 'log';
    const levels = niceLevels(extent, options.levelCount, log);
    const omitted = log && extent.min < 0 ? 'logarithmic levels leave out values ≤ 0' : undefined;
    return [levels, levels.length ? omitted : `no ${log ? 'logarithmic ' : ''}levels: ${range}`];
  }
  const given = (text.match(/[^\s,;[\]]+/g) ?? []).map(word => numberOf(word) ?? NaN);
  if (given.some(Number.isNaN) || given.length > MAX_LEVELS) {
    return [[], `levels takes up to ${MAX_LEVELS} numbers, as in 0,0.5,1, or log`];
  }
  const levels = [...new Set(given)].sort((a, b) => a - b);
  const missed = levels.filter(level => level < extent.min || level >= extent.max);
  return [levels, missed.length ? `no line at ${missed.join(', ')}: ${range}` : undefined];
}

/** The points of an axis of the lattice that a scale shows, and one more at each end. */
function visible(places: readonly number[], { range }: Scale): [number, number] {
  const last = places.findIndex(place => place >= range[1]);
  const first = places.findLastIndex(place => place <= range[0]);
  return [Math.max(0, first), last < 0 ? places.length - 1 : last];
}

function* draw(snapshot: Snapshot, options: Options, heights: Heights): Task<Drawing> {
  const { rows, columns, notes, subscript } = planeOf(snapshot.shape, options.slice);
  const { xs, ys } = heights;
  if (rows < 2 || columns < 2) {
    return blank('level lines need at least two rows and two columns');
  }
  const [levels, remark] = chooseLevels(heights, options);
  const part = (down: number[], across: number[], step: number) =>
    sublattice(heights, everyNth(down[0], down[1], step), everyNth(across[0], across[1], step));
  let step = 1;
  let all = yield* traceIsolines(heights, levels, MAX_SEGMENTS);
  while (!all) {
    step *= 2;
    const coarser = part([0, ys.length - 1], [0, xs.length - 1], step);
    all = yield* traceIsolines(coarser, levels, MAX_SEGMENTS);
  }
  const whole = all;

  /** Rough data is traced again, more finely, as less of it is in view. */
  const linesIn = (view: Viewport): Isoline[] => {
    const [down, across] = [visible(ys, view.y), visible(xs, view.x)];
    const share = ((down[1] - down[0]) / ys.length) * ((across[1] - across[0]) / xs.length);
    const finer = Math.max(1, Math.ceil((step * Math.sqrt(share)) / Math.min(1, view.ratio)));
    const traced =
      step > 1 &&
      finer !== step &&
      finish(traceIsolines(part(down, across, finer), levels, 4 * MAX_SEGMENTS));
    return traced || whole;
  };
  const place = (row: number, column: number) => {
    const { role, extent } = snapshot;
    const along = ([first, last]: readonly number[], t: number) =>
      roughly(first * (1 - t) + last * t);
    return role && extent
      ? `(${along(extent.x, column / (columns - 1))}, ${along(extent.y, row / (rows - 1))})`
      : subscript(row, column);
  };
  return {
    x: extentOf([0, columns - 1]),
    y: extentOf([0, rows - 1]),
    aspect: aspectOf(rows - 1, columns - 1),
    keys: [{ suffix: partSuffix(snapshot, options), colors: [0] }],
    notes: [
      ...notes,
      ...(remark ? [remark] : []),
      ...(heights.flags ? ['values that are not finite leave holes'] : []),
      ...(step > 1
        ? [
            `too rough to trace in full; uses 1 in ${step} rows and columns, and more as you zoom in`
          ]
        : [])
    ],
    marks: view => contourMarks(linesIn(view), view, options.labels),
    locate: (view, block) => locateCells(view, block, rows, columns),
    read: (view, x, y) => {
      const [row, column] = [nearest(ys, view.y.value(y ?? NaN)), nearest(xs, view.x.value(x))];
      if (row < 0 || column < 0) {
        return undefined;
      }
      return {
        text: `${place(ys[row], xs[column])} ${heights.describe(row, column)}`,
        // Among several plots in one axis rect, the one with the nearest line is read out.
        distance: distanceTo(whole, view, x, y!),
        block: cellAt(ys[row], xs[column]),
        box: { x: view.x.pixel(xs[column]), y: view.y.pixel(ys[row]), width: 0, height: 0 }
      };
    }
  };
}

/** -1 outside the lattice. */
function nearest(places: readonly number[], value: number): number {
  const after = value >= places[0] ? places.findIndex(place => place >= value) : -1;
  return after > 0 && value - places[after - 1] < places[after] - value ? after - 1 : after;
}

function distanceTo(lines: readonly Isoline[], view: Viewport, x: number, y: number): number {
  let least = view.x.length ** 2 + view.y.length ** 2;
  for (const { points } of lines) {
    for (let i = 0; i < points.length; i += 2) {
      const square = (view.x.pixel(points[i]) - x) ** 2 + (view.y.pixel(points[i + 1]) - y) ** 2;
      least = Math.min(least, square);
    }
  }
  return Math.sqrt(least);
}

/** Keeps every nth row and column, and the extremes of all data, which decide the levels. */
function reduce(snapshot: Snapshot, options: Options, bytes: number): Arrays {
  const { rows, columns } = planeOf(snapshot.shape, options.slice);
  const numbers = cellsOf(snapshot, options);
  const Floats = floatsFor(snapshot.dtype);
  const room = Math.max(4, Math.min(MAX_STORED, bytes / Floats.BYTES_PER_ELEMENT));
  let [step, ys, xs]: (readonly number[])[] = [];
  // The last row and column are always added, so the first estimate can be too large.
  for (let blocks = room; !ys || ys.length * xs.length > room; blocks *= 0.9) {
    step = blockFor([rows, columns], blocks);
    [ys, xs] = [everyNth(0, rows - 1, step[0]), everyNth(0, columns - 1, step[1])];
  }
  const { extent, flags } = finish(summarize(numbers));
  return {
    step: Float64Array.from(step),
    cells: new Floats(ys.flatMap(row => xs.map(column => numbers.at(row * columns + column)))),
    summary: Float64Array.of(extent.min, extent.max, extent.positive, flags)
  };
}

function* prepareReduced(snapshot: Snapshot, options: Options, arrays: Arrays): Task<Drawing> {
  const { rows, columns } = planeOf(snapshot.shape, options.slice);
  const { step, cells, summary } = arrays;
  const [ys, xs] = [everyNth(0, rows - 1, step[0]), everyNth(0, columns - 1, step[1])];
  const at = (row: number, column: number) => cells[row * xs.length + column];
  const drawing = yield* draw(snapshot, options, {
    xs,
    ys,
    at,
    extent: extentOf(summary.subarray(0, 3)),
    flags: summary[3],
    describe: (row, column) => `≈ ${roughly(at(row, column))} (overview)`
  });
  const note = `overview: traced through ${ys.length}×${xs.length} of the ${rows}×${columns} values`;
  return { ...drawing, notes: [note, ...drawing.notes] };
}
