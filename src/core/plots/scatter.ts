import {
  asCurve,
  CURVE_CONTROLS,
  CURVE_DEFAULTS,
  CURVE_FRAME,
  CURVE_TYPE,
  prepareCurve,
  type CurveOptions
} from './shared/curves';
import { pointsReducer } from './shared/overview-curve';
import { drawPoints } from './shared/points';
import type { PlotType } from './shared/type';

export const scatter: PlotType<CurveOptions> = {
  ...CURVE_TYPE,
  id: 'scatter',
  label: 'Scatter',
  defaults: CURVE_DEFAULTS,
  controls: CURVE_CONTROLS,
  chart: {
    frame: CURVE_FRAME,
    prepare: (snapshot, options) =>
      prepareCurve(snapshot, options, function* (pairs) {
        return asCurve(snapshot, options, yield* drawPoints(pairs, options));
      })
  },
  reducer: pointsReducer
};
