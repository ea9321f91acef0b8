import {
  CURVE_CONTROLS,
  CURVE_DEFAULTS,
  CURVE_TYPE,
  POINTS_CHART,
  type CurveOptions
} from './shared/curves';
import { pointsReducer } from './shared/overview-curve';
import type { PlotType } from './shared/type';

export const scatter: PlotType<CurveOptions> = {
  ...CURVE_TYPE,
  id: 'scatter',
  label: 'Scatter',
  defaults: CURVE_DEFAULTS,
  controls: CURVE_CONTROLS,
  chart: POINTS_CHART,
  reducer: pointsReducer
};
