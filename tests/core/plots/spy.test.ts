import { expect, test } from 'vitest';
import { typesFor } from '../../../src/core/plots';
import { doubles, part, readAt, sceneOf } from '../render/scenes';

const N = 1e6;
const ENTRIES = [
  [0, 0, 1],
  [0, N - 1, NaN],
  [250_000, 750_000, -2.5],
  [N - 1, N - 1, 0]
];
const [rows, columns] = [0, 1].map(axis => Int32Array.from(ENTRIES, entry => entry[axis]));
const values = ENTRIES.map(entry => entry[2]);
const huge = doubles(values, [N, N], { sparse: { rows, columns } });
const [BLUE, RED, GREY, CLEAR] = ['30,136,229,255', '255,23,68,255', '158,158,158,255', '0,0,0,0'];

function colorAt(scene, row, column) {
  const { marks, layers } = scene.panels[0];
  const { width, height, rgba } = marks[0].pixels;
  const x = Math.min(width - 1, Math.floor(layers[0].view.x.pixel(column)));
  const y = Math.min(height - 1, Math.floor(layers[0].view.y.pixel(row)));
  return rgba.slice(4 * (y * width + x), 4 * (y * width + x + 1)).join();
}

test('every entry of a million squared shows, and can be pointed at', () => {
  expect(typesFor(huge).map(type => type.id)).toEqual(['spy']);
  const scene = sceneOf([part('s', 'spy', huge)]);
  const colors = ENTRIES.map(([row, column]) => colorAt(scene, row, column));
  expect(colors).toEqual([BLUE, RED, BLUE, GREY]);
  expect(colorAt(scene, 750_000, 250_000)).toBe(CLEAR);
  expect(readAt(scene, 752_000, 251_000)).toEqual(['s[250000, 750000] = -2.5']);
  expect(readAt(scene, 500_000, 500_000)).toEqual(['s[500000, 500000] = 0']);
});

test('zoomed in, an entry fills its own cell', () => {
  const { xAxis, yAxis } = sceneOf([part('s', 'spy', huge)]).panels[0].layers[0].plot;
  const zoom = new Map([
    [xAxis, [749_995, 750_005]],
    [yAxis, [249_995, 250_005]]
  ]);
  const scene = sceneOf([part('s', 'spy', huge)], { zoom });
  expect(colorAt(scene, 250_000.4, 749_999.6)).toBe(BLUE);
  expect(colorAt(scene, 250_000.6, 750_000)).toBe(CLEAR);
});

test('a dense matrix shows what is not zero', () => {
  const scene = sceneOf([part('m', 'spy', doubles([0, -1e-300, Infinity, 0], [2, 2]))]);
  const colors = [0, 1, 2, 3].map(at => colorAt(scene, at >> 1, at % 2));
  expect(colors).toEqual([CLEAR, BLUE, RED, CLEAR]);
  expect(readAt(scene, 1, 0)).toEqual(['m[0, 1] = -1e-300']);
  expect(scene.panels[0].notes[0]).toBe('m: 2 nonzero entries');
});
