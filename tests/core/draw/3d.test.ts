import { describe, expect, it } from 'vitest';
import { Numbers } from '../../../src/core/data/numbers';
import { finish } from '../../../src/core/data/task';
import { sampleField } from '../../../src/core/draw/3d/height-field';
import { coordinatesOf, decimateCloud } from '../../../src/core/draw/3d/point-cloud';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure } from '../../../src/core/edit/compose';
import { FIGURE_MIME } from '../../../src/core/formats/stored/limits';
import { restore } from '../../../src/core/formats/stored/restore';
import { outputOf, pictureOf } from '../../../src/core/formats/stored/write';
import { typesFor } from '../../../src/core/plots';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { buildScene } from '../../../src/core/render/build';
import { describeScene, readScene } from '../../../src/core/render/describe';
import { prepareFigure } from '../../../src/core/render/prepare';
import { topViewOf } from '../../../src/core/render/top-view';
import { BandMatrix } from '../../../src/core/transform/fit/band-matrix';
import { fitSurface, splineOf } from '../../../src/core/transform/fit/surface';
import { doubles, part, sceneOf } from '../render/scenes';

function random(seed = 1) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

const matrix = (rows, columns, f, extra = {}) =>
  doubles(
    new Float64Array(rows * columns).map((_, i) => f(Math.floor(i / columns), i % columns)),
    [rows, columns],
    extra
  );
const triples = points =>
  coordinatesOf(Numbers.of('float64', Float64Array.from(points.flat())), [points.length, 3]);

/** The pixel of a point of the data, from the top left of the panel. */
function pixelOf(scene, point) {
  const { axisBox, projection } = scene.panels[0].layers[0].view.space;
  return projection.all(
    point.map((at, k) => (2 * axisBox.scales[k].pixel(at) - 1) * axisBox.half[k])
  );
}

function readAt(scene, point) {
  const [[x, y], { box }] = [pixelOf(scene, point), scene.panels[0]];
  return readScene(scene, box.x + x, box.y + y)?.lines;
}

const imageOf = scene => scene.panels[0].marks.find(mark => mark.kind === 'image').pixels;

function colorAt(scene, point) {
  const [[x, y], { rgba, width }] = [pixelOf(scene, point), imageOf(scene)];
  const at = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...rgba.subarray(at, at + 4)];
}

