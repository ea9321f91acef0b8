import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extentOf, fit, fractionIn, isValid, valueAt, zoom } from '../../../src/core/math/range';
import { Scale } from '../../../src/core/math/scale';
import { ticksFor } from '../../../src/core/math/ticks';

const room = label => 7 * label.length + 10;
const labels = (range, kind: any = 'linear', whole = false) =>
  ticksFor(new Scale(range, kind, 400), { spacing: 70, room, whole }).map(tick => tick.label);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const kinds = fc.constantFrom('linear', 'log');

test('ticks are round decimals', () => {
  expect(labels([0, 0.5])).toEqual(['0.0', '0.1', '0.2', '0.3', '0.4', '0.5']);
  expect(labels([-0.5, 2.5], 'linear', true)).toEqual(['0', '1', '2']);
  expect(labels([-1.7e308, 1.7e308])).toEqual(['-1e308', '0', '1e308']);
  expect(labels([1e-9, 1e-6], 'log')).toEqual(['1e-9', '1e-8', '1e-7', '1e-6']);
});

test('any data gets a valid range, with true labels that do not overlap', () => {
  const lengths = fc.integer({ min: 100, max: 2000 });
  const check = (values, kind, length) => {
    const range = fit(extentOf(values), kind, 0.05);
    expect(isValid(range, kind)).toBe(true);
    const scale = new Scale(range, kind, length);
    for (const value of values.filter(value => scale.holds(value))) {
      expect(Math.abs(scale.pixel(value) - length / 2)).toBeLessThanOrEqual(length / 2 + 1);
    }
    const ticks = ticksFor(scale, { spacing: 50, room });
    expect(ticks.length).toBeGreaterThan(0);
    ticks.forEach(({ value, label }, i) => {
      expect(Number(label)).toBe(value);
      if (i) {
        const gap = scale.pixel(value) - scale.pixel(ticks[i - 1].value);
        expect(gap).toBeGreaterThanOrEqual((room(label) + room(ticks[i - 1].label)) / 2);
      }
    });
  };
  fc.assert(fc.property(fc.array(finite, { maxLength: 3 }), kinds, lengths, check), {
    seed: 1,
    numRuns: 2000
  });
});

test.each(['linear', 'log'] as const)(
  'zooming a %s range keeps the point still, and stops',
  kind => {
    const value = valueAt([2, 50], kind, 0.3);
    expect(fractionIn(zoom([2, 50], kind, 0.3, 0.1), kind)(value)).toBeCloseTo(0.3, 10);
    for (const factor of [0.1, 10]) {
      let range: any = [2, 50];
      for (let i = 0; i < 500; i++) {
        range = zoom(range, kind, 0.3, factor);
      }
      expect(isValid(range, kind)).toBe(true);
    }
  }
);
