import { extentOf, fit, type Range, type ScaleKind } from '../../data/range';
import { HAS_INFINITY, HAS_MINUS_INFINITY, HAS_NAN } from '../../data/snapshot';
import { colorMap, shadingOf, type ColorMap } from '../../draw/colors';
import { Scale } from '../../draw/scale';
import { LINE_HEIGHT, SMALL_FONT_SIZE } from '../../draw/text';
import type { Theme } from '../../draw/theme';
import type { ColorScale } from '../../figure/layout';
import type { Drawing } from '../../plots/shared/drawing';
import type { Panel } from '../scene';
import { resolveRange, TICK_GAP, verticalTicks, widestLabel } from './axes';
import type { Drawn } from './entry';

/** A colour scale whose range has been computed. */
export interface ColorBar {
  id: string;
  map: ColorMap;
  range: Range;
  kind: ScaleKind;
  /** Whether the scale can map any value. `flags` has the kinds that are not finite. */
  finite: boolean;
  flags: number;
  /** It has a cell of its own, and so takes no room beside its axis rect. */
  apart?: boolean;
}

/** Fits a colour scale to the values that go through it. */
export function resolveColorBar(
  { id, map, range: limits, scale = 'linear', apart }: ColorScale & Pick<ColorBar, 'apart'>,
  uses: readonly NonNullable<Drawing['color']>[]
): ColorBar {
  const extents = uses.map(use => use.extent);
  const kind = scale === 'log' ? 'log' : 'linear';
  // A limit that is given sets both ends of a symmetric scale.
  const ends = limits.some(Boolean) ? limits : extents.flatMap(({ min, max }) => [min, max]);
  const mirrored = extentOf(ends.flatMap(end => (end ? [end, -end] : 0)));
  return {
    id,
    map: colorMap(map),
    range: scale === 'symmetric' ? fit(mirrored, kind) : resolveRange(limits, extents, kind, 0),
    kind,
    apart,
    finite: extents.some(({ min, max, positive }) => (kind === 'log' ? positive : min) <= max),
    flags: uses.reduce((all, use) => all | use.flags, 0)
  };
}

const GAP = 10;
const WIDTH = 11;

const SPECIALS = [
  { flag: HAS_INFINITY, text: '+Inf', color: 'infinity' },
  { flag: HAS_MINUS_INFINITY, text: '-Inf', color: 'minusInfinity' },
  { flag: HAS_NAN, text: 'NaN', color: 'nan' }
] as const;

/** A bar, with the colours of values that are not finite below it. `x` is the edge to its left. */
export function layOutColorBar(
  bar: ColorBar,
  { x, y, height }: { x: number; y: number; height: number },
  theme: Theme
): Drawn & { width: number } {
  if (bar.apart) {
    return { width: 0, panels: [] };
  }
  const specials = SPECIALS.filter(({ flag }) => bar.flags & flag);
  const below = specials.length ? specials.length * LINE_HEIGHT + 6 : 0;
  const box = { x: x + GAP, y, width: WIDTH, height: Math.max(16, height - below) };
  const scale = new Scale(bar.range, bar.kind, box.height, true);
  const ticks = bar.finite ? verticalTicks(scale) : [];
  const depth = TICK_GAP + Math.max(26, Math.ceil(widestLabel(ticks)));
  const table = shadingOf(bar.map, bar.range).table.toReversed();
  const pixels = { width: 1, height: table.length, rgba: new Uint8ClampedArray(table.buffer) };
  const panel: Panel = {
    id: bar.id,
    box,
    axes: [
      { id: bar.id, side: 'right', offset: 0, depth, scale, ticks, gridLines: false, wheel: false }
    ],
    layers: [],
    marks: [{ kind: 'image', pixels }],
    notes: []
  };
  const top = (i: number) => (bar.finite ? y + box.height + 10 : y) + i * LINE_HEIGHT;
  return {
    width: GAP + WIDTH + depth,
    panels: bar.finite ? [panel] : [],
    swatches: specials.map(({ color }, i) => ({
      box: { x: box.x, y: top(i), width: WIDTH, height: WIDTH },
      colors: [bar.map[color]]
    })),
    labels: specials.map(({ text }, i) => ({
      text,
      x: box.x + WIDTH + TICK_GAP,
      y: top(i) + WIDTH / 2,
      align: 'left',
      size: SMALL_FONT_SIZE,
      color: theme.mutedText
    }))
  };
}
