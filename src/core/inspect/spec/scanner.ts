/** Text that does not follow a grammar. The caller adds where the text came from. */
export class GrammarError extends Error {}

export const IDENTIFIER = /[\p{L}_][\p{L}\p{N}_]*/uy;
export const INTEGER = /(0[xX][0-9a-fA-F]+|0|[1-9]\d*)(?![\p{L}\p{N}_.])/uy;

const MAX_NESTING = 64;

/** A cursor for recursive-descent parsers. White space between tokens is skipped. */
export class Scanner {
  position = 0;
  private depth = 0;

  constructor(readonly text: string) {}

  get done(): boolean {
    this.skipSpace();
    return this.position >= this.text.length;
  }

  /** Consumes the token if it comes next. A regular expression must be sticky. */
  take(token: string | RegExp): string | undefined {
    const found = this.peek(token);
    this.position += found?.length ?? 0;
    return found;
  }

  peek(token: string | RegExp): string | undefined {
    this.skipSpace();
    if (typeof token === 'string') {
      return this.text.startsWith(token, this.position) ? token : undefined;
    }
    token.lastIndex = this.position;
    return token.exec(this.text)?.[0];
  }

  expect(token: string | RegExp, what = `"${token}"`): string {
    return this.take(token) ?? this.fail(what);
  }

  expectEnd(): void {
    if (!this.done) {
      this.fail('the end');
    }
  }

  fail(expected: string): never {
    const found = this.done
      ? 'the end'
      : JSON.stringify(this.text.slice(this.position, this.position + 20));
    throw new GrammarError(`expected ${expected} but found ${found}`);
  }

  /** Bounds recursion, so that no input can overflow the stack. */
  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING) {
      throw new GrammarError(`it nests more than ${MAX_NESTING} deep`);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  private skipSpace(): void {
    while (/\s/.test(this.text.charAt(this.position))) {
      this.position++;
    }
  }
}
