/** How a session's display settings meet the settings that single axis rects have of their own. */
import { firstAxes, type Figure } from '../figure/document';
import { rectsOf, type AxisRect } from '../figure/layout';
import type { Display } from '../plots/shared/display';
import { copyOf, frameIn, sameJson } from './following';
import { rectFor } from './framing';

type Holders = (rect: AxisRect) => (object | undefined)[];

const x: Holders = rect => [firstAxes(rect.axes)[0]];
const y: Holders = rect => [firstAxes(rect.axes)[1]];
const z: Holders = rect => [rect.space?.z];
const colors: Holders = rect => rect.colorScales;
const itself: Holders = rect => [rect];

/** Where an axis rect holds each display setting, and what it means if that is absent. */
const PLACES: Record<string, [holders: Holders, property: string, absent?: unknown]> = {
  xLabel: [x, 'label'],
  yLabel: [y, 'label'],
  zLabel: [z, 'label'],
  xRange: [x, 'range'],
  yRange: [y, 'range'],
  zRange: [z, 'range'],
  logX: [x, 'scale'],
  logY: [y, 'scale'],
  logZ: [z, 'scale'],
  equalAspect: [itself, 'equalAspect', false],
  gridLines: [itself, 'gridLines'],
  legend: [itself, 'legend'],
  colorMap: [colors, 'map'],
  colorScale: [colors, 'scale', 'linear'],
  colorRange: [colors, 'range']
};

/** One value in a figure that a display setting stands for. */
interface Setting {
  id: string;
  rect: AxisRect;
  value: unknown;
  /** What the value is under these display settings, in an axis rect that nobody has edited. */
  plain(display: Readonly<Display>): unknown;
  set(value: unknown): void;
}

function settingsIn(figure: Figure, key: string): Setting[] {
  if (!Object.hasOwn(PLACES, key)) {
    return [];
  }
  const [holders, property, absent] = PLACES[key];
  const valueIn = (holder?: object): unknown => holder?.[property as never] ?? absent;
  return rectsOf(figure.layout).flatMap(rect => {
    const frame = frameIn(figure, rect);
    const usual = (display: Readonly<Display>) => holders(rectFor('', frame, display))[0];
    return holders(rect).flatMap((holder, index) =>
      holder
        ? {
            id: `${key} ${index} ${rect.id}`,
            rect,
            value: valueIn(holder),
            // An axis rect that has lost its plot has no usual colour scale or z axis.
            plain: display => valueIn(usual(display) ?? holder),
            set: value => void Object.assign(holder, { [property]: value })
          }
        : []
    );
  });
}

export interface Design {
  design?: Figure;
  /**
   * The settings of single axis rects that equal the session's by chance. Without this list they
   * would be taken to follow it, and be lost with its next change.
   */
  pinned?: string[];
}

/** The design after a change of display settings. An axis rect keeps a value of its own. */
export function followSettings(
  { design, pinned = [] }: Design,
  was: Readonly<Display>,
  now: Readonly<Display>
): Design {
  const changed = Object.keys(now).filter(key => !sameJson(was[key], now[key]));
  const figure = design && changed.length ? copyOf(design) : design;
  const pins = new Set(figure && pinned);
  if (figure && changed.includes('title')) {
    figure.title = now.title;
  }
  for (const { id, value, plain, set } of changed.flatMap(key =>
    figure ? settingsIn(figure, key) : []
  )) {
    const isOwn = pins.delete(id) || !sameJson(value, plain(was));
    if (!isOwn && !sameJson(value, plain(now))) {
      set(plain(now));
    } else if (isOwn && sameJson(value, plain(now))) {
      pins.add(id);
    }
  }
  return { design: figure, pinned: pins.size ? [...pins] : undefined };
}

/** The pins that are left when all axis rects are to follow these settings again. */
export function unpinned(pinned: Design['pinned'], keys: readonly string[]): Design['pinned'] {
  return pinned?.filter(id => !keys.includes(id.split(' ')[0]));
}

/** How many axis rects have a value of their own in place of this display setting. */
export function countOverrides(figure: Figure, display: Readonly<Display>, key: string): number {
  const own = settingsIn(figure, key).filter(one => !sameJson(one.value, one.plain(display)));
  return new Set(own.map(({ rect }) => rect)).size;
}

/** Gives a display setting to every axis rect, in place of any value of its own. */
export function applyEverywhere(design: Figure, display: Readonly<Display>, key: string): Figure {
  const figure = copyOf(design);
  settingsIn(figure, key)
    .filter(({ value, plain }) => !sameJson(value, plain(display)))
    .forEach(({ set, plain }) => set(plain(display)));
  return figure;
}
