import { finish } from '../data/task';
import {
  asCurve,
  CURVE_CONTROLS,
  CURVE_DEFAULTS,
  CURVE_FRAME,
  prepareCurve,
  type CurveOptions
} from './shared/curves';
import { drawReduced, holdsPoints, reducePoints } from './shared/overview-curve';
import { layoutOf, pairsOf } from './shared/pairs';
import { drawPoints, type Style } from './shared/points';
import type { PlotType } from './shared/type';

/** The other types of the Curve session build on this. Given a line, it joins its points. */
export const scatter: PlotType<CurveOptions> = {
  id: 'scatter',
  label: 'Scatter',
  session: 'curve',
  defaults: CURVE_DEFAULTS,
  controls: CURVE_CONTROLS,
  accepts: outline => !!layoutOf(outline),
  prefers: ({ role, shape }) =>
    role === 'versus' || role === 'map' || (role === 'function' && shape[1] === 2),
  chart: {
    frame: CURVE_FRAME,
    prepare: (snapshot, options) =>
      prepareCurve(snapshot, options, function* (pairs) {
        return asCurve(snapshot, options, yield* drawPoints(pairs, options));
      })
  },
  reducer: {
    reduce: (snapshot, { parameter, line }: CurveOptions & Style, bytes) =>
      reducePoints(finish(pairsOf(snapshot, parameter)), !!line, bytes),
    holds: (_, __, arrays) => holdsPoints(arrays),
    *prepare(snapshot, options, arrays) {
      const { drawing, note } = yield* drawReduced(snapshot, arrays, options);
      return asCurve(snapshot, options, drawing, note);
    }
  }
};
