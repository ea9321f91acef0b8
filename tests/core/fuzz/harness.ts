import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import { ScopeError } from '../../../src/core/data/errors';

/** For a wider search: `FUZZ_SEED=7 FUZZ_TIMES=50 npx vitest run fuzz --testTimeout 0`. */
const seed = Number(process.env.FUZZ_SEED ?? 1);
const times = Number(process.env.FUZZ_TIMES ?? 1);

/** Each case gives a word for what happened. The words show that the cases reach what they should. */
export async function outcomesOf<T>(
  cases: fc.Arbitrary<T>,
  runs: number,
  attempt: (one: T) => string | Promise<string>
): Promise<string[]> {
  const seen = new Set<string>();
  const property = fc.asyncProperty(cases, async one => void seen.add(await attempt(one)));
  await fc.assert(property, { seed, numRuns: runs * times, unbiased: true });
  return [...seen].sort();
}

/** The code of a refusal that a user can read. Any other error is a crash, and is thrown on. */
export function codeOf(error: unknown): string {
  if (error instanceof ScopeError && /\S\s\S/.test(error.message)) {
    return error.code;
  }
  throw error;
}

/** Vitest cannot stop code that never yields. No input here needs more than about a second. */
export function withoutHanging<T>(work: () => T): T {
  return runInNewContext('work()', { work }, { timeout: 30_000 });
}

const MARKUP = '</text><script>ran()</script><img src="x" onerror=\'ran()\'>&amp;]]>{a|b}';

const PROTOTYPE_KEYS = ['__proto__', 'constructor', 'toString', 'hasOwnProperty', 'length'];
const NUMERALS = ['0', '-1', '2147483648', '9007199254740993', '9'.repeat(400), '1e999', '0x'];
const CHARACTERS = [...' \t\n\0"\'\\()[]{}<>,:;*&$#-.=é\u2028\ufffe', '\ud800'];

function pieces(tokens: readonly string[]): fc.Arbitrary<string> {
  return fc.oneof(
    { arbitrary: fc.constantFrom(...tokens), weight: 8 },
    fc.constantFrom(...CHARACTERS),
    fc.constantFrom(...PROTOTYPE_KEYS, ...NUMERALS)
  );
}

/** Noise, words of the grammar in any order, and valid texts with words changed or repeated. */
export function textsLike(valid: readonly string[]): fc.Arbitrary<string> {
  const wordsOf = (text: string): string[] => text.match(/[\w$]+|--\w+|::|->|[^]/g) ?? [];
  const piece = pieces([...new Set(valid.flatMap(wordsOf))]);
  // One number for another often leaves the text valid.
  const number = fc.constantFrom(...NUMERALS, '1', '3', '5');
  const count = fc.constantFrom(0, 1, 1, 1, 1, 1, 2, 70, 900);
  const edit = fc.tuple(fc.nat(), fc.nat(2), piece, count, fc.option(number, { freq: 2 }));
  const mutant = fc
    .tuple(fc.constantFrom(...valid), fc.array(edit, { maxLength: 2 }))
    .map(([text, edits]) => {
      const words = wordsOf(text);
      for (const [at, cut, word, count, number] of edits) {
        const numerals = [...words.keys()].filter(place => /^\d/.test(words[place]));
        if (number && numerals.length) {
          words[numerals[at % numerals.length]] = number;
        } else {
          words.splice(at % (words.length + 1), cut, word.repeat(count));
        }
      }
      return words.join('');
    });
  return fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(piece).map(words => words.join('')),
    { arbitrary: mutant, weight: 6 }
  );
}

/** Noise, and valid files that are cut short or have bytes changed, in UTF-8 or UTF-16. */
export function bytesLike(valid: readonly string[]): fc.Arbitrary<Uint8Array> {
  const encoding = fc.constantFrom('utf8' as const, 'utf16le' as const);
  const flips = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 });
  const mutant = fc
    .tuple(textsLike(valid), encoding, flips, fc.option(fc.nat(), { freq: 2 }))
    .map(([text, encoding, flips, end]) => {
      const bytes = Buffer.from(text, encoding);
      flips.forEach(([at, byte]) => (bytes[at % bytes.length] = byte));
      return end === null ? bytes : bytes.subarray(0, end % (bytes.length + 1));
    });
  return fc.oneof(fc.uint8Array(), { arbitrary: mutant, weight: 4 });
}

const NUMBERS = [0, 1, -1, 2, 3, 0.5, 7, 100, 1e-9, 2 ** 31 - 1, 2 ** 53, 1e200, 5e-324];
const EXTREMES = [Number.MAX_VALUE, -Number.MAX_VALUE, 1e-300, -1e18];
const TEXTS = ['', MARKUP, '\0\ud800\ufffe\n', 'x'.repeat(200), 'url(x.png)', ...PROTOTYPE_KEYS];
const OTHERS = [undefined, null, true, [], {}, [[]], [null], [1e308, -1e308], '', 0];

/** Which place of a document to change, how, and to which of the candidates. */
export const changes = fc.array(fc.tuple(fc.nat(), fc.nat(15), fc.nat()), {
  minLength: 1,
  maxLength: 3
});

type Change = [place: number, how: number, choice: number];

function placesIn(node: any): [any, string][] {
  return node && typeof node === 'object' && !ArrayBuffer.isView(node)
    ? Object.keys(node).flatMap(key => [[node, key] as [any, string], ...placesIn(node[key])])
    : [];
}

/**
 * A changed copy. Most changes keep the kind of a value, so that they get past a schema.
 * `hints` has values that mean something under a key.
 */
export function mutate<T>(document: T, list: Change[], hints = new Map<string, unknown[]>()): T {
  const copy = structuredClone(document);
  for (const [place, how, choice] of list) {
    const places = placesIn(copy);
    if (!places.length) {
      break;
    }
    const [node, key] = places[place % places.length];
    const pick = <Item>(items: Item[]): Item => items[choice % items.length];
    const old = node[key];
    const kin = places.filter(([, other]) => other === key).map(([holder]) => holder[key]);
    const alike = {
      number: [...NUMBERS, ...EXTREMES],
      string: TEXTS,
      boolean: [!old],
      object: old === null ? [...NUMBERS, ...EXTREMES, [0, 1e308], [-1e-320, 1e-320]] : kin
    }[typeof old as string];
    const value = structuredClone(
      pick<unknown>(how < 3 ? OTHERS : how < 6 ? kin : (how < 11 && hints.get(key)) || alike || kin)
    );
    if (how === 0 && !Array.isArray(node)) {
      // As JSON.parse does it: an own key, whatever its name.
      const own = { value: old, enumerable: true, writable: true, configurable: true };
      Object.defineProperty(node, pick(PROTOTYPE_KEYS), own);
    } else if (how === 3 && Array.isArray(node)) {
      node.splice(Number(key), 1, ...(choice % 2 ? [] : [old, structuredClone(old)]));
    } else {
      node[key] = value;
    }
  }
  return copy;
}
