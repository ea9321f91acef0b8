import type { LineStyle } from '../figure/items';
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
import { LINE_CONTROLS, LINE_STYLE, MARKERS, type AreaStyle } from './shared/style';
import type { PlotType } from './shared/type';

export const curve: PlotType<PlaneOptions & LineStyle & AreaStyle> = {
  ...PLANE_TYPE,
  id: 'curve',
  label: 'Curve',
  defaults: { ...LINE_STYLE, ...PLANE_DEFAULTS, marker: 'none', steps: 'none', fill: false },
  controls: {
    ...LINE_CONTROLS,
    steps: { kind: 'choice', label: 'Steps', choices: ['none', 'before', 'middle', 'after'] },
    fill: { kind: 'boolean', label: 'Fill', hint: 'Down to y = 0, or inside a closed loop.' },
    ...PLANE_CONTROLS,
    marker: { kind: 'choice', label: 'Marker', choices: ['none', ...MARKERS] }
  },
  chart: {
    frame: PLANE_FRAME,
    prepare: (snapshot, options) =>
      preparePlane(snapshot, options, function* (pairs) {
        return asCurve(snapshot, options, yield* drawPoints(pairs, options));
      })
  },
  reducer: pointsReducer
};
