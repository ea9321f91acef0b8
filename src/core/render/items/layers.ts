import { ScopeError } from '../../data/errors';
import type { Figure } from '../../figure/document';
import { MAX_LAYERS, type FigureLayer } from '../../figure/items';

/** Where plots and items sit that name no layer. */
export const PLOT_LAYER = 'plots';
export const ITEM_LAYER = 'items';
const DEFAULT_LAYERS = [{ name: 'background' }, { name: PLOT_LAYER }, { name: ITEM_LAYER }];

/** From the bottom up. The two default layers always exist. */
export function layersOf({ layers = DEFAULT_LAYERS }: Pick<Figure, 'layers'>): FigureLayer[] {
  const missing = (name: string) => (layers.some(layer => layer.name === name) ? [] : [{ name }]);
  return [...missing(PLOT_LAYER), ...layers, ...missing(ITEM_LAYER)];
}

/** The height of a plot's or an item's layer, and whether that is hidden. */
export function levelOf(
  figure: Pick<Figure, 'layers'>,
  { layer }: { layer?: string },
  usual: string
): { level: number; hidden: boolean } {
  const layers = layersOf(figure);
  const found = layers.find(({ name }) => name === layer) ?? layers.find(l => l.name === usual)!;
  return { level: layers.indexOf(found), hidden: !!found.hidden };
}

export function checkLayer(figure: Figure, name: string): void {
  const names = layersOf(figure).map(layer => layer.name);
  if (!names.includes(name)) {
    throw new ScopeError('missing', `There is no layer ${name}. Use ${names.join(', ')}.`);
  }
}

function checkNewName(figure: Figure, name: string): void {
  if (!name.trim() || name.length > 200 || layersOf(figure).some(layer => layer.name === name)) {
    throw new ScopeError('syntax', 'A layer needs a short name that no other layer has.');
  }
}

/** On top of the others. */
export function addLayer(figure: Figure, name: string): Figure {
  const layers = layersOf(figure);
  checkNewName(figure, name);
  if (layers.length >= MAX_LAYERS) {
    throw new ScopeError('limit', `A figure has at most ${MAX_LAYERS} layers. Remove one first.`);
  }
  return { ...figure, layers: [...layers, { name }] };
}

/** Moves the plots and items of one layer to another or, without one, to their default layers. */
function moveMembers(figure: Figure, from: string, to?: string): Figure {
  const move = <Member extends { layer?: string }>(member: Member): Member => {
    const { layer, ...rest } = member;
    return layer !== from ? member : to ? { ...member, layer: to } : (rest as Member);
  };
  return { ...figure, plots: figure.plots.map(move), items: figure.items?.map(move) ?? [] };
}

/** What was on it returns to its default layer. */
export function removeLayer(figure: Figure, name: string): Figure {
  if (name === PLOT_LAYER || name === ITEM_LAYER) {
    throw new ScopeError('syntax', `The layer ${name} cannot be removed. Hide it instead.`);
  }
  const layers = layersOf(figure).filter(layer => layer.name !== name);
  return moveMembers({ ...figure, layers }, name);
}

/** It keeps its height and all that is on it. */
export function renameLayer(figure: Figure, name: string, to: string): Figure {
  checkLayer(figure, name);
  if (name === PLOT_LAYER || name === ITEM_LAYER) {
    throw new ScopeError('syntax', `The layer ${name} cannot be renamed. Add another instead.`);
  }
  checkNewName(figure, to);
  const layers = layersOf(figure).map(one => (one.name === name ? { ...one, name: to } : one));
  return moveMembers({ ...figure, layers }, name, to);
}

/** To an index from the bottom. */
export function moveLayer(figure: Figure, name: string, index: number): Figure {
  checkLayer(figure, name);
  const all = layersOf(figure);
  const layers = all.filter(layer => layer.name !== name);
  layers.splice(Math.max(0, index), 0, ...all.filter(layer => layer.name === name));
  return { ...figure, layers };
}

export function hideLayer(figure: Figure, name: string, hidden: boolean): Figure {
  checkLayer(figure, name);
  const layers = layersOf(figure).map(layer => (layer.name === name ? { name, hidden } : layer));
  return { ...figure, layers };
}

/** Puts items and plots, given by their ids, on a layer. */
export function setLayer(
  figure: Figure,
  layer: string,
  { items = [], plots = [] }: { items?: readonly string[]; plots?: readonly string[] }
): Figure {
  checkLayer(figure, layer);
  return {
    ...figure,
    plots: figure.plots.map(plot => (plots.includes(plot.id) ? { ...plot, layer } : plot)),
    items: figure.items?.map(item => (items.includes(item.id) ? { ...item, layer } : item)) ?? []
  };
}
