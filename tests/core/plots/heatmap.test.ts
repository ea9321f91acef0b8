import { describe, expect, it } from 'vitest';
import { localSnapshot } from '../../../src/core/data/values';
import { colorMap, colorMaps, contrastColor, shadingOf } from '../../../src/core/draw/colors';
import { outputOf, restore } from '../../../src/core/formats/stored';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { doubles, part, readAt, sceneOf } from '../render/scenes';

const heat = (snapshot, options = {}, display = {}, zoom?) =>
  sceneOf([part('m', 'heatmap', snapshot, { options })], { display, zoom });
const viewOf = scene => scene.panels[0].layers[0].view;
const notesOf = scene => scene.panels[0].notes;
const textsOf = scene => scene.panels[0].marks.filter(mark => mark.kind === 'text');
const stored = parts => restore(Object.values(outputOf(parts, defaultDisplay).bundle)[0]).parts;

function rgbaAt(scene, x, y) {
  const { width, rgba } = scene.panels[0].marks[0].pixels;
  const at = Math.floor(viewOf(scene).y.pixel(y)) * width + Math.floor(viewOf(scene).x.pixel(x));
  return [...rgba.subarray(4 * at, 4 * at + 4)];
}

/** Matplotlib's viridis at 0, 0.5 and 1. */
const [LOW, MIDDLE, HIGH] = [
  [68, 1, 84, 255],
  [33, 145, 140, 255],
  [253, 231, 37, 255]
];
const six = doubles([1, 2, 3, 4, 5, 6], [2, 3]);

describe('colour scales', () => {
  it('are logarithmic, and say what that leaves out', () => {
    const scene = heat(doubles([1, 101, 1e4, 0, -5, NaN], [2, 3]), {}, { colorScale: 'log' });
    expect([0, 1, 2].map(x => rgbaAt(scene, x, 0))).toEqual([LOW, MIDDLE, HIGH]);
    expect([0, 1, 2].map(x => rgbaAt(scene, x, 1)[3])).toEqual([0, 0, 255]);
    expect(notesOf(scene)).toEqual(['m: values ≤ 0 are left out of the logarithmic colour scale']);
    const { scale, ticks } = scene.panels[1].axes[0];
    expect(scale.pixel(100)).toBeCloseTo(scale.length / 2);
    expect(ticks.map(tick => tick.label)).toEqual(expect.arrayContaining(['1', '100', '10000']));
  });

  it('keep a dip and a spike of one cell when logarithmic', () => {
    const values = new Float64Array(2000 * 400).fill(1e-3);
    [values[2000 * 100 + 500], values[2000 * 300 + 1500]] = [1e-9, 1e3];
    const { rgba } = heat(doubles(values, [400, 2000]), {}, { colorScale: 'log' }).panels[0]
      .marks[0].pixels;
    expect(new Set(new Uint32Array(rgba.buffer)).size).toBe(3);
  });

  it('are symmetric about zero', () => {
    const values = doubles([-1, 0, 8, 2], [2, 2]);
    const scene = heat(values, {}, { colorScale: 'symmetric' });
    expect(viewOf(scene).color.range).toEqual([-8, 8]);
    expect(rgbaAt(scene, 1, 0)).toEqual(MIDDLE);
    const limited = heat(values, {}, { colorScale: 'symmetric', colorRange: [null, 3] });
    expect(viewOf(limited).color.range).toEqual([-3, 3]);
  });

  it.each(colorMaps)(
    'of %s have distinct colours for NaN and infinities, and readable text',
    name => {
      const { table, nan, infinity, minusInfinity } = shadingOf(colorMap(name), [0, 1]);
      const colors = [nan, infinity, minusInfinity, ...table].map(one => [
        ...new Uint8Array(Uint32Array.of(one).buffer)
      ]);
      const apart = (a, b) => Math.hypot(...a.map((channel, i) => channel - b[i]));
      for (const i of [0, 1, 2]) {
        expect(Math.min(...colors.slice(i + 1).map(one => apart(one, colors[i])))).toBeGreaterThan(
          50
        );
      }
      for (const color of colors) {
        // WCAG 2's contrast ratio.
        const [r, g, b] = color.map(c =>
          c <= 10 ? c / 3294.6 : ((c / 255 + 0.055) / 1.055) ** 2.4
        );
        const light = 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
        expect(contrastColor(color) === '#000000' ? light / 0.05 : 1.05 / light).toBeGreaterThan(
          4.4
        );
      }
    }
  );
});

