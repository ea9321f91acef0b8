/** The figures that show beneath a plot. */
import type { Snapshot } from '../../data/snapshot';
import { composeFigure, type FigurePart } from '../../edit/compose';
import type { Figure } from '../../figure/document';
import { rectsOf } from '../../figure/layout';
import { plotType, typesFor } from '../../plots';
import { columnSeries, rowSeries } from '../../plots/matrix-series';
import { defaultDisplay, type Display } from '../../plots/shared/display';
import type { PlotType } from '../../plots/shared/type';
import { bracketed } from '../../render/describe';

export interface Derived {
  figure: Figure;
  parts: FigurePart[];
}

/** For a matrix of points, the type that gives each coordinate a line. */
function coordinateLines({ type, snapshot }: FigurePart): PlotType | undefined {
  const { role, extent, shape } = snapshot;
  if (role && !extent) {
    return columnSeries;
  }
  const { session, accepts } = plotType(type);
  // A surface takes a matrix of any size, and a plot of points does not.
  const points =
    session !== 'data' && shape.length === 2 && !accepts({ ...snapshot, shape: [4, 4] });
  const coordinates = session === 'curve' ? 2 : 3;
  return points ? (shape[1] === coordinates ? columnSeries : rowSeries) : undefined;
}

/** The difference of a part, in its slice and at its coordinates. */
export function differencePart(part: FigurePart, difference: Snapshot): FigurePart {
  const { name, options = {} } = part;
  const type = coordinateLines(part) ?? typesFor(difference).find(({ chart }) => chart)!;
  const shared = ['slice', 'part', 'xExtent', 'yExtent', 'origin'].filter(
    key => key in options && key in type.defaults && options[key] !== 'both'
  );
  return {
    name: `Δ${bracketed(name, '[')}`,
    type: type.id,
    live: true,
    snapshot: difference,
    options: Object.fromEntries(shared.map(key => [key, options[key]]))
  };
}

export function differenceFigure(parts: FigurePart[]): Derived {
  const display = { ...defaultDisplay, colorMap: 'blue-red', colorScale: 'symmetric' } as const;
  return { parts, figure: composeFigure(parts, display) };
}

export function trendFigure(parts: FigurePart[], logY: boolean): Derived {
  return { parts, figure: composeFigure(parts, { ...defaultDisplay, logY }) };
}

export function stackFigure(parts: FigurePart[], log: boolean, { colorMap }: Display): Derived {
  const figure = composeFigure(parts, {
    ...defaultDisplay,
    colorMap,
    colorScale: log ? 'log' : 'linear',
    xLabel: 'index',
    yLabel: 'snapshot'
  });
  for (const axis of rectsOf(figure.layout).flatMap(({ axes }) => axes)) {
    axis.ticker = { kind: 'auto', whole: true };
  }
  return { parts, figure };
}
