export interface Word {
  /** Without its quotes. */
  text: string;
  /** Whether it starts with a quote or an escape, which keeps it from being an option or `vs`. */
  quoted: boolean;
  start: number;
  end: number;
  /** The quote or bracket that is still open where the line ends. */
  open?: string;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/**
 * A C++ string or character, whose brackets do not count. None starts at an escaped quote, or
 * each of those in an unclosed string would search the rest of the line.
 */
const LITERAL = /(?<!\\)"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\.)'/y;

/** A comment, or the semicolon that C++ programmers type from habit. */
const TAIL = /\s*(?:;\s*)?(?:$|\/\/|#)/y;
const LAST_SEMICOLON = /;\s*(?:$|\/\/|#)/y;

function matchAt(pattern: RegExp, line: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(line)?.[0];
}

/** Splits as a shell does, except that brackets stay whole, with the quotes inside them. */
export function splitWords(line: string): Word[] {
  const words: Word[] = [];
  for (let at = 0; matchAt(TAIL, line, at) === undefined; at = words[words.length - 1].end) {
    words.push(wordAt(line, at + matchAt(/\s*/y, line, at)!.length));
  }
  return words;
}

function wordAt(line: string, start: number): Word {
  const brackets: string[] = [];
  let [text, quote, at] = ['', '', start];
  for (; at < line.length; at++) {
    const character = line[at];
    if (quote) {
      if (character === quote) {
        quote = '';
      } else {
        const escapes = quote === '"' && matchAt(/\\["\\]/y, line, at);
        text += line[escapes ? ++at : at];
      }
    } else if (Object.hasOwn(CLOSERS, character)) {
      brackets.push(character);
      text += character;
    } else if (brackets.length) {
      const piece = matchAt(LITERAL, line, at) ?? character;
      if (piece === CLOSERS[brackets[brackets.length - 1]]) {
        brackets.pop();
      }
      text += piece;
      at += piece.length - 1;
    } else if (/\s/.test(character) || matchAt(LAST_SEMICOLON, line, at)) {
      break;
    } else if (character === '"' || character === "'") {
      quote = character;
    } else {
      text += line[character === '\\' && at + 1 < line.length ? ++at : at];
    }
  }
  const open = quote || brackets.at(-1);
  return { text, quoted: `"'\\`.includes(line[start]), start, end: at, ...(open && { open }) };
}
