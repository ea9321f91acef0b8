import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatShort, formatValue } from '../../../src/core/data/number-format';
import { statsOf } from '../../../src/core/data/values';

test('a float prints as its shortest decimal', () => {
  const data = new Float32Array([0.1, 2.35, 16777216, NaN]);
  expect([0, 1, 2, 3].map(i => formatValue('float32', data, i))).toEqual([
    '0.1',
    '2.35',
    '16777216',
    'NaN'
  ]);
});

test('every float reads back from its text', () => {
  const property = fc.property(fc.float(), value => {
    expect(Math.fround(Number(formatValue('float32', new Float32Array([value]), 0)))).toBe(value);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('64-bit integers, booleans and complex numbers print exactly', () => {
  expect(formatValue('int64', new BigInt64Array([2n ** 60n + 1n]), 0)).toBe('1152921504606846977');
  expect(formatValue('bool', new Uint8Array([1]), 0)).toBe('true');
  expect(formatValue('complex64', new Float32Array([1, 1, 0.1, -2]), 1)).toBe('0.1-2i');
});

test('summaries keep four digits', () => {
  expect(formatShort(-123456.7, 3)).toBe('-123457');
  expect([1 / 3, 12345, 1e6, -1.23456e-7, 2e100].map(x => formatShort(x))).toEqual([
    '0.3333',
    '12345',
    '1e6',
    '-1.235e-7',
    '2e100'
  ]);
});

test('statistics skip non-finite values and do not overflow', () => {
  const data = new Float64Array([1.5e308, NaN, 1.5e308, -Infinity]);
  expect(statsOf('float64', data)).toEqual({
    min: 1.5e308,
    max: 1.5e308,
    mean: 1.5e308,
    nan: 1,
    infinite: 1
  });
});
