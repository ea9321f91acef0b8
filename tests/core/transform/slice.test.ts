import { describe, expect, test } from 'vitest';
import { cellAt } from '../../../src/core/data/selection';
import { finish } from '../../../src/core/data/task';
import { localSnapshot } from '../../../src/core/data/values';
import { lightTheme } from '../../../src/core/draw/theme';
import { markSelection, pick } from '../../../src/core/edit/gestures/select';
import { readScene } from '../../../src/core/render/describe';
import { SliceTable } from '../../../src/core/transform/slice';
import { doubles, part, sceneOf } from '../render/scenes';

const block = (rows, columns) => ({ rows, columns });
const count = n => Array.from({ length: n }, (_, i) => i);
const sparse = doubles([5, NaN, 7], [1e6, 1e6], {
  sparse: { rows: Int32Array.of(0, 1, 999999), columns: Int32Array.of(1, 0, 3) }
});

describe('a sheet', () => {
  test('copies exact values as TSV', () => {
    const cube = new SliceTable(doubles([0, 0, 0, 0, 0.1 + 0.2, -0, NaN, 5e-324], [2, 2, 2]), [1]);
    expect(cube.copy(block([0, 1], [0, 1]))).toBe('0.30000000000000004\t-0\nNaN\t5e-324\n');
    const wide = localSnapshot('uint64', [2], BigUint64Array.of(2n ** 64n - 1n, 3n));
    expect(new SliceTable(wide).copy(block([0, 1], [0, 0]))).toBe('18446744073709551615\n3\n');
    expect(new SliceTable(sparse).copy(block([0, 1], [0, 1]))).toBe('0\t5\nNaN\t0\n');
    expect(() => new SliceTable(sparse).copy(block([0, 1000], [0, 999]))).toThrow(
      /1,001,000 values are too many.*--save/
    );
  });

  test.each([
    ['both', '0.3-0.4i'],
    ['real', '0.3'],
    ['imaginary', '-0.4'],
    ['magnitude', '0.5'],
    // numpy.angle(numpy.complex64(0.3 - 0.4j))
    ['phase', '-0.9272952']
  ])('shows the complex part %s', (which, text) => {
    const z = localSnapshot('complex64', [2], Float32Array.of(0, 0, 0.3, -0.4));
    expect(new SliceTable(z, [], which).text(1, 0)).toBe(text);
  });

  test('finds an index, and refuses one that is not there', () => {
    const cube = new SliceTable(doubles(count(24), [2, 3, 4]), [1]);
    expect(cube.find('2, -1')).toEqual({ slice: [1], row: 2, column: 3 });
    expect(cube.find('[0][1][2]')).toEqual({ slice: [0], row: 1, column: 2 });
    expect(new SliceTable(doubles(count(5))).find(' 4 ')).toEqual({ slice: [], row: 4, column: 0 });
    expect(() => cube.find('3, 0')).toThrow('[3, 0] is outside the size 3×4');
    for (const text of ['', '1', '1.5, 2', 'a, b']) {
      expect(() => cube.find(text)).toThrow('as in [0, 0, 0]');
    }
  });

  test('goes to the next non-finite value, through slices and round', () => {
    const values = count(200000).fill(NaN, 3, 4).fill(-Infinity, 199999);
    const cube = doubles(values, [2, 100, 1000]);
    const next = (snapshot, slice, after?) =>
      finish(new SliceTable(snapshot, slice).nextNonFinite(after));
    const [first, last] = [
      { slice: [0], row: 0, column: 3 },
      { slice: [1], row: 99, column: 999 }
    ];
    expect([next(cube, [0]), next(cube, [0], first), next(cube, [1], last)]).toEqual([
      first,
      last,
      first
    ]);
    const z = localSnapshot('complex128', [2], Float64Array.of(1.7e308, 1.7e308, 0, NaN));
    expect(next(z, [])).toMatchObject({ row: 1 });
    expect(next(sparse, [], { row: 5, column: 5 })).toMatchObject({ row: 1, column: 0 });
    expect(next(doubles([1, 2]), [])).toBeUndefined();
  });
});