describe('3-D types', () => {
  const ids = snapshot => typesFor(snapshot).map(type => type.id);

  it('are offered by shape, and surface is the default of f(x, y) alone', () => {
    const f = matrix(4, 5, () => 0, { role: 'function', extent: { x: [0, 1], y: [0, 1] } });
    expect(ids(f)[0]).toBe('surface');
    for (const points of [matrix(3, 9, () => 0), matrix(9, 3, () => 0)]) {
      expect(ids(points)[0]).toBe('heatmap');
      expect(ids(points)).toEqual(expect.arrayContaining(['scatter3d', 'smooth3d', 'surface']));
    }
    expect(ids(matrix(4, 5, () => 0))).not.toContain('scatter3d');
    expect(ids(matrix(3, 2, () => 0, { role: 'function' }))).not.toContain('surface');
  });

  it('share one scene, and read out rows or columns as points', () => {
    const rows = doubles([0, 0, 0, 1, 2, 3, 4, 0, 9], [3, 3]);
    const columns = doubles([-1, 3, 5, 2, 7, 8, 1, 1, 2, 4, 6, 1], [3, 4]);
    const scene = sceneOf([part('p', 'scatter3d', rows), part('q', 'scatter3d', columns)]);
    expect(describeScene(scene)).toContain('x from -1 to 5, y from 0 to 8, z from 0 to 9');
    expect(readAt(scene, [1, 2, 3])).toEqual(['p[1] = (1, 2, 3)']);
    expect(readAt(scene, [3, 8, 4])).toEqual(['q[:, 1] = (3, 8, 4)']);
  });

  it('put a matrix at its extent, with x along a row', () => {
    const m = matrix(3, 5, (i, j) => 10 * i + j, { extent: { x: [-1, 1], y: [100, 200] } });
    expect(readAt(sceneOf([part('m', 'surface', m)]), [0.5, 150, 13])).toEqual([
      'm[1, 3] = 13 at (0.5, 150)'
    ]);
  });

  it('colour by the map between the vertices of a coarse matrix', () => {
    const scene = sceneOf([part('m', 'surface', doubles([0, 0, 1, 1], [2, 2]))]);
    // The middle of viridis is #21918c; its ends blend to a brown.
    colorAt(scene, [0.5, 0.5, 0.5]).forEach((channel, k) =>
      expect(Math.abs(channel - [0x21, 0x91, 0x8c, 255][k])).toBeLessThan(8)
    );
  });

  it('leave a hole at NaN, and show a value that has no neighbours', () => {
    const holed = sceneOf([
      part(
        'm',
        'surface',
        matrix(7, 7, (i, j) => (i === 3 && j === 3 ? NaN : 0))
      )
    ]);
    expect([colorAt(holed, [3, 3, 0])[3], colorAt(holed, [1, 1, 0])[3]]).toEqual([0, 255]);
    const lone = sceneOf([
      part(
        'm',
        'surface',
        matrix(3, 3, (i, j) => (i === 1 && j === 1 ? 2 : NaN))
      )
    ]);
    expect(colorAt(lone, [1, 1, 2])[3]).toBe(255);
  });

  it('join points, except across NaN, and up to the wall of a range', () => {
    const path = doubles([0, 0, 0, 4, 0, 0, NaN, 0, 0, 4, 4, 0, 4, 4, 100], [5, 3]);
    const scene = sceneOf([part('p', 'scatter3d', path, { options: { join: true } })], {
      display: { zRange: [0, 4] }
    });
    const inked = point => colorAt(scene, point)[3] > 0;
    expect(
      [
        [2, 0, 0],
        [4, 2, 0],
        [4, 4, 3.5],
        [4, 4, 4.4]
      ].map(inked)
    ).toEqual([true, false, true, false]);
  });

  it.each([
    [2 ** -990, 0],
    [2 ** 1020, 0],
    [1, 2 ** 40]
  ])('draw data times %d plus %d as they draw the data', (scale, offset) => {
    const picture = (a, b) => {
      const m = matrix(6, 6, (i, j) => a * (i + j - 4) + b);
      const scene = sceneOf([part('m', 'surface', m)]);
      return [colorAt(scene, [2, 2, b]), colorAt(scene, [1, 1, -2 * a + b])];
    };
    const expected = picture(1, 0).flat();
    picture(scale, offset)
      .flat()
      .forEach((channel, k) => expect(Math.abs(channel - expected[k])).toBeLessThan(6));
  });

  it.each([
    ['surface', matrix(11, 3, i => 10 * i)],
    ['smooth3d', doubles([0, 0, 0, 1, 0, 0, 0, 1, 100, 1, 1, 100], [4, 3])]
  ])('show %s from above as labelled level lines, with the reason', (type, m) => {
    const whole = composeFigure([part('m', type, m)], defaultDisplay);
    const solids = finish(prepareFigure(whole, new Map([['m', m]])));
    const { figure, drawings } = finish(topViewOf(whole, solids, 'no WebGL'));
    const viewing = { width: 600, height: 400, ratio: 1, theme: lightTheme, zoom: new Map() };
    const [{ marks, notes, projection }] = buildScene(figure, drawings, viewing).panels;
    expect([projection, notes[0]]).toEqual([undefined, 'm: no WebGL']);
    expect(marks.flatMap(mark => (mark.kind === 'text' ? mark.texts : []))).toContain('40');
  });

  it('say why points on a line have no surface', () => {
    const line = matrix(9, 3, (i, j) => i * (j + 1));
    expect(describeScene(sceneOf([part('p', 'smooth3d', line)]))).toContain('no surface');
  });

  it('give equal pictures for equal data, with text as text', () => {
    const draw = () =>
      pictureOf(
        [
          part(
            'm',
            'surface',
            matrix(5, 5, (i, j) => i * j)
          )
        ],
        { ...defaultDisplay, zLabel: '<b>{c}' }
      );
    expect(draw()).toBe(draw());
    expect(draw()).toContain('>&lt;b&gt;{c}</text>');
  });

  it.each(['surface', 'scatter3d', 'smooth3d'])(
    'store a large %s with its extremes',
    type => {
      const next = random();
      const [rows, columns] = type === 'surface' ? [500, 500] : [80_000, 3];
      const m = matrix(rows, columns, (i, j) => (i === 333 && j === 2 ? 77 : next()));
      const { bundle } = outputOf([part('m', type, m)], defaultDisplay, {
        size: { width: 300, height: 200 }
      });
      expect(JSON.stringify(bundle).length).toBeLessThan(2e6);
      expect(describeScene(sceneOf(restore(bundle[FIGURE_MIME]).parts))).toMatch(
        /z from \S+ to 77\b.*overview/
      );
    },
    30_000
  );
});

