import { expect, test } from 'vitest';
import { finish } from '../../../../src/core/data/task';
import { absentValues, localSnapshot } from '../../../../src/core/data/values';
import { Comparison } from '../../../../src/core/session/compare/comparison';
import { firstNonFinite } from '../../../../src/core/session/history/non-finite';
import { partsAt } from '../../../../src/core/session/history/timeline-parts';
import {
  findElement,
  seriesOf,
  stackPart,
  trendPart
} from '../../../../src/core/session/history/trend';
import { measuresOf } from '../../../../src/core/transform/measures';
import { stackOf } from '../../../../src/core/transform/stack';
import { elementTrend, measureTrend } from '../../../../src/core/transform/trend';
import { doubles, readAt, sceneOf } from '../../render/scenes';
import { recorded, sparse } from './runs';

const complex = (...parts: number[]) =>
  localSnapshot('complex128', [parts.length / 2], Float64Array.from(parts));
const [HUGE, TINY] = [2 ** 1021, 2 ** -1070];

test.each([
  ['plain', doubles([3, -4]), [5, 7, 4, -4, 3, -0.5]],
  [
    'huge',
    doubles([3 * HUGE, 4 * HUGE]),
    [5 * HUGE, 7 * HUGE, 4 * HUGE, 3 * HUGE, 4 * HUGE, 3.5 * HUGE]
  ],
  [
    'tiny',
    doubles([3 * TINY, 4 * TINY]),
    [5 * TINY, 7 * TINY, 4 * TINY, 3 * TINY, 4 * TINY, 3.5 * TINY]
  ],
  ['complex', complex(3, 4, 0, -12), [13, 17, 12, 5, 12, 8.5]],
  ['sparse', sparse([2, 2], [3, undefined, undefined, 4]), [5, 7, 4, 0, 4, 1.75]],
  ['infinite', doubles([1, -Infinity]), [Infinity, Infinity, Infinity, -Infinity, 1, -Infinity]],
  ['NaN', doubles([1, NaN, 2]), [NaN, NaN, NaN, NaN, NaN, NaN]],
  ['empty', doubles([]), [0, 0, 0, NaN, NaN, NaN]]
])('the 2-, 1- and max norm, min, max and mean of %s data', (_, snapshot, expected) => {
  const { norm2, norm1, normMax, min, max, mean } = finish(measuresOf(snapshot));
  expect([norm2, norm1, normMax, min, max, mean]).toEqual(expected);
});

test('the mean survives cancellation, and the largest doubles', () => {
  expect(finish(measuresOf(doubles([1e20, 3, -1e20]))).mean).toBe(1);
  expect(finish(measuresOf(doubles([Number.MAX_VALUE, Number.MAX_VALUE]))).mean).toBe(
    Number.MAX_VALUE
  );
});

test('a trend lies at the numbers of the timeline, and names what it leaves out', () => {
  const { sessions, timeline } = recorded([
    { v: doubles([0, 0]) },
    { u: doubles([3, 4]) },
    { u: { ...doubles([1, 1]), values: absentValues('Lost.') } },
    { u: doubles([NaN, 0]) },
    { u: doubles([6, 8]) }
  ]);
  const series = { ...seriesOf(sessions.components[1], timeline), position: 2 };
  const snapshot = finish(measureTrend(series, 'norm2'));
  const scene = sceneOf([trendPart('norm', { snapshot, series })]);
  const [{ notes, layers }] = scene.panels;
  expect(readAt(scene, 5, 10)).toEqual(['norm = 10 at snapshot 5']);
  expect(notes).toEqual([
    'norm: leaves out 1 of the snapshots, whose values are not here',
    'norm: 1 snapshot has no finite value, marked along the bottom'
  ]);
  const { drawing, view } = layers[0];
  expect(drawing.instantAt!(view, view.x.pixel(3.9), 0)).toBe(timeline.instants[3].id);
  const marker = drawing.marks(view).find(mark => mark.kind === 'path' && mark.dash);
  expect(marker).toMatchObject({ points: [view.x.pixel(2), 0, view.x.pixel(2), view.y.length] });
});

