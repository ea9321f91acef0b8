import type { Arrays, Outline, Values } from '../../data/snapshot';
import { absentValues } from '../../data/values';
import type { PlotOptions } from '../../figure/document';

/** What a plot type keeps of a value that is too large to store, and the options it was made for. */
export interface Reduction {
  options: PlotOptions;
  arrays: Arrays;
}

/** By the id of the plot type. Empty if nothing of the value could be kept. */
export type Reductions = ReadonlyMap<string, Reduction>;

interface ReducedValues extends Values {
  readonly reductions: Reductions;
}

/** The values of a snapshot that was stored without its data. `load` rejects with `reason`. */
export function reducedValues(reason: string, reductions: Reductions): ReducedValues {
  return { ...absentValues(reason), reduced: true, reductions };
}

/** Undefined unless the value was stored without its data. */
export function reductionsOf({ values }: Pick<Outline, 'values'>): Reductions | undefined {
  return values?.reduced ? (values as ReducedValues).reductions : undefined;
}
