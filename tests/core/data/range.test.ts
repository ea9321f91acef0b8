import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bound,
  contains,
  expand,
  fractionIn,
  isValid,
  makeValid,
  normalize,
  valueAt,
  zoom,
  type Range
} from '../../../src/core/data/range';

const seeded = { seed: 1, endOnFailure: true, numRuns: 1000 };
const kinds = fc.constantFrom('linear', 'log');
const whole = fc.tuple(fc.integer(), fc.integer());
const any = fc.tuple(fc.double(), fc.double());

test('expanding replaces ends that are NaN, and ignores a NaN', () => {
  expect(expand([NaN, NaN], 3)).toEqual([3, 3]);
  expect(expand([NaN, 5], [2, 1])).toEqual([1, 5]);
  expect(expand([1, 2], NaN)).toEqual([1, 2]);
});

test('an expanded range is the least that contains both', () => {
  const check = (a, b) => {
    const both = expand(normalize(a), b);
    expect(both).toEqual([Math.min(...a, ...b), Math.max(...a, ...b)]);
    expect(contains(both, a) && contains(both, b) && !contains(both, both[1] + 1)).toBe(true);
  };
  fc.assert(fc.property(whole, whole, check), seeded);
});

test('a bound range lies within the limits, and keeps its size if it can', () => {
  const size = ([a, b]: Range) => Math.abs(b - a);
  const check = (range, limits) => {
    const bounded = bound(range, limits);
    expect(contains(normalize(limits), bounded)).toBe(true);
    expect(size(bounded)).toBe(Math.min(size(range), size(limits)));
  };
  fc.assert(fc.property(whole, whole, check), seeded);
  expect(bound([8, 12], [0, 10])).toEqual([6, 10]);
});

test('sizes below 1e-280 and ends beyond 1e250 are invalid', () => {
  const ends = [9e-281, 1e-280, 1e250, 1.1e250, NaN];
  expect(ends.map(end => isValid([0, end], 'linear'))).toEqual([false, true, true, false, false]);
});

test('a logarithmic range keeps the wider side of zero', () => {
  expect(makeValid([-1, 100], 'log')).toEqual([0.001, 100]);
  expect(makeValid([1, -100], 'log')).toEqual([-100, -0.001]);
  expect(makeValid([0, 0.5], 'log')).toEqual([0.0005, 0.5]);
});

test('any pair is made valid, and a valid one stays', () => {
  const check = (pair, kind) => {
    const range = makeValid(pair, kind);
    expect(isValid(range, kind)).toBe(true);
    expect(kind === 'log' && contains(range, 0)).toBe(false);
    expect(makeValid(range, kind)).toEqual(range);
  };
  fc.assert(fc.property(any, kinds, check), seeded);
});

test('zooming keeps the point still, and stops while the range is valid', () => {
  const abouts = fc.integer({ min: 0, max: 100 }).map(percent => percent / 100);
  const check = (pair, kind, about, factor) => {
    let range = makeValid(pair, kind);
    for (let i = 0; i < 300; i++) {
      const next = zoom(range, kind, about, factor);
      const moved = Math.abs(fractionIn(next, kind)(valueAt(range, kind, about)) - about);
      if (!isValid(next, kind) || !(moved < 0.01)) {
        expect.unreachable(`${range} became ${next}`);
      }
      range = next;
    }
  };
  const pairs = fc.oneof(whole, any);
  fc.assert(fc.property(pairs, kinds, abouts, fc.constantFrom(0.1, 0.75, 10), check), {
    ...seeded,
    numRuns: 300
  });
});

test('data near 1e308 can be zoomed into, and out of again', () => {
  const home = [-1e308, 1e308] as const;
  expect(zoom(home, 'linear', 0.5, 0.5)).toEqual([-5e307, 5e307]);
  expect(zoom(home, 'linear', 0.5, 2)).toBe(home);
  expect(zoom([-1e250, 1e250], 'linear', 0.5, 2)).toEqual([-1e250, 1e250]);
  expect(zoom([-1e250, 1e250], 'linear', 0.5, 2, home)).toEqual([-2e250, 2e250]);
});
