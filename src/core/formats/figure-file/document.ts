import type { Axis } from '../../figure/axis';
import type { Figure, Plot } from '../../figure/document';
import type { AxisRect, ColorScale, Grid, Space } from '../../figure/layout';
import type { Domain } from '../../inspect/evaluation';

/**
 * A figure document as a file may have it: what has a default may be left out, and each plot's
 * `data` is an expression. Any `Figure` is one.
 */
export interface Draft extends Partial<Omit<Figure, 'layout' | 'plots'>> {
  $schema?: string;
  layout?: DraftGrid;
  plots?: DraftPlot[];
}

export type DraftGrid = Partial<Omit<Grid, 'cells'>> & { cells: object[] };

export interface DraftRect extends Partial<Omit<AxisRect, 'axes' | 'colorScales' | 'space'>> {
  axes?: (Partial<Axis> & Pick<Axis, 'side'>)[];
  colorScales?: Partial<ColorScale>[];
  space?: { z?: Partial<Space['z']>; camera?: Partial<Space['camera']> };
}

export interface DraftPlot extends Partial<Plot> {
  data: string;
  /** The id of an axis rect, whose first axes it takes. */
  rect?: string;
  /** A function's domain, or a matrix's extent. */
  domain?: Pick<Domain, 'x' | 'y'>;
}
