import { expect, test } from 'vitest';
import { allocate, DTYPES } from '../../../src/core/data/dtype';
import { localSnapshot } from '../../../src/core/data/values';
import { plotType, typesFor } from '../../../src/core/plots';
import { doubles, part, readAt, sceneOf } from '../render/scenes';

const ids = shape => typesFor({ cppType: 'T', dtype: 'float64', shape }).map(type => type.id);
const counting = shape => doubles([...Array(shape.reduce((a, b) => a * b)).keys()], shape);

test('a value is offered the types of its shape, the default first', () => {
  expect(ids([5])).toEqual(['series', 'histogram', 'grid']);
  expect(ids([5, 4])).toEqual([
    'heatmap',
    'row-series',
    'column-series',
    'histogram',
    'grid',
    'spy',
    'surface',
    'contour'
  ]);
});

test('an unknown type is refused with the known ones', () => {
  expect(() => plotType('pie')).toThrow(/no plot type pie.*series, heatmap/);
});

test('the read-out is exact', () => {
  const big = localSnapshot('int64', [2], BigInt64Array.of(0n, 9007199254740993n));
  expect(readAt(sceneOf([part('n', 'series', big)]), 1, 9e15)).toEqual(['n[1] = 9007199254740993']);
  const floats = localSnapshot('float32', [2], Float32Array.of(0.1, 1));
  expect(readAt(sceneOf([part('a + b', 'series', floats)]), 0, 0.1)).toEqual(['(a + b)[0] = 0.1']);
});

test('pointing near a spike reads the spike, and the other plots at its index', () => {
  const values = new Float64Array(1e5);
  const flat = doubles(values);
  values[54_321] = 2;
  const scene = sceneOf([part('u', 'series', doubles(values)), part('v', 'series', flat)]);
  expect(readAt(scene, 54_100, 1.9)).toEqual(['u[54321] = 2', 'v[54321] = 0']);
});

test('each matrix type reads the chosen slice, and names it', () => {
  const cube = counting([2, 3, 4]);
  const scene = type => sceneOf([part('c', type, cube, { options: { slice: [1] } })]);
  expect(readAt(scene('heatmap'), 3, 1)).toEqual(['c[1, 1, 3] = 19']);
  expect(readAt(scene('row-series'), 3, 19)).toEqual(['c[1, 1, 3] = 19']);
  expect(readAt(scene('column-series'), 1, 19)).toEqual(['c[1, 1, 3] = 19']);
  expect(scene('heatmap').panels[0].notes).toEqual(['c: showing the slice [1, :, :] of 2×3×4']);
});

test('a heatmap has row 0 on top', () => {
  const [image]: any = sceneOf([part('m', 'heatmap', counting([2, 2]))]).panels[0].marks;
  // The ends of viridis, #440154 and #fde725.
  expect([...image.pixels.rgba.slice(0, 3)]).toEqual([0x44, 0x01, 0x54]);
  expect([...image.pixels.rgba.slice(-4, -1)]).toEqual([0xfd, 0xe7, 0x25]);
});

test('row series of many rows say what they leave out', () => {
  const { notes } = sceneOf([part('m', 'row-series', counting([2000, 3]))]).panels[0];
  expect(notes[0]).toContain('showing 32 of 2,000 rows');
});

test('before the data arrives, a series shows its overview and a histogram waits', () => {
  const [min, max] = [Float64Array.of(0, -4), Float64Array.of(9, 1)];
  const overview = { block: [500], shape: [2], min, max, flags: new Uint8Array(2) };
  const early = { ...doubles([0]), shape: [1000], values: { overview } };
  const [line, bars] = sceneOf([part('u', 'series', early), part('h', 'histogram', early)]).panels;
  expect(line.layers[0].drawing.y).toMatchObject({ min: -4, max: 9 });
  expect(line.notes[0]).toContain('overview only');
  expect(bars.notes).toEqual(['h: waiting for the data']);
});

test('every type draws or explains every dtype and awkward value', () => {
  const shapes = [[], [0], [4], [0, 3], [2, 2]];
  const snapshots = shapes.flatMap(shape => {
    const count = shape.reduce((a, b) => a * b, 1);
    const awkward = [[NaN], [Infinity], [7], [1.7e308, -1.7e308], [5e-324, 0]].map(values =>
      doubles(
        Array.from({ length: count }, (_, i) => values[i % values.length]),
        shape
      )
    );
    return [
      ...awkward,
      ...DTYPES.map(dtype => localSnapshot(dtype, shape, allocate(dtype, count)))
    ];
  });
  for (const snapshot of snapshots) {
    for (const { id } of typesFor(snapshot).filter(type => type.chart)) {
      const { marks, notes } = sceneOf([part('v', id, snapshot)], { width: 250, height: 200 })
        .panels[0];
      const drawn = marks.some((mark: any) =>
        (mark.points ?? mark.boxes ?? mark.pixels.rgba).some(Number.isFinite)
      );
      expect(drawn || notes.length > 0, `${id} of ${snapshot.dtype}[${snapshot.shape}]`).toBe(true);
    }
  }
});
