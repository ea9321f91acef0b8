import type { Numbers } from '../data/numbers';
import { finish } from '../data/task';

/** What a logarithmic axis needs to know of some finite values, beyond their extent. */
export interface SignCounts {
  below: number;
  zero: number;
  above: number;
  /** The greatest value below zero. */
  negative: number;
}

/** Counts at the first call only, since few plots ever lie on a logarithmic axis. */
export function signsOf(all: readonly Numbers[]): () => SignCounts {
  let known: SignCounts | undefined;
  return () => {
    if (!known) {
      const signs = (known = { below: 0, zero: 0, above: 0, negative: -Infinity });
      all.forEach(numbers => finish(numbers.scan(run => count(signs, run))));
    }
    return known;
  };
}

function count(signs: SignCounts, run: Float64Array): void {
  for (let i = 0; i < run.length; i++) {
    const value = run[i];
    if (value === 0) {
      signs.zero++;
    } else if (value > 0 && value < Infinity) {
      signs.above++;
    } else if (value < 0 && value > -Infinity) {
      signs.below++;
      signs.negative = Math.max(signs.negative, value);
    }
  }
}
