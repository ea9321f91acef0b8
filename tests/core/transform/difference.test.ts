import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '../../../src/core/data/task';
import { localSnapshot } from '../../../src/core/data/values';
import { Comparison } from '../../../src/core/session/compare/comparison';
import { differenceFigure, differencePart } from '../../../src/core/session/compare/figures';
import { pictureOfSession } from '../../../src/core/session/export/figure';
import { partsAt } from '../../../src/core/session/history/timeline-parts';
import {
  changeBetween,
  changedCells,
  comparable,
  differenceOf
} from '../../../src/core/transform/difference';
import { SliceTable, subscriptOf } from '../../../src/core/transform/slice';
import { doubles, part, sceneOf } from '../render/scenes';
import { recorded, sparse } from '../session/history/runs';

function peaks(old, now): [number, string?, string?] {
  const { count, absolute, relative } = finish(changeBetween(old, now));
  const say = peak => peak && `${peak.size} ${subscriptOf(now.shape, peak.address)}`;
  return [count, say(absolute), say(relative)];
}

test.each([
  ['apart', [100, 0.5, 7], [103, 1.5, 7], [2, '3 [0]', '2 [1]']],
  [
    'NaN that stays, and a signed zero',
    [NaN, Infinity, 0],
    [NaN, Infinity, -0],
    [0, undefined, undefined]
  ],
  ['from zero', [8, 0, 0], [4, 0, 1e-9], [2, '4 [0]', 'Infinity [2]']],
  ['a NaN beats an infinity', [1, 1, 1, 1], [5, Infinity, NaN, NaN], [4, 'NaN [2]', 'NaN [2]']],
  [
    'an infinity beats an overflow',
    [1e308, 1],
    [-1e308, Infinity],
    [2, 'Infinity [1]', 'Infinity [1]']
  ],
  ['beyond doubles', [1e308, -1.5e308], [-1e308, 1e308], [2, '2.5e308 [1]', '2 [0]']],
  ['denormal', [5e-324], [1e-323], [1, '4.941e-324 [0]', '1 [0]']]
])('the largest changes: %s', (_, old, now, expected) => {
  expect(peaks(doubles(old), doubles(now))).toEqual(expected);
});

test('64-bit integers are compared exactly', () => {
  const of = (...values: bigint[]) => localSnapshot('uint64', [3], BigUint64Array.from(values));
  const top = 2n ** 64n - 1n;
  expect(peaks(of(top, 5n, 5n), of(top - 1n, 5n, 5n))).toEqual([1, '1 [0]', '5.421e-20 [0]']);
  expect(peaks(of(top, top, 1n), of(1n, 0n, 1n))[1]).toBe('18446744073709551615 [1]');
  expect([...finish(differenceOf(of(top, 2n, 0n), of(top - 3n, 2n, 1n))).values.data!]).toEqual([
    -3, 0, 1
  ]);
});

test('a complex number that turns has changed, though its magnitude has not', () => {
  const of = (...parts: number[]) => localSnapshot('complex64', [2], Float32Array.from(parts));
  const [old, now] = [of(1, 1, 3, 0), of(1, 1, 0, 3)];
  expect(peaks(old, now)).toEqual([1, '4.243 [1]', '1.414 [1]']);
  expect([...finish(differenceOf(old, now)).values.data!]).toEqual([0, 0, -3, 3]);
});

test('sparse matrices differ as their dense forms do, whatever their patterns', () => {
  const cells = fc.array(fc.constantFrom(undefined, undefined, 0, 1, -2, 5), {
    minLength: 12,
    maxLength: 12
  });
  fc.assert(
    fc.property(cells, cells, (a, b) => {
      const [old, now] = [a, b].map(one => sparse([3, 4], one));
      const expected = a.map((value, i) => (b[i] ?? 0) - (value ?? 0));
      expect([...finish(differenceOf(old, now)).values.data!]).toEqual(expected);
      const changed = changedCells(new SliceTable(old), new SliceTable(now));
      expect(a.map((_, i) => changed(i >> 2, i & 3))).toEqual(expected.map(Boolean));
      const most = Math.max(...expected.map(Math.abs));
      const at = expected.findIndex(value => Math.abs(value) === most);
      expect(peaks(old, now).slice(0, 2)).toEqual([
        expected.filter(Boolean).length,
        most ? `${most} [${at >> 2}, ${at & 3}]` : undefined
      ]);
    }),
    { seed: 8, numRuns: 60 }
  );
});

