import { multiple, niceStep } from '../../data/decimal';
import { isDrawable, type Extent } from '../../data/range';

/** Rising round values, about `count` of them, strictly between the least and greatest value. */
export function niceLevels(extent: Extent, count: number, log: boolean): number[] {
  const [low, high] = [log ? extent.positive : extent.min, extent.max];
  if (!isDrawable([low, high], 'linear')) {
    return [];
  }
  const levels = (log && high / low > 10 ? logLevels : linearLevels)(low, high, count);
  return levels.filter(level => level > extent.min && level >= low && level < high);
}

function linearLevels(low: number, high: number, count: number): number[] {
  // Rounding the step up would on average leave a third fewer than were asked for.
  const step = niceStep(Math.min(((high / 2 - low / 2) / (count + 1)) * 1.4, 1e308));
  const [first, last] = [low, high].map(end => Math.round(end / multiple(step, 1)));
  return Array.from({ length: last - first + 1 }, (_, i) => multiple(step, first + i));
}

/** Keeps the top decades, because a sample near a zero can lie any number of them below the rest. */
function logLevels(low: number, high: number, count: number): number[] {
  const last = Math.floor(Math.log10(high));
  const first = Math.max(Math.floor(Math.log10(low)), last - 2 * count);
  const each = count / (Math.log10(high) - Math.max(first, Math.log10(low)));
  const mantissas = each >= 2.5 ? [1, 2, 5] : each >= 1.5 ? [1, 3] : [1];
  const every = Math.max(1, Math.round(1 / each));
  return Array.from({ length: last - first + 1 }, (_, i) => first + i)
    .filter(exponent => exponent % every === 0)
    .flatMap(exponent => mantissas.map(mantissa => multiple({ mantissa, exponent }, 1)));
}
