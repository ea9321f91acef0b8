import type { FigurePart } from '../../edit/compose';
import { sameJson } from '../../edit/following';
import type { Figure } from '../../figure/document';
import { positionsOf, type Item } from '../../figure/items';
import { domainOf } from '../../inspect/evaluation';
import { plotType } from '../../plots';
import { checkItemTargets } from '../../render/items/check';
import type { Draft, DraftPlot } from './document';

/** What draws the figure again from the program: its plots, and the parts that are no chart. */
export function draftOf(figure: Figure, parts: readonly FigurePart[]): Draft {
  const charts = figure.plots.map((plot): DraftPlot => {
    const { chart, defaults } = plotType(plot.type);
    const snapshot = parts.find(({ name }) => name === plot.data)?.snapshot;
    const domain =
      snapshot && (snapshot.role === 'function' || chart?.placed) && domainOf(snapshot);
    const own = Object.entries(plot.options).filter(([key, one]) => !sameJson(one, defaults[key]));
    return {
      ...plot,
      live: undefined,
      options: Object.fromEntries(own),
      ...(domain && { domain })
    };
  });
  const tables = parts
    .filter(({ type }) => !plotType(type).chart)
    .map(({ name, type, hidden, options }) => ({ data: name, type, hidden, options }));
  return { ...figure, plots: [...charts, ...tables] };
}

/** A draft to be saved. Items that wait for a deleted plot are left out. */
export function savedDraftOf(figure: Figure, parts: readonly FigurePart[]): Draft {
  const isPlaced = (item: Item): boolean => {
    try {
      checkItemTargets({ ...figure, items: [item] });
      return true;
    } catch {
      return false;
    }
  };
  let items = figure.items?.filter(isPlaced);
  for (let count; items && count !== items.length;) {
    const ids = new Set(items.map(({ id }) => id));
    count = items.length;
    items = items.filter(one =>
      positionsOf(one).every(([, at]) => !at.from || ids.has(at.from.item))
    );
  }
  return draftOf({ ...figure, items }, parts);
}
