import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Numbers, summarize } from '../../../src/core/data/numbers';
import { finish } from '../../../src/core/data/task';
import { traceLine } from '../../../src/core/draw/lines/line';
import { Pyramid } from '../../../src/core/draw/lines/pyramid';
import { rasterize } from '../../../src/core/draw/raster/heatmap';
import { buildMipmap, compactMipmap } from '../../../src/core/draw/raster/mipmap';
import { Scale } from '../../../src/core/draw/scale';
import { binEdges, countBins } from '../../../src/core/transform/bins';

const numbers = values => Numbers.of('float64', Float64Array.from(values));
const linear = (range, length) => new Scale(range, 'linear', length);
const trace = (values, x, y, markers = false) =>
  traceLine(
    { pyramid: finish(Pyramid.build(numbers(values))), step: 1 },
    linear(x, 100),
    linear(y, 100),
    markers
  );

test('a pyramid gives the extremes that a plain search does', () => {
  const arrays = fc.array(fc.double(), { maxLength: 1500, size: 'max' });
  const check = (values, a, b) => {
    const [from, to] = [a, b].map(at => at % (values.length + 1)).sort((p, q) => p - q);
    const finite = values.slice(from, to).filter(Number.isFinite);
    const { min, max, flags } = finish(Pyramid.build(numbers(values))).extremes(from, to);
    expect([min + 0, max + 0]).toEqual([Math.min(...finite) + 0, Math.max(...finite) + 0]);
    expect(flags !== 0).toBe(finite.length < to - from);
  };
  fc.assert(fc.property(arrays, fc.nat(), fc.nat(), check), { seed: 2 });
});

test('a pyramid of bytes is exact too, and takes under half of their size', () => {
  const bytes = Int8Array.from({ length: 100_000 }, (_, i) => 100 * Math.sin(i * i) ** 99);
  const pyramid = finish(Pyramid.build(Numbers.of('int8', bytes)));
  const check = (from, length) => {
    const run = bytes.subarray(from, from + length);
    const expected = { min: Math.min(...run), max: Math.max(...run), flags: 0 };
    expect(pyramid.extremes(from, from + length)).toEqual(expected);
  };
  fc.assert(fc.property(fc.nat(99_000), fc.nat(1000), check), { seed: 2 });
  const arrays = pyramid['levels'].flatMap(Object.values);
  expect(arrays.reduce((sum, array) => sum + array.byteLength, 0)).toBeLessThan(50_000);
});

test('a reduced line keeps a spike of one sample, in its pixel column', () => {
  const values = new Float64Array(1e6);
  values[654_321] = 1;
  const { points } = trace(values, [0, 1e6], [0, 1]);
  expect(points.length).toBeLessThan(1000);
  expect(points[points.indexOf(100) - 1]).toBe(65.5);
});

test('NaN leaves a gap, and a point between gaps gets a dot', () => {
  const { points, dots, holes } = trace([0, 1, NaN, 2, NaN], [0, 4], [0, 4]);
  expect(points).toEqual([NaN, NaN, 0, 0, 25, 25]);
  expect(dots).toEqual([75, 50]);
  expect(holes).toEqual([50, 100]);
});

test('a line crosses a view that lies between two samples at the right slope', () => {
  const { points } = trace([0, 1], [0.5, 0.5001], [0.5, 0.5001]);
  expect(points.slice(2).map(Math.round)).toEqual([-8, -8, 108, 108]);
});

const shading = {
  range: [-1, 1] as const,
  table: Uint32Array.of(1, 2, 3),
  nan: 7,
  infinity: 8,
  minusInfinity: 9
};
function raster(values, rows, columns, width, height) {
  const levels = finish(buildMipmap(Numbers.of('float64', values), rows, columns));
  const view = {
    x: linear([-0.5, columns - 0.5], width),
    y: linear([-0.5, rows - 0.5], height),
    ratio: 1
  };
  return new Uint32Array(rasterize(levels, [rows, columns], view, shading, 0).rgba.buffer);
}

test('cells are crisp, and NaN and each infinity have their own colour', () => {
  const values = Float64Array.of(-1, 0, 1, NaN, Infinity, -Infinity);
  expect(raster(values, 2, 3, 6, 2).join('')).toBe('112233778899');
});

