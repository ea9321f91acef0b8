import { denseRank, SLICE_CONTROLS, type SliceOptions } from './common';
import { cornerOf } from './reduced/corner';
import type { PlotType } from './type';

/** A table of exact values. It has a widget of its own, so it is not part of a figure. */
export const grid: PlotType<SliceOptions> = {
  id: 'grid',
  label: 'Grid',
  session: 'data',
  defaults: { slice: [] },
  controls: SLICE_CONTROLS,
  accepts: outline => denseRank(outline) >= 0,
  excerpt: cornerOf
};
