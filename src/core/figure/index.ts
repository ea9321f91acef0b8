export { colorMaps } from '../math/colors';
export { composeFigure, type FigurePart } from './compose';
export { defaultDisplay, type Display } from './display';
export type { Figure, Limits, Plot } from './document';
export { canShare } from './sharing';
