/** Gives each component colours of its own, so that it keeps them while others come and go. */
import type { Outline } from '../../data/snapshot';
import type { Figure } from '../../figure/document';
import { plotType } from '../../plots';
import type { Style } from '../../plots/options';
import { newest, type ColorRun, type Component } from './component';

/** How many colours of the palette a plot takes. */
export function colorCount({ type, options }: Style, outline: Outline): number {
  const { chart, defaults } = plotType(type);
  return chart ? (chart.colors?.(outline, { ...defaults, ...options }) ?? 1) : 0;
}

/** A component keeps its colours if they are free. Otherwise it takes the first that are. */
export function assignColors(components: readonly Component[]): void {
  const taken = new Set<number>();
  const indices = ({ first, count }: ColorRun) =>
    Array.from({ length: count }, (_, i) => first + i);
  const isFree = (run: ColorRun) => indices(run).every(index => !taken.has(index));
  const wishes = components.map(component => {
    const count = colorCount(component, newest(component));
    // One that needs more colours than it had must not take those of a neighbour.
    const rank = component.colors ? Number(count > component.colors.count) : 2;
    return { component, count, rank };
  });
  const take = (component: Component, run: ColorRun): void => {
    component.colors = run;
    indices(run).forEach(index => taken.add(index));
  };
  const displaced = [];
  for (const { component, count } of wishes.sort((a, b) => a.rank - b.rank)) {
    const run = component.colors && { first: component.colors.first, count };
    if (run && isFree(run)) {
      take(component, run);
    } else {
      displaced.push({ component, count });
    }
  }
  for (const { component, count } of displaced) {
    const run = { first: 0, count };
    while (!isFree(run)) {
      run.first++;
    }
    take(component, run);
  }
}

/** Gives the components the colours in which `buildScene` draws their plots in this figure. */
export function inheritColors(components: readonly Component[], { plots }: Figure): void {
  let next = 0;
  for (const plot of plots) {
    const component = components.find(({ name }) => name === plot.data);
    if (component) {
      const { color = 'auto' } = plot.options;
      const chosen = color === 'auto' ? 0 : 1;
      const count = Math.max(0, colorCount(plot, newest(component)) - chosen);
      const first = plot.firstColor ?? next;
      next = Math.max(next, first + count);
      if (plot === plots.find(({ data }) => data === plot.data)) {
        component.colors = { first, count };
      }
    }
  }
}
