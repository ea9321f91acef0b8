import { expect, test } from 'vitest';
import { cut, join } from '../../../src/core/session/persistence/pieces';

const whole = {
  data: BigInt64Array.of(1n, -2n, 3n, 2n ** 62n, 5n),
  sparse: { rows: Int32Array.of(0, 1, 2, 3, 4), columns: Int32Array.of(7, 8) },
  reduced: new Map([['series', 1]]),
  overview: undefined
};

test('large arrays are stored in pieces, and come back whole', () => {
  const { rest, pieces } = cut(whole, 16);
  expect(pieces.map(piece => piece.byteLength)).toEqual([16, 16, 8, 16, 4]);
  expect(join(structuredClone(rest), structuredClone(pieces))).toEqual(whole);
});

test('numbers that were stored in one piece are read as they are', () => {
  expect(cut(whole)).toEqual({ rest: whole, pieces: [], size: 68 });
  expect(join(whole, [])).toEqual(whole);
});

test('a missing or foreign piece gives no array', () => {
  const { rest, pieces } = cut({ data: whole.data }, 16);
  for (const last of [[], ['text'], [Float64Array.of(5)]]) {
    expect(join(rest, [...pieces.slice(0, 2), ...last])).toEqual({ data: { pieces: [0, 3] } });
  }
});
