/** One number from each snapshot of a value, against time. */
import { countWhile } from '../data/bisect';
import { grouped } from '../data/number-format';
import type { Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import { derive } from './derive';
import { knownMeasures, measuresOf, type Measures } from './measures';
import { SliceTable, type Address } from './slice';

/** The snapshots of one value, oldest first. */
export interface Samples {
  snapshots: readonly Snapshot[];
  /** When each was taken, as rising whole numbers. */
  times: Float64Array;
}

/** The index of the last sample that was taken at or before a time. */
export function sampleAt({ times }: Samples, time: number): number {
  return countWhile(times.length, i => times[i] <= time) - 1;
}

/** A norm, an extreme or the mean of each snapshot, as `value vs time`. */
export function* measureTrend(samples: Samples, measure: keyof Measures): Task<Snapshot> {
  const found: (number | undefined)[] = [];
  for (const snapshot of samples.snapshots) {
    const measures =
      knownMeasures(snapshot) ?? (snapshot.values.data && (yield* measuresOf(snapshot)));
    found.push(measures?.[measure]);
  }
  return yield* trendOf(samples, found, 'whose values are not here');
}

/** One element of each snapshot, as `value vs time`. A scalar's is at row and column 0. */
export function elementTrend(samples: Samples, { slice, row, column }: Address): Task<Snapshot> {
  const { length } = samples.snapshots.at(-1)!.shape;
  const indices = [...slice, row, column];
  const found = samples.snapshots.map(snapshot => {
    const { shape, values } = snapshot;
    const there =
      values.data && shape.length === length && shape.every((size, i) => indices[i] < size);
    return there ? (new SliceTable(snapshot, slice).number(row, column) ?? 0) : undefined;
  });
  return trendOf(samples, found, 'which lack this element or their values');
}

/** Samples that gave no number are left out, and a note counts them and gives the `reason`. */
function* trendOf(
  { times }: Samples,
  found: (number | undefined)[],
  reason: string
): Task<Snapshot> {
  const kept = [...found.keys()].filter(i => found[i] !== undefined);
  const data = new Float64Array(2 * kept.length);
  kept.forEach((i, row) => ([data[2 * row], data[2 * row + 1]] = [times[i], found[i]!]));
  const left = found.length - kept.length;
  const notes = left ? [`leaves out ${grouped(left)} of the snapshots, ${reason}`] : [];
  return { ...(yield* derive('float64', [kept.length, 2], data)), role: 'versus', notes };
}
