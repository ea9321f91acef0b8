import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extentOf, fit, isDrawable } from '../../../src/core/data/range';
import { Scale } from '../../../src/core/draw/scale';
import { tickSetFor, ticksFor } from '../../../src/core/draw/ticks';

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
    expect(isDrawable(range, kind)).toBe(true);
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
    endOnFailure: true,
    numRuns: 2000
  });
});

const rules = { spacing: 70, room };
const ruler = (range, ticker, kind: any = 'linear', length = 400) =>
  tickSetFor(new Scale(range, kind, length), ticker, rules);
const said = (...given: Parameters<typeof ruler>) => {
  const { ticks, note } = ruler(...given);
  return ticks.map(tick => tick.label).join(' | ') + (note ? ` (${note})` : '');
};
const MARCH_2024 = 1709251200;

test.each([
  [[0, 1], { kind: 'auto', origin: 0.1 + 0.2 }, '0.1 | 0.3 | 0.5 | 0.7 | 0.9'],
  [[0, 9], { kind: 'auto', count: 4 }, '0 | 2 | 4 | 6 | 8'],
  [[0, 12], { kind: 'auto', count: 4, strategy: 'count' }, '0 | 4 | 8 | 12'],
  [[-1.7e308, 1.7e308], { kind: 'auto' }, '-1 | 0 | 1 (×1e308)'],
  [[1e9, 1e9 + 0.5], { kind: 'auto' }, '0.0 | 0.1 | 0.2 | 0.3 | 0.4 | 0.5 (+ 1000000000)'],
  [[0.29999999985, 0.30000000015], { kind: 'auto' }, '-1 | 0 | 1 (×1e-10 + 0.3)'],
  [[0, 1], { kind: 'fixed', step: 0.3 }, '0.0 | 0.3 | 0.6 | 0.9'],
  [[0, 1], { kind: 'fixed', step: 1 / 3 }, '0.000000 | 0.333333 | 0.666667 | 1.000000'],
  [[0, 20], { kind: 'fixed', step: 7, origin: 1 }, '1 | 8 | 15'],
  [[-3.2, 3.2], { kind: 'pi' }, '-π | -π/2 | 0 | π/2 | π'],
  [[0, 3.2], { kind: 'pi' }, '0 | π/4 | π/2 | 3π/4 | π'],
  [[-60, 130], { kind: 'span' }, '-1:00 | 0:00 | 1:00 | 2:00'],
  [[0, 7200], { kind: 'span', format: '%M min' }, '0 min | 30 min | 60 min | 90 min | 120 min'],
  [[0, 400], { kind: 'span', unit: 'ms' }, '0:00.000 | 0:00.100 | 0:00.200 | 0:00.300 | 0:00.400'],
  [
    [MARCH_2024 - 3600, MARCH_2024 + 7300],
    { kind: 'date' },
    '23:00 | Mar 01 | 01:00 | 02:00 (from 2024-02-29 UTC)'
  ],
  [[-0.5, 12], { kind: 'date', count: 3 }, '00:00:00 | 00:00:05 | 00:00:10 (1970-01-01 UTC)'],
  [
    [MARCH_2024, MARCH_2024 + 10800],
    { kind: 'date', utcOffset: 330 },
    '06:00 | 07:00 | 08:00 (2024-03-01 UTC+05:30)'
  ],
  [
    [MARCH_2024, MARCH_2024 + 100 * 86400],
    { kind: 'date' },
    'Mar 2024 | Apr 2024 | May 2024 | Jun 2024 (UTC)'
  ]
])('over %j, the ticker %j says %s', (range, ticker, expected) => {
  expect(said(range, ticker)).toBe(expected);
});

test('logarithmic ticks take any base, and either sign', () => {
  expect(said([1, 16], { kind: 'log', base: 2 }, 'log')).toBe('1 | 2 | 4 | 8 | 16');
  expect(said([1, 21], { kind: 'log', base: Math.E }, 'log')).toBe('1 | e^1 | e^2 | e^3');
  expect(said([-1000, -1], { kind: 'auto' }, 'log')).toBe('-1000 | -100 | -10 | -1');
});

test('text labels keep their order, and give way when crowded', () => {
  const labels = Object.entries({ c: 9, a: 0, b: 0.1, far: 50 }).map(([text, value]) => ({
    text,
    value
  }));
  expect(said([0, 10], { kind: 'text', labels })).toBe('a | c');
});

test('sub-ticks go on beyond the outer ticks, and follow the decades', () => {
  const fixed = { kind: 'fixed', step: 4, subTickCount: 1 };
  expect(ruler([1, 11], fixed).subTicks).toEqual([2, 6, 10]);
  const log = { kind: 'log', subTicks: true };
  expect(ruler([1, 30], log, 'log').subTicks).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 20, 30]);
});

test('any ticker on any range gives short labels that are apart, and true if numbers', () => {
  const tickers = fc.record(
    {
      kind: fc.constantFrom('auto', 'fixed', 'log', 'pi', 'date', 'span'),
      count: fc.integer({ min: 1, max: 100 }),
      strategy: fc.constantFrom('readable', 'count'),
      origin: fc.double({ min: -1e250, max: 1e250, noNaN: true }),
      step: fc.oneof(
        fc.constantFrom(0.1, 0.25, 3),
        fc.double({ min: 1e-280, max: 1e250, noNaN: true })
      ),
      base: fc.constantFrom(1.1, 2, Math.E, 1e6),
      whole: fc.boolean(),
      subTicks: fc.boolean()
    },
    { requiredKeys: ['kind'] }
  );
  const near = fc
    .tuple(fc.integer(), fc.integer({ min: -12, max: 3 }), fc.integer({ min: -13, max: 2 }))
    .map(([digits, order, depth]) => [1, 1 + 10 ** depth].map(end => end * digits * 10 ** order));
  const data = fc.oneof(near, fc.array(finite, { maxLength: 2 }));
  const check = (values, kind, ticker, length) => {
    const scale = new Scale(fit(extentOf(values), kind, 0.05), kind, length);
    const { ticks, subTicks, note = '' } = tickSetFor(scale, ticker, rules);
    expect(ticks.length > 0 || ticker.whole).toBe(true);
    const all = [...ticks.map(({ value }) => value), ...subTicks];
    expect(all.every(value => value >= scale.range[0] && value <= scale.range[1])).toBe(true);
    const factor = /×1(\S+)/.exec(note)?.[1] ?? '';
    const offset = Number(/[+-] \S+$/.exec(note)?.[0].replace(' ', '') ?? 0);
    ticks.forEach(({ value, label }, i) => {
      expect(label).not.toMatch(/\.\d{14}|NaN|Infinity|^-0(\.0*)?$/);
      const read = Number(label + factor) + offset;
      if (!Number.isNaN(read) && !note.includes('UTC')) {
        expect(Math.abs(scale.pixel(read) - scale.pixel(value))).toBeLessThan(length / 100);
      }
      if (i) {
        const gap = scale.pixel(value) - scale.pixel(ticks[i - 1].value);
        expect(gap).toBeGreaterThanOrEqual((room(label) + room(ticks[i - 1].label)) / 2);
      }
    });
  };
  fc.assert(fc.property(data, kinds, tickers, fc.integer({ min: 100, max: 1500 }), check), {
    seed: 1,
    endOnFailure: true,
    numRuns: 600
  });
});
