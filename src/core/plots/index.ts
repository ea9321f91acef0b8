import { ScopeError } from '../data/errors';
import type { Outline } from '../data/snapshot';
import { contour } from './contour';
import { curve } from './curve';
import { adapt, placeholder } from './extension-adapter';
import {
  extensionOfType,
  extensionTypeAdded,
  extensionTypes,
  missingExtension
} from './extensions';
import { grid } from './grid';
import { heatmap } from './heatmap';
import { histogram } from './histogram';
import { columnSeries, rowSeries } from './matrix-series';
import { overTime } from './over-time';
import { scatter } from './scatter';
import { scatter3d } from './scatter3d';
import { series } from './series';
import { reductionsOf } from './shared/reduction';
import type { PlotType } from './shared/type';
import { smooth } from './smooth';
import { smooth3d } from './smooth3d';
import { spy } from './spy';
import { surface } from './surface';

/** In order of preference: the first that accepts a value is its default, unless one `prefers` it. */
const types: PlotType[] = [
  series,
  heatmap,
  rowSeries,
  columnSeries,
  histogram,
  grid,
  spy,
  curve,
  scatter,
  smooth,
  scatter3d,
  smooth3d,
  surface,
  contour,
  overTime
];

export const plotTypes: readonly PlotType[] = types;

/** An extension's types come last, so that none changes a default. It replaces a placeholder. */
function register(type: PlotType): void {
  const index = types.findIndex(({ id }) => id === type.id);
  types[index < 0 ? types.length : index] = type;
}

extensionTypes.forEach(type => register(adapt(type)));
extensionTypeAdded.on(type => register(adapt(type)));

/** The type of a kept plot. That of an absent extension gets a placeholder. */
export function keptType(id: string): PlotType | undefined {
  if (extensionOfType(id) && !extensionTypes.has(id)) {
    register(placeholder(id));
  }
  return types.find(type => type.id === id);
}

export function plotType(id: string): PlotType {
  const type = plotTypes.find(candidate => candidate.id === id);
  if (!type) {
    if (extensionOfType(id)) {
      throw new ScopeError('missing', missingExtension(id));
    }
    const known = plotTypes.map(candidate => candidate.id).join(', ');
    throw new ScopeError('syntax', `There is no plot type ${id}. The types are ${known}.`);
  }
  return type;
}

/** The types that can show a value, its default first. */
export function typesFor(outline: Outline): PlotType[] {
  const rank = (type: PlotType) => (type.prefers?.(outline) ? 0 : 1);
  return plotTypes
    .filter(type => type.accepts(outline) && (reductionsOf(outline)?.has(type.id) ?? true))
    .sort((a, b) => rank(a) - rank(b));
}
