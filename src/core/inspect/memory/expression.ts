import { ScopeError } from '../../data/errors';
import { utf8 } from '../../data/utf8';
import { GrammarError, IDENTIFIER, INTEGER, Scanner } from '../spec/scanner';
import { LITERAL, literalValue, type Key } from './literals';

const MAX_EXPRESSION_BYTES = 4096;

/** `text` is the part of the expression that a node stands for, to name it in messages. */
export type Path = { text: string } & (
  | { kind: 'name'; name: string }
  | { kind: 'member'; of: Path; name: string; arrow: boolean }
  | { kind: 'subscript'; of: Path; subscripts: Subscript[] }
  | { kind: 'at'; of: Path; key: Count; arrow: boolean }
  | { kind: 'dereference'; of: Path }
);

export type Count =
  | { kind: 'integer'; value: bigint }
  /** Only a map's key may be one. */
  | { kind: 'literal'; value: Key; text: string }
  | { kind: 'variable'; path: Path }
  | { kind: 'arithmetic'; operator: string; left: Count; right: Count };

export type Subscript =
  { kind: 'index'; index: Count } | { kind: 'slice'; start?: Count; stop?: Count; step?: Count };

/** A path, with its slices and fields, or a pointer with a shape. */
export type Operand = { text: string } & (
  { kind: 'path'; path: Path } | { kind: 'shaped'; path: Path; shape: Count[]; lengths: string[] }
);

export type Expression =
  | Operand
  | { kind: 'versus'; text: string; y: Operand; x: Operand; by?: Operand }
  | { kind: 'cpp'; text: string };

export function parseExpression(source: string): Expression {
  const text = source.trim();
  if (!text) {
    throw new ScopeError('syntax', 'The expression is empty. Name a variable to plot.');
  }
  if (text.length > MAX_EXPRESSION_BYTES || utf8(text).length > MAX_EXPRESSION_BYTES) {
    throw new ScopeError(
      'limit',
      'The expression is over the limit of 4 KB. Assign it to a variable and plot that.'
    );
  }
  try {
    return new Parser(text).expression();
  } catch (error) {
    if (error instanceof GrammarError) {
      return { kind: 'cpp', text };
    }
    throw error;
  }
}

/** `--i` and `i++` are C++ with an effect, and must not pass for signs. */
const SIGN = /\+(?!\+)|-(?!-)/y;

class Parser extends Scanner {
  /** In brackets `a::b` is a slice, as in Python. */
  private brackets = 0;

  expression(): Expression {
    const y = this.operand();
    const x = this.take(/vs(?![\p{L}\p{N}_])/uy) ? this.operand() : undefined;
    const by = x && this.take(/by(?![\p{L}\p{N}_])/uy) ? this.operand() : undefined;
    this.expectEnd();
    return x ? { kind: 'versus', text: this.text, y, x, ...(by && { by }) } : y;
  }

  private since(start: number): string {
    return this.text.slice(start, this.position).trim();
  }

  private operand(): Operand {
    const start = this.position;
    const path = this.path();
    const shape: Count[] = [];
    const lengths: string[] = [];
    while (this.take(',')) {
      const from = this.position;
      shape.push(this.sum());
      lengths.push(this.since(from));
    }
    const text = this.since(start);
    return shape.length
      ? { kind: 'shaped', text, path, shape, lengths }
      : { kind: 'path', text, path };
  }

  private path(): Path {
    return this.nested(() => {
      const start = this.position;
      if (this.take('*')) {
        return { kind: 'dereference', of: this.path(), text: this.since(start) };
      }
      let of = this.root();
      for (let token; (token = this.take(/\.|->|\[/y));) {
        const arrow = token === '->';
        if (token === '[') {
          of = { kind: 'subscript', of, subscripts: this.subscripts(), text: this.since(start) };
        } else if (this.take(/at\s*\(/y)) {
          of = { kind: 'at', of, key: this.argument(), arrow, text: this.since(start) };
        } else {
          const name = this.expect(IDENTIFIER);
          of = { kind: 'member', of, name, arrow, text: this.since(start) };
        }
      }
      return of;
    });
  }

  private root(): Path {
    const start = this.position;
    if (this.take('(')) {
      const inner = this.path();
      this.expect(')');
      return { ...inner, text: this.since(start) };
    }
    let name = this.expect(IDENTIFIER);
    while (!this.brackets && this.take('::')) {
      name += `::${this.expect(IDENTIFIER)}`;
    }
    return { kind: 'name', name, text: name };
  }

  private argument(): Count {
    const { brackets } = this;
    this.brackets = 0;
    const key = this.sum();
    this.expect(')');
    this.brackets = brackets;
    return key;
  }

  private subscripts(): Subscript[] {
    this.brackets++;
    const subscripts = [this.subscript()];
    while (this.take(',')) {
      subscripts.push(this.subscript());
    }
    this.expect(']');
    this.brackets--;
    return subscripts;
  }

  private subscript(): Subscript {
    const bound = (): Count | undefined => (this.peek(/[:,\]]/y) ? undefined : this.sum());
    const start = bound();
    if (!this.take(':')) {
      return { kind: 'index', index: start ?? this.fail('an index') };
    }
    return { kind: 'slice', start, stop: bound(), step: this.take(':') ? bound() : undefined };
  }

  private sum(): Count {
    return this.chain(SIGN, () => this.chain(/[*/%]/y, () => this.factor()));
  }

  private chain(operators: RegExp, operand: () => Count): Count {
    let left = operand();
    for (let operator; (operator = this.take(operators));) {
      left = { kind: 'arithmetic', operator, left, right: operand() };
    }
    return left;
  }

  private factor(): Count {
    return this.nested(() => {
      const text = this.take(LITERAL);
      if (text) {
        return { kind: 'literal', value: literalValue(text), text };
      }
      const operator = this.take(SIGN);
      if (operator) {
        const zero: Count = { kind: 'integer', value: 0n };
        return { kind: 'arithmetic', operator, left: zero, right: this.factor() };
      }
      const integer = this.take(INTEGER);
      if (integer) {
        return { kind: 'integer', value: BigInt(integer) };
      }
      if (!this.peek(/\(\s*\*[^()]*\)\s*[.[]/y) && this.take('(')) {
        const inner = this.sum();
        this.expect(')');
        return inner;
      }
      return { kind: 'variable', path: this.path() };
    });
  }
}
