import { isComplex } from '../data/dtype';
import { denseRank, SLICE_CONTROLS, type SliceOptions } from './shared/common';
import { topLeftExcerpt } from './shared/overview-corner';
import type { PlotType } from './shared/type';

export const GRID_PARTS = ['both', 'real', 'imaginary', 'magnitude', 'phase'] as const;

export type GridOptions = SliceOptions & { part: (typeof GRID_PARTS)[number]; colored: boolean };

/** A table of exact values. It has a widget of its own, so it is not part of a figure. */
export const grid: PlotType<GridOptions> = {
  id: 'grid',
  label: 'Grid',
  session: 'data',
  defaults: { slice: [], part: 'both', colored: false },
  controls: {
    ...SLICE_CONTROLS,
    part: {
      kind: 'choice',
      label: 'Complex part',
      choices: GRID_PARTS,
      applies: ({ dtype }) => isComplex(dtype)
    },
    colored: { kind: 'boolean', label: 'Colour the cells' }
  },
  accepts: outline => denseRank(outline) >= 0,
  excerpt: topLeftExcerpt
};
