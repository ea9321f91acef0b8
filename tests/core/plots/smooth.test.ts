import { expect, test } from 'vitest';
import { finish } from '../../../src/core/data/task';
import { fitNote, fitSpline } from '../../../src/core/plots/shared/fit';
import { plainPairs } from '../../../src/core/plots/shared/pairs';
import scipy from '../../cases/smoothing.json';

function fit(points: number[][], options = {}) {
  const all = { smoothing: 'auto', fit: 'auto', ...options } as const;
  const { line, figures } = finish(fitSpline(plainPairs(Float64Array.from(points.flat())), all));
  const corners = Array.from({ length: line.length / 2 }, (_, i) => [line[2 * i], line[2 * i + 1]]);
  const at = (x: number) => {
    const next = Math.max(
      1,
      corners.findIndex(corner => corner[0] >= x)
    );
    const [[x0, y0], [x1, y1]] = [corners[next - 1], corners[next]];
    return y0 + ((x - x0) / (x1 - x0)) * (y1 - y0);
  };
  return { corners, at, figures, note: fitNote(figures, all) };
}

function noise(): () => number {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
}

const samples = scipy.x.map((x, i) => [x, scipy.y[i]]);
const worst = (errors: number[]) => errors.reduce((most, e) => Math.max(most, Math.abs(e)), 0);
const missOf = ({ at }, expected: number[]) => worst(scipy.at.map((x, i) => at(x) - expected[i]));

test.each(Object.entries(scipy.fixed))("a smoothing of %s is SciPy's lam", (lam, expected) => {
  // The straight pieces of the line cut the sharp turns of an interpolating spline.
  expect(missOf(fit(samples, { smoothing: +lam }), expected)).toBeLessThan(+lam ? 1e-5 : 1e-3);
});

test('cross-validation chooses the spline that SciPy chooses', () => {
  expect(missOf(fit(samples), scipy.auto)).toBeLessThan(1e-3);
});

test('x may repeat and come in any order, and NaN is left out', () => {
  const again = scipy.again.map((y, i) => [scipy.x[i], y]);
  const mixed = [...samples, [NaN, 1], ...again, [5, Infinity]].reverse();
  expect(missOf(fit(mixed, { smoothing: 3 }), scipy.repeated)).toBeLessThan(1e-5);
});

test('few points give a straight line, or a reason', () => {
  expect(
    fit([
      [0, 1],
      [2, 5]
    ]).at(0.5)
  ).toBeCloseTo(2, 6);
  expect(
    fit([
      [0, 7],
      [1, 7],
      [3, 7]
    ]).at(2)
  ).toBe(7);
  expect(
    fit([
      [0, 0],
      [0, 2],
      [1, 3],
      [1, 5]
    ]).at(0.5)
  ).toBeCloseTo(2.5, 6);
  for (const points of [
    [],
    [[1, 2]],
    [
      [1, 2],
      [1, 3]
    ],
    [
      [NaN, 1],
      [2, NaN]
    ]
  ]) {
    expect(fit(points)).toMatchObject({ corners: [], note: expect.stringContaining('two points') });
  }
});

test('a noisy loop is fitted along the curve', () => {
  const next = noise();
  const loop = Array.from({ length: 200 }, (_, i) =>
    [Math.cos, Math.sin].map(wave => wave(i / 31) + 0.2 * next())
  );
  const { corners, note } = fit(loop);
  expect(note).toContain('along the curve');
  expect(worst(corners.map(([x, y]) => Math.hypot(x, y) - 1))).toBeLessThan(0.06);
});

test('many samples at random x, far from zero, give back the signal', () => {
  const next = noise();
  const points = Array.from({ length: 25_000 }, () => 10 * next()).map(x => [
    1e9 + x,
    Math.sin(x) + next()
  ]);
  const { corners } = fit(points);
  expect(worst(corners.map(([x, y]) => y - Math.sin(x - 1e9)))).toBeLessThan(0.05);
});

test('two tight clusters far apart are each followed', () => {
  const next = noise();
  const signal = (x: number) => Math.sin((x % 1e6) / 8);
  const xs = Array.from({ length: 400 }, (_, i) => (i % 200) + (i < 200 ? 0 : 1e6));
  const { at } = fit(xs.map(x => [x, signal(x) + 0.1 * next()]));
  expect(worst(xs.map(x => at(x) - signal(x)))).toBeLessThan(0.08);
});
