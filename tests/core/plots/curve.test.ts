import { expect, test } from 'vitest';
import { plotType, typesFor } from '../../../src/core/plots';
import { reducedValues } from '../../../src/core/plots/shared/reduction';
import { doubles, part, readAt, sceneOf } from '../render/scenes';

const pairs = (count, at) => {
  const values = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    values.set(at(i), 2 * i);
  }
  return doubles(values, [count, 2], { role: 'versus' });
};

function stored(snapshot) {
  const { reducer, defaults } = plotType('curve');
  const arrays = reducer.reduce(snapshot, defaults, 200_000);
  expect(reducer.holds(snapshot, defaults, arrays)).toBe(true);
  const reductions = new Map([['curve', { options: {}, arrays }]]);
  return { ...snapshot, values: reducedValues('Not stored.', reductions) };
}

function drawn(snapshot) {
  const scene = sceneOf([part('c', 'curve', snapshot)]);
  const { marks, layers } = scene.panels[0];
  const { x, y } = layers[0].view;
  const of = kind => marks.find(mark => mark.kind === kind) as any;
  const values = of('path')?.points.map((pixel, i) => +(i % 2 ? y : x).value(pixel).toFixed(6) + 0);
  return { scene, x, y, values, dots: of('dots')?.points, boxes: of('boxes').boxes };
}

test('pairs default to a curve, and f(x, y) to a surface', () => {
  const first = (shape, role) => typesFor({ cppType: '', dtype: 'float64', shape, role })[0].id;
  expect(first([9, 2], 'versus')).toBe('curve');
  expect(first([9, 2], 'function')).toBe('curve');
  expect(first([9, 2], undefined)).toBe('heatmap');
  expect(first([9, 9], 'function')).toBe('surface');
});

test('points are joined in their order, and NaN is a gap', () => {
  const points = [3, 1, 1, 2, 2, 4, 5, NaN, 4, 3, 5, 1, NaN, 1, 2, 2];
  const { values, dots, scene } = drawn(doubles(points, [8, 2], { role: 'versus' }));
  expect(values).toEqual([NaN, NaN, 3, 1, 1, 2, 2, 4, NaN, NaN, 4, 3, 5, 1]);
  expect(dots).toHaveLength(2);
  expect(readAt(scene, 2.1, 3.9)).toEqual(['c[2] = (2, 4)']);
});

test('a long curve keeps a spike of one sample, in few points', () => {
  const { values, scene } = drawn(pairs(1e5, i => [i / 10, i === 54_321 ? 7 : 0]));
  expect(values.length).toBeLessThan(10_000);
  expect(Math.abs(values[values.indexOf(7) - 1] - 5432.1)).toBeLessThan(20);
  expect(readAt(scene, 5400, 6.9)).toEqual(['c[54321] = (5432.1, 7)']);
});

test('a stored overview keeps the spike too', () => {
  const noisy = pairs(5e4, i => [Math.sqrt(i), i === 40_000 ? 7 : Math.sin(i)]);
  expect(readAt(drawn(stored(noisy)).scene, 200, 6.9)).toEqual(['c[40000] ≈ (200, 7), overview']);
});

test.each([
  ['in full', snapshot => snapshot],
  ['stored', stored]
])('a circle that is run through many times stays whole and hollow, %s', (_, keep) => {
  const { boxes, x, y } = drawn(keep(pairs(3e4, i => [Math.cos(i / 20), Math.sin(i / 20)])));
  const octants = new Set();
  for (let i = 0; i < boxes.length; i += 4) {
    const [across, up] = [x.value(boxes[i]), y.value(boxes[i + 1] + boxes[i + 3] / 2)];
    expect(Math.hypot(across, up)).toBeCloseTo(1, 1);
    octants.add(Math.floor((4 * Math.atan2(up, across)) / Math.PI) & 7);
  }
  expect(octants.size).toBe(8);
});

test("a heatmap lies at its matrix's extent, with y upwards", () => {
  const matrix = doubles([1, 2, 3, 4, 5, 6], [2, 3], { extent: { x: [10, 20], y: [-1, 1] } });
  const scene = sceneOf([part('m', 'heatmap', matrix)]);
  const { x, y } = scene.panels[0].layers[0].view;
  expect([x.range, y.range]).toEqual([
    [7.5, 22.5],
    [-2, 2]
  ]);
  expect(y.pixel(1)).toBeLessThan(y.pixel(-1));
  expect(readAt(scene, 20, -1)).toEqual(['m[0, 2] = 3']);
});

test('a tangle fills its square, and keeps the stroke that leaves it', () => {
  const at = i => (i === 29_000 ? [9, 0.5] : [(i * i * 0.6180339) % 1, (i * i * 0.4142135) % 1]);
  const { boxes, x } = drawn(pairs(3e4, at));
  const columns = new Set(boxes.filter((_, i) => i % 4 === 0));
  expect(columns.size).toBeCloseTo(x.pixel(9) - x.pixel(0), -1);
});
