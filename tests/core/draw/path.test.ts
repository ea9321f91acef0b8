import { expect, test } from 'vitest';
import { Numbers } from '../../../src/core/data/numbers';
import { finish } from '../../../src/core/data/task';
import { tracePath } from '../../../src/core/draw/lines/path';
import { Pyramid } from '../../../src/core/draw/lines/pyramid';
import { Scale } from '../../../src/core/draw/scale';

const COUNT = 40_000;

/** The strokes in 4 columns of 100 pixels, with y as it is given. */
function strokesOf(valueOf: (index: number) => number): number[][] {
  const [x, y] = [(index: number) => index, valueOf].map(at => {
    const values = Float64Array.from({ length: COUNT }, (_, i) => at(i));
    return finish(Pyramid.build(Numbers.of('float64', values)));
  });
  const plane = {
    x: new Scale([0, COUNT], 'linear', 4),
    y: new Scale([0, 100], 'linear', 100),
    ratio: 1
  };
  const { points } = tracePath({ x, y }, plane, 'none', Infinity);
  const heights = points.filter((_, i) => i % 2).map(Math.round);
  return heights
    .slice(1)
    .map((end, i) => [Math.min(heights[i], end), Math.max(heights[i], end)])
    .filter(([low]) => !Number.isNaN(low));
}

test('a dense curve with many gaps takes few strokes, and keeps its spike', () => {
  const strokes = strokesOf(i => (i === 23_456 ? 90 : i % 50 ? 10 + (i % 7) : NaN));
  expect(strokes.length).toBeLessThan(COUNT / 20);
  expect([Math.min(...strokes.flat()), Math.max(...strokes.flat())]).toEqual([10, 90]);
});

test('no stroke joins two levels that gaps keep apart, even within a pixel', () => {
  const strokes = strokesOf(i => (i % 50 ? (i % 100 < 50 ? 10 : 80) + (i % 7) : NaN));
  expect(strokes.filter(([low, high]) => low < 50 && high > 50)).toEqual([]);
  expect([Math.min(...strokes.flat()), Math.max(...strokes.flat())]).toEqual([10, 86]);
});