test('one odd cell of a large matrix shows in its place, whatever the shape', () => {
  const shapes = fc.constantFrom([701, 903], [200_001, 3], [2, 300_001]);
  const odd = fc.constantFrom([1, 3], [-1, 1], [NaN, 7]);
  const place = fc.oneof(
    fc.constantFrom(0, 1),
    fc.nat(1000).map(n => n / 1000)
  );
  const check = ([rows, columns], [value, color], down, across) => {
    const values = new Float64Array(rows * columns);
    const [row, column] = [Math.round(down * (rows - 1)), Math.round(across * (columns - 1))];
    values[row * columns + column] = value;
    const at = raster(values, rows, columns, 90, 60).indexOf(color);
    expect(at).toBeGreaterThanOrEqual(0);
    expect(Math.abs((at % 90) - (column / columns) * 90)).toBeLessThan(2);
    expect(Math.abs(Math.floor(at / 90) - (row / rows) * 60)).toBeLessThan(2);
  };
  fc.assert(fc.property(shapes, odd, place, place, check), { seed: 3, numRuns: 40 });
});

test('what earlier frames have coloured never shows in a later one', () => {
  const values = Float64Array.from({ length: 300 * 300 }, (_, i) => Math.sin(i * i));
  const full = finish(buildMipmap(Numbers.of('float64', values), 300, 300));
  const levels = finish(compactMipmap(full, 0));
  const frame = fc.tuple(
    fc.integer({ min: -20, max: 40 }),
    fc.integer({ min: -20, max: 40 }),
    fc.constantFrom(30, 35, 90, 300),
    fc.constantFrom(1, 1, 1, 9),
    fc.constantFrom('linear' as const, 'linear' as const, 'log' as const)
  );
  const check = ([left, top, side, most, kind]) => {
    const [x, y] = [left, top].map(from => linear([from, from + side], 40));
    const colors = { ...shading, kind, range: [kind === 'log' ? 0.1 : -1, most] as const };
    const draw = from => rasterize(from, [300, 300], { x, y, ratio: 1 }, colors, 0).rgba.join();
    // A new list of levels has nothing kept.
    expect(draw(levels)).toBe(draw([...levels]));
  };
  fc.assert(fc.property(frame, check), { seed: 5, numRuns: 200 });
});

test('a condensed level keeps the value of each block that is farthest out', () => {
  const values = new Float64Array(300 * 300);
  values.set([1, -3, 5, -4, 9, NaN, -Infinity, 2]);
  const levels = finish(compactMipmap(finish(buildMipmap(numbers(values), 300, 300)), 0));
  const view = { x: linear([-0.5, 7.5], 4), y: linear([-0.5, 1.5], 1), ratio: 1 };
  const { rgba } = rasterize(levels, [300, 300], view, shading, 0);
  expect(levels[1].around).toBe(0);
  expect([...new Uint32Array(rgba.buffer)]).toEqual([1, 3, 7, 9]);
});

function bin(values, bins, whole = false) {
  const edges = binEdges(finish(summarize(numbers(values))), bins, whole);
  return { edges, counts: [...finish(countBins(numbers(values), edges))] };
}

test('a bin holds its left edge, and the last one both', () => {
  expect(bin([0, 1, 1, 2, 3, 4, NaN], 4)).toEqual({ edges: [0, 1, 2, 3, 4], counts: [1, 2, 1, 2] });
});

test('a few whole numbers get a bin each', () => {
  expect(bin([1, 3, 3], 'auto', true)).toEqual({ edges: [0.5, 1.5, 2.5, 3.5], counts: [1, 0, 2] });
});

test('every finite value is counted once', () => {
  const check = (values, bins) => {
    const finite = values.filter(Number.isFinite).length;
    fc.pre(finite > 0);
    expect(bin(values, bins).counts.reduce((a, b) => a + b)).toBe(finite);
  };
  fc.assert(fc.property(fc.array(fc.double()), fc.constantFrom('auto', 7), check), {
    seed: 4,
    numRuns: 1000
  });
});
