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
