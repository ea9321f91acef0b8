import { countWhile } from '../data/bisect';
import { isComplex } from '../data/dtype';
import { grouped } from '../data/number-format';
import { Numbers } from '../data/numbers';
import { extentOf } from '../data/range';
import { cellAt } from '../data/selection';
import type { Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import { TEXT_COLOR } from '../draw/colors';
import { MARKER_SPACING } from '../draw/lines/line';
import type { Mark } from '../draw/marks';
import type { LineStyle } from '../figure/items';
import { SliceTable, type Address } from '../transform/slice';
import { elementTrend, sampleAt, type Samples } from '../transform/trend';
import { blank, denseRank, WAITING } from './shared/common';
import type { Drawing, Viewport } from './shared/drawing';
import { holeMarks, pixelsInView } from './shared/lines';
import { drawPoints } from './shared/points';
import { colorOf, LINE_CONTROLS, LINE_STYLE, POINT_CONTROLS, POINT_STYLE } from './shared/style';
import type { PlotType } from './shared/type';

export type TrendStyle = LineStyle & { color: string };

/** A value's samples on the timeline. Their times are the timeline's numbers, from 1. */
export interface TimeSeries extends Samples {
  /** The id of each sample's instant. */
  instants: readonly number[];
  /** The times at which another run begins. */
  runs: readonly number[];
  /** The time at which the timeline stands. NaN if there is no timeline. */
  position: number;
}

export interface Trend {
  /** `value vs time`, as `measureTrend` or `elementTrend` made it of `series`. */
  snapshot: Snapshot;
  series: TimeSeries;
  /** The element that it follows, whose exact values are read out. Absent for a measure. */
  element?: Address;
}

/** By itself a scalar is one point. With a history, `drawTrend` draws it instead. */
export const overTime: PlotType<TrendStyle> = {
  id: 'over-time',
  label: 'Over Time',
  session: 'data',
  defaults: { color: 'auto', ...LINE_STYLE },
  controls: { color: POINT_CONTROLS.color, ...LINE_CONTROLS },
  accepts: outline => denseRank(outline) === 0,
  prefers: () => true,
  chart: {
    frame: {
      id: 'time',
      shared: true,
      x: { label: 'snapshot', whole: true, padding: 0.02, wheel: true },
      y: { padding: 0.05, wheel: false }
    },
    *prepare(scalar, options) {
      if (!scalar.values.data) {
        return blank(WAITING);
      }
      const times = Float64Array.of(1);
      const series = { snapshots: [scalar], times, instants: [], runs: [], position: NaN };
      const element = { slice: [], row: 0, column: 0 };
      const snapshot = yield* elementTrend(series, element);
      return yield* drawTrend({ snapshot, series, element }, options);
    }
  }
};

/** The index of the time that is nearest to a value. */
function nearestTime(times: Float64Array, value: number): number {
  return countWhile(times.length - 1, i => value > (times[i] + times[i + 1]) / 2);
}

/** The line that shows where the timeline stands. */
export function positionMark(points: number[]): Mark {
  return { kind: 'path', points, width: 1, dash: [4, 3], opacity: 0.75, color: TEXT_COLOR };
}

/** The exact text of a value that came from this sample. */
function valueText(sample: Snapshot, value: number, element?: Address): string {
  if (element) {
    return new SliceTable(sample, element.slice).text(element.row, element.column) ?? '0';
  }
  return `${sample.dtype.endsWith('int64') && Math.abs(value) >= 2 ** 53 ? 'about ' : ''}${value}`;
}

/** A value that is not finite leaves a gap, which is marked along the bottom. */
export function* drawTrend({ snapshot, series, element }: Trend, style: TrendStyle): Task<Drawing> {
  const { snapshots, instants, runs, position } = series;
  const [times, values] = [0, 1].map(column =>
    (snapshot.values.data as Float64Array).filter((_, i) => i % 2 === column)
  );
  const sampleOf = (index: number) => sampleAt(series, times[index]);
  const text = (index: number) => valueText(snapshots[sampleOf(index)], values[index], element);
  const [xs, ys] = [times, values].map(data => Numbers.of('float64', data));
  const pairs = { xs, ys, indexOf: (index: number) => index, describe: text };
  const line = yield* drawPoints(pairs, { ...POINT_STYLE, ...style, marker: 'none' });
  const holes = [...times.filter((_, i) => !Number.isFinite(values[i]))];
  const color = colorOf(style);
  const pointAt = ({ x, y }: Viewport, index: number): number[] => [
    x.pixel(times[index]),
    y.holds(values[index]) ? y.pixel(values[index]) : y.length
  ];
  const dots = (view: Viewport, indices: number[], radius: number): Mark => {
    const drawn = indices.filter(i => view.y.holds(values[i]));
    return { kind: 'dots', points: drawn.flatMap(i => pointAt(view, i)), radius, color };
  };
  const current = Number.isNaN(position) ? times.length - 1 : times.indexOf(position);
  const counted = `${grouped(holes.length)} ${holes.length > 1 ? 'snapshots have' : 'snapshot has'}`;
  return {
    ...line,
    x: extentOf([line.x.min, line.x.max, position]),
    keys: [{ suffix: isComplex(snapshots.at(-1)!.dtype) ? ' (magnitude)' : '', colors: [color] }],
    notes: [
      ...snapshot.notes,
      ...(holes.length ? [`${counted} no finite value, marked along the bottom`] : [])
    ],
    marks: view => {
      const { x, y } = view;
      const [first, last] = x.range.map(end => nearestTime(times, end));
      const few = (last - first) * MARKER_SPACING <= x.length ? last - first + 1 : 0;
      const dotted = Array.from({ length: few }, (_, i) => first + i);
      const marker = Number.isNaN(position)
        ? []
        : [x.pixel(position), 0, x.pixel(position), y.length];
      const dividers = runs
        .map(time => x.pixel(time - 0.5))
        .filter(at => at >= 0 && at <= x.length)
        .map((at): Mark => {
          const points = [at, 0, at, y.length];
          return { kind: 'path', points, width: 1, opacity: 0.35, color: TEXT_COLOR };
        });
      return [
        ...dividers,
        ...line.marks(view),
        dots(view, dotted, 2.25),
        holeMarks(pixelsInView(x, holes), y.length),
        positionMark(marker),
        dots(view, current < 0 ? [] : [current], 4)
      ];
    },
    read: (view, atX, atY) => {
      const index = nearestTime(times, view.x.value(atX));
      const [x, y] = pointAt(view, index);
      return {
        text: ` = ${text(index)}${instants.length ? ` at snapshot ${times[index]}` : ''}`,
        distance: Math.hypot(4 * (x - atX), y - (atY ?? y)),
        box: { x, y, width: 0, height: 0 },
        block: cellAt(0)
      };
    },
    locate: view => ({ points: current < 0 ? [] : pointAt(view, current) }),
    instantAt: (view, x) => instants[sampleOf(nearestTime(times, view.x.value(x)))]
  };
}
