import { union } from '../data/range';
import type { Arrays } from '../data/snapshot';
import { finish, type Task } from '../data/task';
import type { LineStyle } from '../figure/items';
import { scatter } from './scatter';
import {
  asCurve,
  CURVE_CONTROLS,
  CURVE_DEFAULTS,
  CURVE_FRAME,
  prepareCurve,
  type CurveOptions
} from './shared/curves';
import { displayControls } from './shared/display';
import type { Drawing } from './shared/drawing';
import { fitNote, fitSpline, type FitOptions } from './shared/fit';
import { drawReduced, holdsPoints, reducePoints } from './shared/overview-curve';
import { pairsOf, plainPairs } from './shared/pairs';
import { drawPoints, type Style, type UnlabelledDrawing } from './shared/points';
import { LINE_CONTROLS } from './shared/style';
import type { PlotType } from './shared/type';

type Options = CurveOptions & LineStyle & FitOptions;

/** The part of a stored overview that the spline may take. */
const SPLINE_SHARE = 0.4;
/** Starts the names of the spline's arrays. */
const SPLINE = 'spline';

export const smooth: PlotType<Options> = {
  ...scatter,
  id: 'smooth',
  label: 'Smooth Curve',
  defaults: {
    ...CURVE_DEFAULTS,
    markerSize: 4.5,
    line: 'solid',
    width: 2,
    smoothing: 'auto',
    fit: 'auto'
  },
  controls: {
    smoothing: displayControls.smoothing,
    fit: {
      kind: 'choice',
      label: 'Fit',
      hint: 'A function fits y against x. Parametric fits both along the curve, as a loop needs.',
      choices: ['auto', 'function', 'parametric']
    },
    ...LINE_CONTROLS,
    ...CURVE_CONTROLS
  },
  chart: {
    frame: CURVE_FRAME,
    colors: () => 2,
    prepare: (snapshot, options) =>
      prepareCurve(snapshot, options, function* (pairs): Task<Drawing> {
        const { line, figures } = yield* fitSpline(pairs, options);
        const drawing = overlay(
          yield* drawPoints(pairs, pointStyle(options)),
          yield* drawPoints(plainPairs(line), lineStyle(options))
        );
        return withSplineKey(asCurve(snapshot, options, drawing, fitNote(figures, options)));
      })
  },
  reducer: {
    costly: true,
    reduce(snapshot, options, bytes) {
      const pairs = finish(pairsOf(snapshot, options.parameter));
      const { line, figures } = finish(fitSpline(pairs, options));
      const spline = reducePoints(plainPairs(line), true, SPLINE_SHARE * bytes);
      return {
        ...reducePoints(pairs, false, (1 - SPLINE_SHARE) * bytes),
        ...Object.fromEntries(
          Object.entries(spline).map(([name, array]) => [SPLINE + name, array])
        ),
        figures
      };
    },
    holds: (_, __, arrays) =>
      holdsPoints(arrays) && holdsPoints(splineOf(arrays)) && arrays.figures?.length <= 4,
    *prepare(snapshot, options, arrays) {
      const { drawing, note } = yield* drawReduced(snapshot, arrays, pointStyle(options));
      const spline = yield* drawReduced(snapshot, splineOf(arrays), lineStyle(options));
      const notes = [note, fitNote(arrays.figures, options)];
      return withSplineKey(asCurve(snapshot, options, overlay(drawing, spline.drawing), ...notes));
    }
  }
};

function pointStyle({ color, marker, markerSize }: Options): Style {
  return { color, marker, markerSize };
}

function lineStyle(options: Options): Style {
  return { ...options, marker: 'none' };
}

function splineOf(arrays: Arrays): Arrays {
  const own = Object.entries(arrays).filter(([name]) => name.startsWith(SPLINE));
  return Object.fromEntries(own.map(([name, array]) => [name.slice(SPLINE.length), array]));
}

/** The spline has the plot's second colour, or it would vanish in a dense cloud. */
function overlay(points: UnlabelledDrawing, spline: UnlabelledDrawing): UnlabelledDrawing {
  return {
    ...points,
    x: union([points.x, spline.x]),
    y: union([points.y, spline.y]),
    trace: (view, x, between) => (between ? spline : points).trace?.(view, x, between),
    marks: view => [
      ...points.marks(view),
      ...spline.marks(view).map(mark => ({ ...mark, color: 1 }))
    ]
  };
}

function withSplineKey(drawing: Drawing): Drawing {
  return { ...drawing, keys: [...drawing.keys, { suffix: ' (spline)', colors: [1] }] };
}
