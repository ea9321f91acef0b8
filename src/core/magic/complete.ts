import { optionNamed, optionNames } from './options';
import { splitWords } from './words';

export interface Completion {
  matches: string[];
  start: number;
  end: number;
}

/** Positions count code points, as in Jupyter's messages. `names` are the program's variables. */
export function completeMagic(line: string, cursor: number, names: readonly string[]): Completion {
  const characters = [...line].slice(0, Math.max(0, cursor));
  const [typed, choices] = choicesAfter(characters.join(''), names);
  return {
    matches: [...new Set(choices)].filter(choice => choice.startsWith(typed)),
    start: characters.length - [...typed].length,
    end: characters.length
  };
}

function choicesAfter(before: string, names: readonly string[]): [string, readonly string[]] {
  const words = splitWords(before);
  if (before.slice(words.at(-1)?.end ?? 0).trim()) {
    return ['', []];
  }
  const current = words.at(-1)?.end === before.length ? words.pop() : undefined;
  const typed = current ? before.slice(current.start) : '';
  const previous = words.at(-1);
  const pending = previous && !previous.quoted ? optionNamed(previous.text) : undefined;
  if (pending?.value) {
    return [typed.replace(/^["']/, ''), pending.choices ?? []];
  }
  const [, name, value] = /^(--[^=]*)=(.*)$/s.exec(typed) ?? [];
  if (name) {
    return [value, optionNamed(name)?.choices ?? []];
  }
  if (/^-(-|$)/.test(typed)) {
    return [typed, optionNames];
  }
  const identifier = typed.split(/[^\p{L}\p{N}_]/u).at(-1)!;
  const isMember = /(\.|->)$/.test(typed.slice(0, typed.length - identifier.length));
  const variables = isMember ? [] : [...names].sort();
  return [identifier, !typed && previous ? [...variables, ...optionNames] : variables];
}
