import { isComplex } from '../data/dtype';
import { formatValue, grouped } from '../data/number-format';
import { Numbers } from '../data/numbers';
import { extentOf } from '../data/range';
import { cellAt } from '../data/selection';
import type { Task } from '../data/task';
import { TEXT_COLOR } from '../draw/colors';
import { MARKER_SPACING } from '../draw/lines/line';
import type { Mark } from '../draw/marks';
import type { LineStyle } from '../figure/items';
import { blank, denseRank, WAITING } from './shared/common';
import type { Drawing, Viewport } from './shared/drawing';
import { holeMarks } from './shared/lines';
import { drawPoints } from './shared/points';
import { colorOf, LINE_CONTROLS, LINE_STYLE, POINT_CONTROLS, POINT_STYLE } from './shared/style';
import type { PlotType } from './shared/type';

export type CourseStyle = LineStyle & { color: string };

/** One number for each of some snapshots. */
export interface Course {
  /** Their numbers on the timeline, from 1 and rising. */
  places: Float64Array;
  values: Float64Array;
  /** The ids of their instants. */
  instants: readonly number[];
  /** The places at which another run begins. */
  runs?: readonly number[];
  /** A value in full. */
  text(index: number): string;
  /** Follows the name in the legend. */
  suffix: string;
  notes: string[];
}

/** By itself a scalar is one point. The plot window adds its history, through `Snapshot.redraw`. */
export const overTime: PlotType<CourseStyle> = {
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
    *prepare({ dtype, values: { data } }, options) {
      if (!data) {
        return blank(WAITING);
      }
      const course = {
        places: Float64Array.of(1),
        values: Float64Array.of(Numbers.of(dtype, data).at(0)),
        instants: [],
        text: () => formatValue(dtype, data, 0),
        suffix: isComplex(dtype) ? ' (magnitude)' : '',
        notes: []
      };
      return yield* drawCourse(course, options);
    }
  }
};

/** The index of the place that is nearest to a value. */
function nearestPlace(places: Float64Array, value: number): number {
  let [low, high] = [0, places.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const beyond = value > (places[middle] + places[middle + 1]) / 2;
    [low, high] = beyond ? [middle + 1, high] : [low, middle];
  }
  return low;
}

/** The line that shows where the timeline stands. */
export function positionMark(points: number[]): Mark {
  return { kind: 'path', points, width: 1, dash: [4, 3], opacity: 0.75, color: TEXT_COLOR };
}

/** `position` is the timeline's. A value that is not finite leaves a gap, marked along the bottom. */
export function* drawCourse(course: Course, style: CourseStyle, position?: number): Task<Drawing> {
  const { places, values, instants, runs = [], text, suffix } = course;
  const [xs, ys] = [places, values].map(data => Numbers.of('float64', data));
  const pairs = { xs, ys, indexOf: (index: number) => index, describe: text };
  const line = yield* drawPoints(pairs, { ...POINT_STYLE, ...style, marker: 'none' });
  const holes = [...places.filter((_, i) => !Number.isFinite(values[i]))];
  const color = colorOf(style);
  const pointAt = ({ x, y }: Viewport, index: number): number[] => [
    x.pixel(places[index]),
    y.holds(values[index]) ? y.pixel(values[index]) : y.length
  ];
  const dots = (view: Viewport, indices: number[], radius: number): Mark => {
    const drawn = indices.filter(i => view.y.holds(values[i]));
    return { kind: 'dots', points: drawn.flatMap(i => pointAt(view, i)), radius, color };
  };
  const current = position === undefined ? places.length - 1 : places.indexOf(position);
  const counted = `${grouped(holes.length)} ${holes.length > 1 ? 'snapshots have' : 'snapshot has'}`;
  return {
    ...line,
    x: extentOf([line.x.min, line.x.max, position ?? NaN]),
    keys: [{ suffix, colors: [color] }],
    notes: [
      ...course.notes,
      ...(holes.length ? [`${counted} no finite value, marked along the bottom`] : [])
    ],
    marks: view => {
      const { x, y } = view;
      const [first, last] = x.range.map(end => nearestPlace(places, end));
      const few = (last - first) * MARKER_SPACING <= x.length ? last - first + 1 : 0;
      const pixels = holes.map(place => Math.round(x.pixel(place)));
      const marker =
        position === undefined ? [] : [x.pixel(position), 0, x.pixel(position), y.length];
      const dividers = runs
        .map(place => x.pixel(place - 0.5))
        .filter(at => at >= 0 && at <= x.length)
        .map((at): Mark => {
          const points = [at, 0, at, y.length];
          return { kind: 'path', points, width: 1, opacity: 0.35, color: TEXT_COLOR };
        });
      return [
        ...dividers,
        ...line.marks(view),
        dots(
          view,
          Array.from({ length: few }, (_, i) => first + i),
          2.25
        ),
        holeMarks(
          [...new Set(pixels)].filter(at => at >= 0 && at <= x.length),
          y.length
        ),
        positionMark(marker),
        dots(view, current < 0 ? [] : [current], 4)
      ];
    },
    read: (view, atX, atY) => {
      const index = nearestPlace(places, view.x.value(atX));
      const [x, y] = pointAt(view, index);
      return {
        text: ` = ${text(index)}${instants.length ? ` at snapshot ${places[index]}` : ''}`,
        distance: Math.hypot(4 * (x - atX), y - (atY ?? y)),
        box: { x, y, width: 0, height: 0 },
        block: cellAt(0)
      };
    },
    locate: view => ({ points: current < 0 ? [] : pointAt(view, current) }),
    instantAt: (view, x) => instants[nearestPlace(places, view.x.value(x))]
  };
}
