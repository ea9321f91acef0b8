import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../../src/core/data/task';
import { localSnapshot } from '../../../../src/core/data/values';
import { parseExpression } from '../../../../src/core/inspect/memory/expression';
import { literalOf, literalValue } from '../../../../src/core/inspect/memory/literals';
import { typesFor } from '../../../../src/core/plots';
import { pairsOf } from '../../../../src/core/plots/shared/pairs';
import { measuresOf } from '../../../../src/core/transform/measures';
import { contents, double, FakeProgram, struct, vector } from './fake';

const map = localSnapshot('float64', [3, 2], Float64Array.of(30, 4, 10, 0, 20, -3), {
  role: 'map'
});

test('a map is a curve in the order of its keys, and may still be a heatmap', () => {
  const types = typesFor(map).map(({ id }) => id);
  expect(types[0]).toBe('curve');
  expect(types).toContain('heatmap');
  const { xs, ys } = finish(pairsOf(map, null));
  expect([0, 1, 2].map(i => [xs.at(i), ys.at(i)])).toEqual([
    [10, 0],
    [20, -3],
    [30, 4]
  ]);
});

test('the measures of a map leave its keys out', () => {
  expect(finish(measuresOf(map))).toMatchObject({ min: -3, max: 4, norm1: 7, norm2: 5 });
});

test.each([
  [String.raw`"a\tb\\\""`, 'a\tb\\"'],
  [String.raw`"\101\x42é"`, 'AB\xc3\xa9'],
  [String.raw`"a\0b"`, 'a'],
  [String.raw`'\n'`, 10n],
  ['-2.5e1', -25],
  ['0.1f', 0.10000000149011612]
])('the key %s has the value that C++ gives it', (literal, value) => {
  expect(parseExpression(`m.at(${literal})`)).toMatchObject({ path: { key: { value } } });
});

test.each(['m.at(1u)', String.raw`m.at("\x123")`, 'm.at("a"s)', 'm.at(1, 2)', 'm.atan(1)'])(
  '%s is left to the compiler',
  text => expect(parseExpression(text).kind).toBe('cpp')
);

test('a key that is offered is read back as itself', () => {
  const bytes = fc.array(fc.integer({ min: 1, max: 255 })).map(all => String.fromCharCode(...all));
  const reals = fc.double({ noNaN: true, noDefaultInfinity: true }).map(real => real + 0);
  const property = fc.property(fc.oneof(bytes, reals), key => {
    expect(parseExpression(`m.at(${literalOf(key)})`).kind).toBe('path');
    expect(literalValue(literalOf(key)!)).toBe(key);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("an index of a user's class says that its operator is not called", async () => {
  const program = new FakeProgram();
  program.define('one', struct('FromOne', {}, [vector(double)]), [[10, 20]]);
  program.define('v', vector(double), [10, 20]);
  const reader = program.reader();
  expect(await contents(reader, 'one[1]')).toEqual([[], [20]]);
  expect((await reader.read('one[1]')).notes).toEqual([expect.stringContaining('no operator[]')]);
  expect((await reader.read('v[1]')).notes).toEqual([]);
});
