import { summarize, type Numbers } from '../../core/data/numbers';
import { extentOf, fractionIn, union } from '../../core/data/range';
import type { Task } from '../../core/data/task';
import { colorMap, pack } from '../../core/draw/colors';
import type { Tint } from './table';

/** Colours from the least finite value to the greatest, each with a text colour that reads on it. */
export function* tintFor(numbers: Numbers, mapName: string, limits = extentOf()): Task<Tint> {
  const map = colorMap(mapName);
  const { min, max } = union([(yield* summarize(numbers)).extent, limits]);
  const fraction = min < max ? fractionIn([min, max], 'linear') : () => 0.5;
  return value => {
    const special = value > 0 ? map.infinity : value < 0 ? map.minusInfinity : map.nan;
    const background = Number.isFinite(value) ? map.at(fraction(value)) : special;
    const [red, green, blue] = new Uint8Array(Uint32Array.of(pack(background)).buffer);
    return { background, text: 0.3 * red + 0.59 * green + 0.11 * blue > 125 ? '#000' : '#fff' };
  };
}
