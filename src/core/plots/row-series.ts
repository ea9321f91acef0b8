import { denseRank, SLICE_CONTROLS, type SliceOptions } from './common';
import { INDEX_FRAME } from './lines';
import { drawMatrixLines, matrixLinesReducer } from './matrix-lines';
import type { PlotType } from './type';

export const rowSeries: PlotType<SliceOptions> = {
  id: 'row-series',
  label: 'Row Series',
  session: 'data',
  defaults: { slice: [] },
  controls: SLICE_CONTROLS,
  accepts: outline => denseRank(outline) >= 2,
  chart: {
    frame: INDEX_FRAME,
    prepare: (snapshot, options) => drawMatrixLines(snapshot, options, 'row')
  },
  reducer: matrixLinesReducer('row')
};