test('one element keeps its place when the shape changes', () => {
  const { sessions, timeline } = recorded([
    { m: doubles([1, 2, 3, 4], [2, 2]) },
    { m: doubles([5, 6], [1, 2]) },
    { m: doubles([1, 2, 3, 7, 8, 9], [2, 3]) }
  ]);
  const samples = seriesOf(sessions.components[0], timeline);
  const data = finish(elementTrend(samples, findElement(samples, '1, 0'))).values
    .data as Float64Array;
  const [times, values] = [0, 1].map(column => data.filter((_, i) => i % 2 === column));
  expect([[...times], [...values]]).toEqual([
    [1, 3],
    [3, 7]
  ]);
  expect(() => findElement(samples, '2, 0')).toThrow('outside the size 2×3');
});

test('a scalar is plotted over time by default, with its exact values', () => {
  const counts = [2n ** 53n + 1n, 5n, 5n];
  const { sessions } = recorded(
    counts.map(n => ({ n: localSnapshot('int64', [], BigInt64Array.of(n)) }))
  );
  const { components } = sessions;
  const scene = sceneOf(Comparison.of(sessions).adorn(partsAt(components), components));
  expect(readAt(scene, 1, 9e15)).toEqual(['n = 9007199254740993 at snapshot 1']);
  expect(readAt(scene, 3, 5)).toEqual(['n = 5 at snapshot 3']);
});

test('the history of a vector has a row for each snapshot, and says where it pads', () => {
  const rows = [
    [1, 2],
    [3, 4, 5],
    [6, 7, 8]
  ];
  const { sessions, timeline } = recorded([
    { v: doubles([0, 0]) },
    ...rows.map(u => ({ u: doubles(u) }))
  ]);
  const series = seriesOf(sessions.components[1], timeline);
  const stack = finish(stackOf(series));
  expect([...stack.values.data!]).toEqual([1, 2, NaN, 3, 4, 5, 6, 7, 8]);
  const scene = sceneOf([stackPart(series, stack)]);
  expect(readAt(scene, 2, 3)).toEqual(['u[2] = 5 at snapshot 3']);
  expect(scene.panels[0].notes[0]).toContain('where a snapshot is shorter');
});

test('a history that is too large for one picture keeps each spike and NaN', () => {
  const rows = Array.from({ length: 4 }, (_, i) => Array.from({ length: 16 }, () => i + 1));
  [rows[0][3], rows[2][15]] = [-99, NaN];
  const { sessions, timeline } = recorded(rows.map(u => ({ u: doubles(u) })));
  const series = seriesOf(sessions.components[0], timeline);
  const stack = finish(stackOf(series, 16));
  expect([...stack.values.data!]).toEqual([2, -99, 2, 2, 2, 2, 2, 2, 4, 4, 4, 4, 4, 4, 4, NaN]);
  expect(readAt(sceneOf([stackPart(series, stack)]), 3, 1)).toEqual(['u[3] = -99 at snapshot 1']);
});

const search = (frames: Parameters<typeof recorded>[0]) =>
  firstNonFinite(recorded(frames).sessions.components, async task => finish(task));

test('the first non-finite value is the earliest of any component, though it heals later', async () => {
  const cube = (...cells: number[]) => doubles([0, 0, 0, 0, 0, 0, ...cells], [2, 2, 2]);
  const found = await search([
    { u: doubles([1, 2]), sum: doubles([1], []), c: cube(0, 0) },
    { u: doubles([1, 3]), sum: doubles([NaN], []), c: cube(-Infinity, NaN) },
    { u: doubles([NaN, 3]), sum: doubles([NaN], []), c: cube(0, 0) }
  ]);
  expect(found).toMatchObject({
    component: { name: 'c' },
    instant: { origin: { stop: 2 } },
    address: { slice: [1], row: 1, column: 0 },
    value: '-Infinity'
  });
});

test('a finite complex number whose magnitude overflows is no finding', async () => {
  expect(await search([{ z: complex(1.7e308, 1.7e308, 0, 0) }])).toBeUndefined();
});

test('a first NaN whose values are lost is not passed over for a later one', async () => {
  const lost = { ...doubles([NaN, 1]), values: absentValues('The kernel restarted.') };
  await expect(search([{ u: lost }, { u: doubles([2, NaN]) }])).rejects.toThrow(
    /first not finite.*restarted/
  );
});
