/** C++ literals as the keys of a map. */

/** An integer, a real number, or a text with one character for each of its bytes. */
export type Key = bigint | number | string;

const ESCAPE = String.raw`\\(?:[0-3][0-7]{2}|[0-7]{1,2}(?![0-7])|x[0-9a-fA-F]{1,2}(?![0-9a-fA-F])|[abfnrtv\\'"?])`;
const STRING = String.raw`"(?:[^"\\\p{Cc}\p{Cs}]|${ESCAPE})*"`;
const CHARACTER = String.raw`'(?:[ -&(-[\]-~]|\\[abfnrtv\\'"?0])'`;
const REAL = String.raw`(?:(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+)[fF]?`;

/** Those that are no plain integers. Any other spelling is left to the compiler. */
export const LITERAL = new RegExp(
  String.raw`(?:${STRING}|${CHARACTER}|-?${REAL}|true|false)(?![\p{L}\p{N}_])`,
  'uy'
);

const CONTROLS = new Map([...'abfnrtv'].map((letter, i) => [letter, '\x07\b\f\n\r\t\v'[i]]));

export function literalValue(literal: string): Key {
  if (literal === 'true' || literal === 'false') {
    return BigInt(literal === 'true');
  }
  if (!/^["']/.test(literal)) {
    return /f$/i.test(literal) ? Math.fround(parseFloat(literal)) : parseFloat(literal);
  }
  const bytes = unescape(encodeURIComponent(literal.slice(1, -1))).replace(
    new RegExp(ESCAPE, 'g'),
    ([, ...rest]) => {
      const code = rest.join('');
      return /^[0-7x]/.test(code)
        ? String.fromCharCode(code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8))
        : (CONTROLS.get(code) ?? code);
    }
  );
  // A std::string that is made from a literal ends at the first NUL.
  return literal[0] === "'" ? BigInt(bytes.charCodeAt(0)) : bytes.split('\0')[0];
}

/** Undefined if no literal has this value. */
export function literalOf(key: Key): string | undefined {
  if (typeof key === 'bigint') {
    return String(key);
  }
  if (typeof key === 'number') {
    return Number.isFinite(key) ? String(key).replace(/^-?\d+$/, '$&.0') : undefined;
  }
  if (key.includes('\0')) {
    return undefined;
  }
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const quoted = `"${key.replace(/["\\]/g, '\\$&')}"`;
  try {
    const text = decodeURIComponent(escape(quoted));
    if (!/\p{C}/u.test(text)) {
      return text;
    }
  } catch {
    // It is not UTF-8, so its bytes are spelled out.
  }
  return quoted.replace(/[^ -~]/g, octal);
}
