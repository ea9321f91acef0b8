import type { Limits } from '../figure/axis';
import { firstAxes, type Figure } from '../figure/document';
import { rectsOf, type AxisRect } from '../figure/layout';
import type { Display } from '../plots/shared/display';
import { INDEX_FRAME } from '../plots/shared/lines';
import type { Frame } from '../plots/shared/type';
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

export function frameIn(figure: Figure, rect: AxisRect): Frame {
  const frames = plotsIn(figure, rect).map(chartFrame);
  return frames.find(one => one.colorScale) ?? frames[0] ?? INDEX_FRAME;
}

/** Changes an edited rect, in place, in the way that an unedited one went from `was` to `now`. */
export function followFrame(rect: AxisRect, was: AxisRect, now: AxisRect): void {
  firstAxes(rect.axes).forEach((axis, i) => {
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

/** The design with the display settings that changed in every axis rect, as `%plot` options ask. */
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
    const frame = frameIn(figure, rect);
    followFrame(rect, rectFor('', frame, was), rectFor('', frame, now));
  }
  return figure;
}

function settingsOf(rect: AxisRect): Partial<Display> {
  const [x, y] = firstAxes(rect.axes);
  const [colors] = rect.colorScales;
  const limits = (range?: Limits) => (range?.some(end => end !== null) ? range : null);
  return {
    xLabel: x?.label,
    yLabel: y?.label,
    xRange: limits(x?.range),
    yRange: limits(y?.range),
    logX: x?.scale === 'log',
    logY: y?.scale === 'log',
    gridLines: rect.gridLines,
    legend: rect.legend,
    equalAspect: !!rect.equalAspect,
    ...(colors && {
      colorMap: colors.map,
      colorScale: colors.scale,
      colorRange: limits(colors.range)
    })
  };
}

/** The display settings that edits have in effect changed, in all the axis rects alike. */
export function editedSettings(
  design: Figure | undefined,
  display: Readonly<Display>
): Partial<Display> {
  if (!design) {
    return {};
  }
  const rects = rectsOf(design.layout).map(rect => ({
    own: settingsOf(rect),
    frame: frameIn(design, rect)
  }));
  const dissenter = (key: string, value: unknown) =>
    rects.find(({ own, frame }) => {
      const plain = settingsOf(rectFor('', frame, { ...display, [key]: value }));
      return key in own && !sameJson(own[key], plain[key]);
    });
  const edited: Partial<Display> = design.title === display.title ? {} : { title: design.title };
  for (const key of Object.keys(display)) {
    const value = dissenter(key, display[key])?.own[key];
    if (value !== undefined && !dissenter(key, value)) {
      edited[key] = value;
    }
  }
  return edited;
}