describe('a heatmap', () => {
  it('writes numbers in the cells once they have room', () => {
    const big = doubles(
      Array.from({ length: 10_000 }, (_, i) => i + 0.25),
      [100, 100]
    );
    expect(textsOf(heat(big))).toEqual([]);
    const zoom = new Map([
      ['cells:m/x', [2.5, 4.5]],
      ['cells:m/y', [0.5, 1.5]]
    ]);
    expect(textsOf(heat(big, {}, {}, zoom))).toMatchObject([
      { texts: ['103.25', '104.25'], color: '#ffffff' }
    ]);
    expect(textsOf(heat(big, { numbers: false }, {}, zoom))).toEqual([]);
  });

  it.each([
    [{}, true],
    [{ origin: 'bottom' }, false],
    [{ yExtent: [5, 6] }, false],
    [{ yExtent: [5, 6], origin: 'top' }, true]
  ])('with %j has row 0 on top: %s', (options, onTop) => {
    const { width, rgba } = heat(six, options).panels[0].marks[0].pixels;
    expect(`${rgba.subarray(4 * width + 4, 4 * width + 8)}` === `${LOW}`).toBe(onTop);
  });

  it('centres the first and last cells on the ends of its extent', () => {
    const scene = heat(six, { xExtent: [10, 20], yExtent: [-1, 1] });
    expect([viewOf(scene).x.range, viewOf(scene).y.range]).toEqual([
      [7.5, 22.5],
      [-2, 2]
    ]);
    expect(readAt(scene, 10, -1)).toEqual(['m[0, 0] = 1']);
    expect(readAt(scene, 20, 1)).toEqual(['m[1, 2] = 6']);
  });
});

describe('opacity', () => {
  const options = { opacity: 'w' };
  const withW = (own, w) => ({ ...own, inputs: new Map([['w', w]]) });
  const alphas = scene => [0, 1, 2].map(x => rgbaAt(scene, x, 0)[3]);

  it('comes from a second matrix, and is stored with the figure', () => {
    const both = withW(six, doubles([0.2, NaN, 0.8, 0, 0, 0], [2, 3]));
    expect(alphas(heat(both, options))).toEqual([51, 0, 204]);
    expect(alphas(sceneOf(stored([part('m', 'heatmap', both, { options })])))).toEqual([
      51, 0, 204
    ]);
  });

  it('is scaled by the greatest magnitude if it is no fraction', () => {
    const scene = heat(withW(six, doubles([-10, 2, 0, 0, 0, 0], [2, 3])), options);
    expect(alphas(scene)).toEqual([255, 51, 0]);
    expect(notesOf(scene)).toEqual(['m: opacity is |w| / 10']);
  });

  it('is refused for another shape', () => {
    const scene = heat(withW(six, doubles([0, 0, 0, 0, 0, 0], [3, 2])), options);
    expect(alphas(scene)).toEqual([255, 255, 255]);
    expect(notesOf(scene)).toEqual([
      'm: w cannot give the opacity. Its shape is 3×2, but the heatmap needs 2×3.'
    ]);
  });

  it('survives in an overview', () => {
    const make = f =>
      doubles(
        Array.from({ length: 500 * 500 }, (_, i) => f(i)),
        [500, 500]
      );
    const both = withW(
      make(Math.sin),
      make(i => (i % 500 < 250 ? 0.2 : 1))
    );
    const scene = sceneOf(stored([part('m', 'heatmap', both, { options })]));
    expect(notesOf(scene)[0]).toContain('overview');
    expect([100, 400].map(x => rgbaAt(scene, x, 9)[3])).toEqual([51, 255]);
  });
});

describe('complex data', () => {
  const data = Float64Array.of(3, 4, -1, 0, 0, -2, 1, 0);
  const complex = shape => localSnapshot('complex128', shape, data);
  const drawingOf = (type, snapshot, options) =>
    sceneOf([part('z', type, snapshot, { options })]).panels[0].layers[0].drawing;

  it.each([
    ['real', -1, 3, 3],
    ['imaginary', -2, 4, 2],
    ['magnitude', 1, 5, 4],
    ['phase', -Math.PI / 2, Math.PI, 3]
  ])('shows its %s in every chart', (name, min, max, nonzero) => {
    const options = { part: name };
    const square = complex([2, 2]);
    expect(drawingOf('series', complex([4]), options).y).toMatchObject({ min, max });
    expect(drawingOf('heatmap', square, options).color!.extent).toMatchObject({ min, max });
    expect(drawingOf('row-series', square, options).y).toMatchObject({ min, max });
    expect(drawingOf('column-series', square, options).y).toMatchObject({ min, max });
    expect(drawingOf('histogram', square, { ...options, bins: 2 }).x).toMatchObject({ min, max });
    expect(drawingOf('spy', square, options).notes).toEqual([`${nonzero} nonzero entries`]);
  });

  it.each([
    ['series', [4]],
    ['heatmap', [2, 2]]
  ])('as a %s has an overview of magnitudes only', (type, shape) => {
    const overview = {
      block: shape,
      shape: shape.map(() => 1),
      min: Float64Array.of(1),
      max: Float64Array.of(5),
      flags: Uint8Array.of(0)
    };
    const arriving = { ...complex(shape), values: { overview } };
    expect(drawingOf(type, arriving, { part: 'magnitude' }).notes[0]).toContain('overview');
    expect(drawingOf(type, arriving, { part: 'real' }).notes).toEqual(['waiting for the data']);
  });
});

it.each(['heatmap', 'row-series', 'column-series', 'histogram', 'spy', 'contour'])(
  'a %s names its slice, which stays inside an array that shrank',
  type => {
    const cube = doubles([0, 0, 0, 0, 1, 2, 3, 4], [2, 2, 2]);
    const scene = sceneOf([part('c', type, cube, { options: { slice: [7] } })]);
    expect(notesOf(scene)[0]).toBe('c: showing the slice [1, :, :] of 2×2×2');
  }
);