describe('reduction', () => {
  it('keeps a spike and a pit that are neighbours, and a single hole', () => {
    const cells = new Float64Array(200 * 300).map((_, i) => (i % 300) / 300);
    [cells[30_155], cells[30_156], cells[9_071]] = [50, -50, NaN];
    const { indices, heights, count } = finish(
      sampleField(Numbers.of('float64', cells), 200, 300, 400)
    );
    expect(count).toBeLessThanOrEqual(400);
    expect([...indices]).toEqual(expect.arrayContaining([30_155, 30_156, 9_071]));
    expect([...heights]).toEqual([...indices].map(i => cells[i]));
  });

  it('keeps an outlier that is no extreme', () => {
    const points = Array.from({ length: 20_000 }, (_, i) =>
      i === 7777 ? [0, 19_000, 0] : [i, i, i]
    );
    const { indices } = finish(decimateCloud(triples(points), 500, false));
    expect(indices.length).toBeLessThanOrEqual(500);
    expect([...indices]).toEqual(expect.arrayContaining([0, 7777, 19_999]));
  });

  it('keeps the gap in a path, and does not join one that is mostly gaps', () => {
    const path = gap => triples(Array.from({ length: 9000 }, (_, i) => [i, gap(i) ? NaN : 0, 0]));
    const { indices } = finish(
      decimateCloud(
        path(i => i === 4000),
        300,
        true
      )
    );
    expect([...indices]).toEqual(expect.arrayContaining([0, 3999, 4000, 4001, 8999]));
    expect(
      finish(
        decimateCloud(
          path(i => i % 3 === 0),
          300,
          true
        )
      ).joinable[0]
    ).toBe(0);
  });
});

describe('the fitted surface', () => {
  const franke = (x, y) =>
    0.75 * Math.exp(-((9 * x - 2) ** 2 + (9 * y - 2) ** 2) / 4) +
    0.75 * Math.exp(-((9 * x + 1) ** 2) / 49 - (9 * y + 1) / 10) +
    0.5 * Math.exp(-((9 * x - 7) ** 2 + (9 * y - 3) ** 2) / 4) -
    0.2 * Math.exp(-((9 * x - 4) ** 2) - (9 * y - 7) ** 2);

  /** The root mean square error against `f`, of a fit to samples with noise of this deviation. */
  function errorOf(f, noise, smoothing, length = 600) {
    const next = random(7);
    const points = Array.from({ length }, () => [next(), next()]).map(([x, y]) => [
      x,
      y,
      f(x, y) + noise * Math.sqrt(12) * (next() - 0.5)
    ]);
    const fit = finish(fitSurface(triples([...points, [NaN, 0, 99]]), smoothing))!;
    const [[x0, x1, y0, y1, z0, z1], spline] = [fit.frame, splineOf(fit)];
    const squares = Array.from({ length: 400 }, () => {
      const [u, v] = [0.05 + 0.9 * next(), 0.05 + 0.9 * next()];
      return (z0 + (z1 - z0) * spline(u, v) - f(x0 + u * (x1 - x0), y0 + v * (y1 - y0))) ** 2;
    });
    return Math.sqrt(squares.reduce((a, b) => a + b) / 400);
  }

  it.each([0, 1, 1e300])('is a plane through a plane, at smoothing %d', smoothing => {
    expect(errorOf((x, y) => 3 * x - 2 * y + 1, 0, smoothing)).toBeLessThan(1e-5);
  });

  it("recovers Franke's function", () => {
    expect(errorOf(franke, 0, 'auto')).toBeLessThan(1e-3);
    expect(errorOf(franke, 0.1, 0.01, 70_000)).toBeLessThan(0.008);
  });

  it('removes most noise, and more than too little or too much smoothing does', () => {
    const error = errorOf(franke, 0.1, 'auto');
    expect(error).toBeLessThan(0.035);
    expect(2 * error).toBeLessThan(Math.min(errorOf(franke, 0.1, 0), errorOf(franke, 0.1, 100)));
  });

  it('inverts a band matrix', () => {
    // The inverse of the second-difference matrix of size n has (i+1)(n-j)/(n+1) for i <= j.
    const band = new BandMatrix(4, 2);
    band.entries.set([2, 0, 2, -1, 2, -1, 2, -1]);
    band.factor();
    const inverse = band.inverse();
    const found = [inverse(0, 0), inverse(1, 0), inverse(1, 1), inverse(2, 1), inverse(3, 3)];
    expect(found).toEqual([0.8, 0.6, 1.2, 0.8, 0.8].map(value => expect.closeTo(value, 12)));
  });
});