describe('a selection', () => {
  const matrix = doubles([0, 10, 20, 5, 15, 25], [2, 3]);
  const pixel = ({ panels: [{ layers }] }, x, y) => [
    layers[0].view.x.pixel(x),
    layers[0].view.y.pixel(y)
  ];
  const click = (scene, x, y) => {
    const [[left, top], { box }] = [pixel(scene, x, y), scene.panels[0]];
    return pick(scene, box.x + left, box.y + top);
  };
  const added = (scene, selection) =>
    markSelection(scene, selection, lightTheme).panels[0].marks.filter(
      mark => !scene.panels[0].marks.includes(mark) && mark.points?.length
    );

  test.each([
    ['series', doubles([3, 9, 4]), [1, 9], cellAt(1)],
    ['row-series', matrix, [2, 25], cellAt(1, 2)],
    ['column-series', matrix, [1, 25], cellAt(1, 2)]
  ])('of a point of a %s names its cell, and marks that point', (type, snapshot, at, cell) => {
    const scene = sceneOf([part('m', type, snapshot)]);
    expect(click(scene, ...at)).toEqual({ name: 'm', block: cell });
    expect(added(scene, { name: 'm', block: cell }).at(-1).points).toEqual(pixel(scene, ...at));
  });

  test('between points is of the line, and on blank space is none', () => {
    const scene = sceneOf([
      part('u', 'series', doubles([0, 10])),
      part('v', 'series', doubles([9, 9]))
    ]);
    expect(click(scene, 0.5, 5)).toEqual({ name: 'u' });
    expect(click(scene, 0.5, 2)).toBeUndefined();
    expect(added(scene, { name: 'u' })[0].points).toEqual(scene.panels[0].marks[0].points);
    expect(added(scene, { name: 'u', block: cellAt(2) })).toEqual([]);
  });

  test('outlines the bin of a histogram that holds the value', () => {
    const scene = sceneOf([part('u', 'histogram', doubles([4, 0, 1, 0.5]))], {
      display: { bins: 2 }
    });
    const { points } = added(scene, { name: 'u', block: cellAt(0) })[0];
    const corners = [...pixel(scene, 2, 1), ...pixel(scene, 4, 0)];
    expect([0, 1, 4, 5].map(i => points[i])).toEqual(corners.map(at => expect.closeTo(at)));
  });

  test('finds an entry of a huge sparse matrix', () => {
    const scene = sceneOf([part('A', 'spy', sparse)]);
    const selection = click(scene, 1000, 999000);
    expect(selection).toEqual({ name: 'A', block: cellAt(999999, 3) });
    expect(added(scene, selection)[0].points).toEqual(
      pixel(scene, 3, 999999).map(at => expect.closeTo(at))
    );
  });

  test.each([
    [
      'scatter3d',
      doubles([0, 0, 0, 4, 1, 9, 2, 5, 3, 1, 1, 1], [4, 3]),
      block([1, 1], [0, 2]),
      'm[1] = (4, 1, 9)'
    ],
    ['surface', doubles([0, 0, 0, 0, 0, 0, 7, 0, 0, 0, 0, 0], [3, 4]), cellAt(1, 2), 'm[1, 2] = 7']
  ])('marks the point of a %s that reads as its element', (type, snapshot, cells, text) => {
    const scene = sceneOf([part('m', type, snapshot)]);
    const [x, y] = added(scene, { name: 'm', block: cells })[0].points;
    const at = [scene.panels[0].box.x + x, scene.panels[0].box.y + y + 2];
    expect(readScene(scene, ...at).lines).toEqual([text]);
    expect(pick(scene, ...at)).toEqual({ name: 'm', block: cells });
  });

  test('outlines cells of a heatmap at the coordinates of its extent', () => {
    const placed = { ...matrix, extent: { x: [10, 30], y: [100, 200] } };
    const scene = sceneOf([part('m', 'heatmap', placed)]);
    expect(click(scene, 29, 190)).toEqual({ name: 'm', block: cellAt(1, 2) });
    const { points } = added(scene, { name: 'm', block: block([1, 1], [1, 7]) })[0];
    const corners = [...pixel(scene, 15, 250), ...pixel(scene, 35, 150)];
    expect([0, 1, 4, 5].map(i => points[i])).toEqual(corners.map(at => expect.closeTo(at)));
  });
});
