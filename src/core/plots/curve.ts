import type { LineStyle } from '../figure/items';
import { scatter } from './scatter';
import { CURVE_CONTROLS, CURVE_DEFAULTS, type CurveOptions } from './shared/curves';
import { LINE_CONTROLS, LINE_STYLE, MARKERS, type AreaStyle } from './shared/style';
import type { PlotType } from './shared/type';

export const curve: PlotType<CurveOptions & LineStyle & AreaStyle> = {
  ...scatter,
  id: 'curve',
  label: 'Curve',
  defaults: { ...LINE_STYLE, ...CURVE_DEFAULTS, marker: 'none', steps: 'none', fill: false },
  controls: {
    ...LINE_CONTROLS,
    steps: { kind: 'choice', label: 'Steps', choices: ['none', 'before', 'middle', 'after'] },
    fill: { kind: 'boolean', label: 'Fill', hint: 'Down to y = 0, or inside a closed loop.' },
    ...CURVE_CONTROLS,
    marker: { kind: 'choice', label: 'Marker', choices: ['none', ...MARKERS] }
  }
};
