// A page that only shows outputs imports ./limits and ./restore, which leave the SVG writer out.
export { svgOf } from '../../render/output/svg';
export * from './limits';
export { restore, type Restored } from './restore';
export {
  figureFileOf,
  outputOf,
  outputOfFigure,
  pictureOf,
  type Output,
  type Placing
} from './write';
