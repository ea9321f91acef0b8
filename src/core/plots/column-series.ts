import { denseRank, MATRIX_CONTROLS, MATRIX_DEFAULTS, type MatrixOptions } from './common';
import { INDEX_FRAME } from './lines';
import { drawMatrixLines, matrixLineColors, matrixLinesReducer } from './matrix-lines';
import type { PlotType } from './type';

export const columnSeries: PlotType<MatrixOptions> = {
  id: 'column-series',
  label: 'Column Series',
  session: 'data',
  defaults: MATRIX_DEFAULTS,
  controls: MATRIX_CONTROLS,
  accepts: outline => denseRank(outline) >= 2,
  chart: {
    frame: INDEX_FRAME,
    colors: outline => matrixLineColors(outline, 'column'),
    prepare: (snapshot, options) => drawMatrixLines(snapshot, options, 'column')
  },
  reducer: matrixLinesReducer('column')
};