test('the difference of huge sparse matrices holds only the changed entries', () => {
  const [old, now] = [
    [1, 2, undefined],
    [1, undefined, 4]
  ].map(cells => sparse([1e6, 1e6], cells));
  const { values, sparse: places } = finish(differenceOf(old, now));
  expect([[...values.data!], [...places!.columns]]).toEqual([
    [-2, 4],
    [1, 2]
  ]);
});

test('another shape is not comparable, even with as many elements', () => {
  const six = [1, 2, 3, 4, 5, 6];
  expect(comparable(doubles(six, [2, 3]), doubles(six, [3, 2]))).toBe(false);
});

test('the difference of matrices has a diverging map, with zero in the middle', () => {
  const [old, now] = [
    [1, 1, 1, 1],
    [2, 1, 1, 4]
  ].map(values => doubles(values, [2, 2]));
  const shown = differencePart(part('a + b', 'surface', now), finish(differenceOf(old, now)));
  const { figure } = differenceFigure([shown]);
  expect(figure.plots).toMatchObject([{ name: 'Δ(a + b)', type: 'heatmap' }]);
  expect(figure.layout.cells).toMatchObject([
    { colorScales: [{ map: 'blue-red', scale: 'symmetric' }] }
  ]);
});

test('earlier lines fade with their age, and the axis has room for them', async () => {
  const { sessions, timeline } = recorded(
    [9, 8, 7, 6, 5, 4, 3].map(top => ({ u: doubles([0, top]) }))
  );
  const comparison = Comparison.of(sessions);
  comparison.against = 'previous';
  timeline.seekIndex(5);
  const parts = comparison.adorn(
    partsAt(sessions.components, timeline.position),
    sessions.components
  );
  const { marks, layers } = sceneOf(parts).panels[0];
  const lines = marks.flatMap(mark =>
    mark.kind === 'path'
      ? [[Math.round(layers[0].view.y.value(mark.points.at(-1)!)), mark.opacity]]
      : []
  );
  expect(lines).toEqual([
    [8, 0.1],
    [7, 0.19],
    [6, 0.3],
    [5, 0.45],
    [4, undefined]
  ]);
  expect(await pictureOfSession(sessions.active, { timeline, comparison })).toContain(
    'opacity="0.45"'
  );
});

test('a picture with ghosts keeps the held limits', async () => {
  const { sessions, timeline } = recorded([1, 2, 500].map(top => ({ u: doubles([0, top]) })));
  const comparison = Comparison.of(sessions);
  comparison.against = 'previous';
  timeline.seekIndex(1);
  timeline.steady = true;
  expect(await pictureOfSession(sessions.active, { timeline, comparison })).toContain('>400<');
});

test('the previous snapshot is that of the stop before, even if nothing changed', () => {
  const { sessions, timeline } = recorded([1, 2, 2].map(value => ({ u: doubles([value, 0]) })));
  const comparison = Comparison.of(sessions);
  comparison.against = 'previous';
  const baselines = [0, 1, 2].map(index => {
    timeline.seekIndex(index);
    const baseline = comparison.baselineOf(sessions.components[0])!;
    return typeof baseline === 'string' ? baseline : baseline.values.data![0];
  });
  expect(baselines).toEqual(['first', 1, 2]);
});

test.each([
  [64, { values: { data: Float64Array.of(0, 0) } }, 4],
  [16, 'dropped', 2]
])(
  'with %i bytes of history, a pin is kept at its cost or says that it went',
  (bytes, pinned, kept) => {
    const { sessions, add } = recorded([{ u: doubles([0, 0]) }]);
    sessions.historyBytes = bytes;
    const comparison = Comparison.of(sessions);
    comparison.pin();
    [1, 2, 3, 4, 5, 6, 7, 8].forEach(value => add({ u: doubles([value, 0]) }));
    const [u] = sessions.components;
    expect({ baseline: comparison.baselineOf(u) }).toMatchObject({ baseline: pinned });
    expect(u.snapshots).toHaveLength(kept);
    comparison.unpin();
    add({ u: doubles([9, 0]) });
    expect(u.snapshots).toHaveLength(bytes / 16 + 1);
  }
);

test.each([
  ['curve', [5, 2], 'column-series'],
  ['smooth', [2, 5], 'row-series'],
  ['scatter3d', [5, 3], 'column-series'],
  ['smooth3d', [3, 5], 'row-series'],
  ['surface', [5, 3], 'heatmap'],
  ['contour', [5, 2], 'heatmap'],
  ['heatmap', [5, 2], 'heatmap']
])('the difference of a %s of shape %j is drawn as %s', (type, shape, expected) => {
  const [old, now] = [1, 2].map(value => doubles(Array(shape[0] * shape[1]).fill(value), shape));
  expect(differencePart(part('p', type, now), finish(differenceOf(old, now))).type).toBe(expected);
});
