import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolatePuOr,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis
} from 'd3-scale-chromatic';
import { ScopeError } from '../data/errors';
import type { Range, ScaleKind } from '../data/range';
import type { ColorMapName } from '../figure/layout';

const WARM = { nan: '#9e9e9e', infinity: '#00e5ff', minusInfinity: '#00a152' };
const COOL = { nan: '#b0b0b0', infinity: '#ff1744', minusInfinity: '#ff80ff' };
const NEUTRAL = { nan: '#ffc400', infinity: '#d500f9', minusInfinity: '#00c853' };

/** Each map comes with colours for NaN and the infinities that it does not use itself. */
const MAPS = {
  viridis: { at: interpolateViridis, ...COOL },
  plasma: { at: interpolatePlasma, ...WARM },
  inferno: { at: interpolateInferno, ...WARM },
  magma: { at: interpolateMagma, ...WARM },
  cividis: { at: interpolateCividis, ...COOL, nan: '#00c853' },
  turbo: { at: interpolateTurbo, nan: '#9e9e9e', infinity: '#ff00ff', minusInfinity: '#ffd1f0' },
  gray: { at: (t: number) => interpolateGreys(1 - t), ...NEUTRAL },
  'blue-red': { at: (t: number) => interpolateRdBu(1 - t), ...NEUTRAL },
  'purple-orange': { at: interpolatePuOr, ...COOL, nan: '#00c853', minusInfinity: '#00e5ff' }
} satisfies Record<ColorMapName, unknown>;

export type ColorMap = (typeof MAPS)[ColorMapName];

export const colorMaps = Object.keys(MAPS) as ColorMapName[];

export function colorMap(name: string): ColorMap {
  if (!Object.hasOwn(MAPS, name)) {
    throw new ScopeError('syntax', `There is no colour map ${name}. Use ${colorMaps.join(', ')}.`);
  }
  return MAPS[name as ColorMapName];
}

/** Takes `#rrggbb` or `rgb(r, g, b)`. */
export function pack(color: string): number {
  const channels = color.startsWith('#')
    ? [1, 3, 5].map(at => parseInt(color.slice(at, at + 2), 16))
    : color.slice(4, -1).split(',').map(Number);
  return new Uint32Array(Uint8Array.of(...channels, 255).buffer)[0];
}

/** Stands for the theme's colour of text. */
export const TEXT_COLOR = 'currentColor';

/** The colour of text that stands out most on these RGBA bytes. */
export function contrastColor([red, green, blue, alpha]: Iterable<number>): string {
  const luminance =
    0.2126 * (red / 255) ** 2.2 + 0.7152 * (green / 255) ** 2.2 + 0.0722 * (blue / 255) ** 2.2;
  // Black and white contrast equally at luminance 0.18. A translucent colour takes the theme's
  // text.
  return alpha < 160 ? TEXT_COLOR : luminance > 0.18 ? '#000000' : '#ffffff';
}

const tables = new Map<ColorMap, Uint32Array>();

export function shadingOf(map: ColorMap, range: Range, kind?: ScaleKind): Shading {
  const table =
    tables.get(map) ?? Uint32Array.from({ length: 256 }, (_, i) => pack(map.at((i + 0.5) / 256)));
  tables.set(map, table);
  const [nan, infinity, minusInfinity] = [map.nan, map.infinity, map.minusInfinity].map(pack);
  return { range, kind, table, nan, infinity, minusInfinity };
}

/** For values that are indices into the table. Each lies at the middle of its share of the range. */
export function indexedShading(table: Uint32Array): Shading {
  return { range: [-0.5, table.length - 0.5], table, nan: 0, infinity: 0, minusInfinity: 0 };
}

/** Colours are RGBA bytes seen as one 32-bit number. */
export interface Shading {
  range: Range;
  /** A logarithmic scale leaves values ≤ 0 clear. */
  kind?: ScaleKind;
  /** At most 512 colours. */
  table: Uint32Array;
  nan: number;
  infinity: number;
  minusInfinity: number;
}
