import { INDEX_FRAME } from '../plots/lines';
import type { Display } from './display';
import { isHorizontal, rectsOf, type AxisRect, type Figure } from './document';
import { rectFor } from './framing';
import { chartFrame, plotsIn } from './sharing';

/** A deep copy of plain JSON. Texts, such as an embedded image, are not copied. */
export function copyOf<T>(value: T): T {
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  return (
    Array.isArray(value)
      ? value.map(copyOf)
      : Object.fromEntries(Object.entries(value).map(([key, child]) => [key, copyOf(child)]))
  ) as T;
}

/** The order of keys does not count: a notebook file sorts them. */
export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== 'object' || typeof b !== 'object' || !a || !b) {
    return a === b;
  }
  return Object.keys({ ...a, ...b }).every(key => sameJson(a[key as never], b[key as never]));
}

/** Gives `target` the values in which `now` differs from `was`. */
function patch<T extends object>(target: T | undefined, was?: T, now?: T): void {
  if (target && was && now) {
    for (const key of Object.keys({ ...was, ...now }) as (keyof T)[]) {
      if (!sameJson(was[key], now[key])) {
        target[key] = now[key];
      }
    }
  }
}

/** Changes an edited rect, in place, in the way that an unedited one went from `was` to `now`. */
export function followFrame(rect: AxisRect, was: AxisRect, now: AxisRect): void {
  const firsts = [rect.axes.find(isHorizontal), rect.axes.find(axis => !isHorizontal(axis))];
  firsts.forEach((axis, i) => {
    const { ticker } = axis ?? {};
    patch(axis, was.axes[i], now.axes[i]);
    if (axis && ticker && ticker.kind !== 'auto') {
      axis.ticker = ticker;
    }
  });
  rect.colorScales.forEach(scale => patch(scale, was.colorScales[0], now.colorScales[0]));
  patch(rect.space?.z, was.space?.z, now.space?.z);
  const flags = ({ gridLines, legend, equalAspect }: AxisRect): Partial<AxisRect> => ({
    gridLines,
    legend,
    equalAspect
  });
  patch<Partial<AxisRect>>(rect, flags(was), flags(now));
}

/** The design after a change of display settings. Those that did not change leave it alone. */
export function followDisplay(
  design: Figure,
  was: Readonly<Display>,
  now: Readonly<Display>
): Figure {
  if (sameJson(was, now)) {
    return design;
  }
  const figure = copyOf(design);
  if (was.title !== now.title) {
    figure.title = now.title;
  }
  for (const rect of rectsOf(figure.layout)) {
    const plots = plotsIn(figure, rect);
    const frames = plots.map(chartFrame);
    const frame = frames.find(one => one.colorScale) ?? frames[0] ?? INDEX_FRAME;
    followFrame(rect, rectFor('', frame, was), rectFor('', frame, now));
  }
  return figure;
}
