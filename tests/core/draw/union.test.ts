import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unionOfBoxes } from '../../../src/core/draw/box-union';

const pixelsOf = boxes =>
  boxes.flatMap(([left, top, width, height]) =>
    Array.from({ length: width * height }, (_, i) => [
      left + (i % width),
      top + Math.floor(i / width)
    ])
      .filter(([x, y]) => x >= 0 && x < 12 && y >= 0 && y < 9)
      .map(String)
  );

test('a union covers each pixel of the boxes exactly once', () => {
  const [place, size] = [fc.integer({ min: -4, max: 14 }), fc.integer({ min: 1, max: 10 })];
  const property = fc.property(fc.array(fc.tuple(place, place, size, size)), boxes => {
    const runs = unionOfBoxes(boxes.flat(), 12, 9, 1);
    const split = Array.from({ length: runs.length / 4 }, (_, i) => runs.slice(4 * i, 4 * i + 4));
    expect(pixelsOf(split).sort()).toEqual([...new Set(pixelsOf(boxes))].sort());
  });
  fc.assert(property, { seed: 1 });
});
