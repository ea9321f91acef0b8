/** The figures that show beneath a plot. */
import {
  composeFigure,
  defaultDisplay,
  type Display,
  type Figure,
  type FigurePart
} from '../figure';
import { subject } from '../figure/describe';
import { rectsOf } from '../figure/document';
import { typesFor } from '../plots';
import { columnSeries } from '../plots/column-series';
import type { Snapshot } from '../snapshot';

export interface Derived {
  figure: Figure;
  parts: FigurePart[];
}

/** The difference of a part, in its slice and at its coordinates. */
export function differencePart(
  { name, options = {}, snapshot }: FigurePart,
  difference: Snapshot
): FigurePart {
  // The rows of a curve are points, so x and y each get a line.
  const points = snapshot.role && !snapshot.extent;
  const type = points ? columnSeries : typesFor(difference).find(({ chart }) => chart)!;
  const shared = ['slice', 'part', 'xExtent', 'yExtent', 'origin'].filter(
    key => key in options && key in type.defaults && options[key] !== 'both'
  );
  return {
    name: `Δ${subject(name, '[')}`,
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

export function courseFigure(parts: FigurePart[], logY: boolean): Derived {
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
