import { GrammarError, IDENTIFIER, INTEGER, Scanner } from './scanner';

/** How a spec computes an address or a number from an object's members. It can call no C++. */
export type Formula =
  | { kind: 'integer'; value: bigint }
  | { kind: 'capture'; name: string }
  | { kind: 'self' }
  | { kind: 'member'; of: Formula; name: string }
  | { kind: 'index'; of: Formula; index: Formula }
  | { kind: 'vectorEdge'; of: Formula; edge: 'first' | 'last' }
  | { kind: 'unary'; operator: string; operand: Formula }
  | { kind: 'binary'; operator: string; left: Formula; right: Formula }
  | { kind: 'choice'; condition: Formula; yes: Formula; no: Formula }
  | { kind: 'call'; name: FunctionName; args: Formula[] };

const ARITY = {
  argument: 2,
  first: 1,
  rank: 1,
  size: 1,
  extent: 2,
  stride: 2,
  sizeof: 1,
  pointer: 1
};
export type FunctionName = keyof typeof ARITY;

/** From the loosest to the tightest, as in C++. */
const OPERATORS = [/\?\?/y, /\|\|/y, /&&/y, /&(?!&)/y, /[=!]=/y, /[<>]=?/y, /[+-]/y, /[*/%]/y];
const MICROSOFT_EDGE = /_Mypair\s*\.\s*_Myval2\s*\.\s*_My(first|last)\b/y;

/** `captures` are the `$Name`s that the entry's `TypeName` defines. */
export function parseFormula(
  source: string | number | boolean,
  captures: readonly string[]
): Formula {
  const parser = new Parser(String(source), captures);
  const formula = parser.choice();
  parser.expectEnd();
  return formula;
}

class Parser extends Scanner {
  constructor(
    text: string,
    private readonly captures: readonly string[]
  ) {
    super(text);
  }

  choice(): Formula {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.take('?')) {
        return condition;
      }
      const yes = this.choice();
      this.expect(':');
      return { kind: 'choice', condition, yes, no: this.choice() };
    });
  }

  private binary(level: number): Formula {
    if (level === OPERATORS.length) {
      return this.unary();
    }
    let left = this.binary(level + 1);
    for (let operator; (operator = this.take(OPERATORS[level]));) {
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private unary(): Formula {
    const operator = this.take(/[-!&*]/y);
    if (operator) {
      return { kind: 'unary', operator, operand: this.nested(() => this.unary()) };
    }
    let of = this.primary();
    for (;;) {
      if (this.take(/\.|->/y)) {
        of = this.member(of);
      } else if (this.take('[')) {
        of = { kind: 'index', of, index: this.choice() };
        this.expect(']');
      } else {
        return of;
      }
    }
  }

  private member(of: Formula): Formula {
    const edge = this.take(MICROSOFT_EDGE);
    return edge
      ? { kind: 'vectorEdge', of, edge: edge.endsWith('first') ? 'first' : 'last' }
      : { kind: 'member', of, name: this.expect(IDENTIFIER, "a member's name") };
  }

  private primary(): Formula {
    if (this.take('(')) {
      const inner = this.choice();
      this.expect(')');
      return inner;
    }
    const integer = this.take(INTEGER);
    if (integer) {
      return { kind: 'integer', value: BigInt(integer) };
    }
    const truth = this.take(/(true|false)\b/iy);
    if (truth) {
      return { kind: 'integer', value: truth.toLowerCase() === 'true' ? 1n : 0n };
    }
    const capture = this.take(/\$\w+/y);
    if (capture) {
      if (!this.captures.includes(capture)) {
        throw new GrammarError(`${capture} is not in TypeName`);
      }
      return { kind: 'capture', name: capture };
    }
    return this.peek(/\w+\s*\(/y) ? this.call() : this.member({ kind: 'self' });
  }

  private call(): Formula {
    const name = this.expect(IDENTIFIER, 'a name') as FunctionName;
    if (!Object.hasOwn(ARITY, name)) {
      throw new GrammarError(
        `a spec cannot call ${name}(), so name the data member that it returns`
      );
    }
    this.expect('(');
    const args = [this.choice()];
    while (args.length < ARITY[name]) {
      this.expect(',');
      args.push(this.choice());
    }
    if (name === 'pointer' && this.take(',')) {
      args.push(this.choice());
    }
    this.expect(')');
    return { kind: 'call', name, args };
  }
}
