import { denseRank, MATRIX_CONTROLS, MATRIX_DEFAULTS, type MatrixOptions } from './shared/common';
import { INDEX_FRAME } from './shared/lines';
import { drawMatrixLines, matrixLineColors, matrixLinesReducer } from './shared/matrix-lines';
import type { PlotType } from './shared/type';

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
