/** C++'s integer operators, with no overflow. Undefined for a division by zero. */
export function calculate(operator: string, left: bigint, right: bigint): bigint | undefined {
  return right === 0n && '/%'.includes(operator)
    ? undefined
    : BigInt(OPERATORS[operator](left, right));
}

const OPERATORS: Record<string, (left: bigint, right: bigint) => bigint | boolean> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '&': (left, right) => left & right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right
};

/** An integer in an expression. C++ gives another value where unsigned arithmetic wraps around. */
export interface Integer {
  exact: bigint;
  wrapped: bigint;
  bits: number;
  unsigned: boolean;
}

/** What is narrower than an `int` is promoted to one. */
export function integerOf(
  value: bigint,
  bytes = value < 2 ** 31 ? 4 : 8,
  unsigned = false
): Integer {
  return {
    exact: value,
    wrapped: value,
    bits: 8 * Math.max(4, bytes),
    unsigned: unsigned && bytes >= 4
  };
}

/** With C++'s usual arithmetic conversions. Undefined for a division by zero. */
export function combine(operator: string, left: Integer, right: Integer): Integer | undefined {
  const bits = Math.max(left.bits, right.bits);
  const unsigned = [left, right].some(side => side.unsigned && side.bits === bits);
  const wrap = (value: bigint): bigint => (unsigned ? BigInt.asUintN(bits, value) : value);
  const exact = calculate(operator, left.exact, right.exact);
  const wrapped = calculate(operator, wrap(left.wrapped), wrap(right.wrapped));
  return wrapped === undefined
    ? undefined
    : { exact: exact ?? wrap(wrapped), wrapped: wrap(wrapped), bits, unsigned };
}

/** C++'s value, unless that is too large to be meant: `v[-n]` counts from the end for any `n`. */
export function indexOf({ exact, wrapped }: Integer): bigint {
  return wrapped < 2 ** 30 ? wrapped : exact;
}
