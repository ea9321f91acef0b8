import type { Lab } from './lab';

/** One line of the table. */
export interface Result {
  work: string;
  ours: string;
  /** What ours is compared with, such as the peers' times. */
  beside: string;
  /** The ratio or difference that the target speaks of. */
  outcome: string;
  target: string;
  /** Absent if there is no target. */
  met?: boolean;
}

/** Each file in rows/ exports a list of these as `rows`. */
export interface Row {
  /** What selects it on the command line. */
  name: string;
  /** Its place in the table. */
  order: number;
  /** Notebooks that it opens are closed for it afterwards. */
  run(lab: Lab): Promise<Result | Result[]>;
}

export const ROUNDS = 5;

export function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function ms(time: number): string {
  return `${time.toFixed(time < 20 ? 1 : 0)} ms`;
}

export function mb(bytes: number): string {
  return `${(bytes / 1e6).toFixed(0)} MB`;
}

/** The median of the rounds after round 0, which warms up. */
export async function warmMedian(
  time: (round: number) => Promise<number>,
  rounds = ROUNDS
): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round <= rounds; round++) {
    times.push(await time(round));
  }
  console.error(`   ${times.map(one => one.toFixed(1)).join(' ')}`);
  return median(times.slice(1));
}
