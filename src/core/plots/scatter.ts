import { pointsReducer } from './shared/overview-curve';
import {
  asCurve,
  PLANE_CONTROLS,
  PLANE_DEFAULTS,
  PLANE_FRAME,
  PLANE_TYPE,
  preparePlane,
  type PlaneOptions
} from './shared/plane';
import { drawPoints } from './shared/points';
import type { PlotType } from './shared/type';

export const scatter: PlotType<PlaneOptions> = {
  ...PLANE_TYPE,
  id: 'scatter',
  label: 'Scatter',
  defaults: PLANE_DEFAULTS,
  controls: PLANE_CONTROLS,
  chart: {
    frame: PLANE_FRAME,
    prepare: (snapshot, options) =>
      preparePlane(snapshot, options, function* (pairs) {
        return asCurve(snapshot, options, yield* drawPoints(pairs, options));
      })
  },
  reducer: pointsReducer
};
