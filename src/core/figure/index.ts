export { colorMaps, type ColorMapName } from '../math/colors';
export { composeFigure, type FigurePart } from './compose';
export { defaultDisplay, type Display } from './display';
export type { Axis, AxisRect, Figure, Limits, Plot } from './document';
export { canShare } from './sharing';
