import { ScopeError } from './errors';

/** Edits from one word to the other, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1 && j > 1;
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swapped ? rows[i - 2][j - 2] + 1 : Infinity
      );
    }
  }
  return rows[a.length][b.length];
}

const LONGEST_WORD = 100;

/** The choice that was probably meant, if any is close. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const plain = (text: string) => text.slice(0, LONGEST_WORD).replace(/^-+/, '').toLowerCase();
  const typed = plain(word);
  let [best, least] = [undefined as string | undefined, Math.max(1, typed.length / 2.5) + 0.01];
  for (const choice of choices) {
    const right = plain(choice);
    const edits = distance(typed, right);
    const shared = Math.min(typed.length, right.length);
    const begins = shared >= 3 && typed.slice(0, shared) === right.slice(0, shared);
    // A word with every letter replaced, as u for v, is not offered as a correction.
    const related = edits < Math.max(typed.length, right.length);
    const cost = begins ? Math.min(edits, 1.005) : related ? edits : Infinity;
    if (cost < least) {
      [best, least] = [choice, cost];
    }
  }
  return best;
}

export function mistake(message: string): ScopeError {
  return new ScopeError('syntax', message);
}

/** The word, if it is one of the choices. `kind` names what they are, as in "plot type". */
export function oneOf<T extends string>(kind: string, word: string, choices: readonly T[]): T {
  if (choices.includes(word as T)) {
    return word as T;
  }
  const meant = nearest(word, choices);
  const advice = meant ? `Did you mean ${meant}?` : `Use one of ${choices.join(', ')}.`;
  throw mistake(`There is no ${kind} ${word || '""'}. ${advice}`);
}
