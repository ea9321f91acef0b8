import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extentOf } from '../../../src/core/data/range';
import { finish } from '../../../src/core/data/task';
import { everyNth, traceIsolines } from '../../../src/core/draw/lines/isolines';
import { niceLevels } from '../../../src/core/draw/ticks/levels';
import { outputOf, restore } from '../../../src/core/formats/stored';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { doubles, part, readAt, sceneOf } from '../render/scenes';

const latticeOf = (f, n = 41) => {
  const places = everyNth(0, n - 1, 1).map(i => -2 + (4 * i) / (n - 1));
  return { xs: places, ys: places, at: (row, column) => f(places[column], places[row]) };
};
const sampled = (f, n, extra = {}) => {
  const { at } = latticeOf(f, n);
  const values = Array.from({ length: n * n }, (_, i) => at(Math.floor(i / n), i % n));
  return doubles(values, [n, n], { extent: { x: [-2, 2], y: [-2, 2] }, ...extra });
};
const trace = (f, levels, n?) => finish(traceIsolines(latticeOf(f, n), levels))!;
const pairs = points => points.flatMap((x, i) => (i % 2 || isNaN(x) ? [] : [[x, points[i + 1]]]));
const marksOf = (scene, kind) => scene.panels[0].marks.filter(mark => mark.kind === kind);
const drawn = scene => {
  const { x, y } = scene.panels[0].layers[0].view;
  return pairs(marksOf(scene, 'path')[0].points).map(([a, b]) => [x.value(a), y.value(b)]);
};
const bowl = (x, y) => x * x + y * y;

describe('level lines', () => {
  it('of a bowl are closed circles', () => {
    const lines = trace(bowl, [0.25, 1, 2.25]);
    expect(lines.map(line => line.level)).toEqual([0.25, 1, 2.25]);
    lines.forEach(({ points }, i) => {
      expect(points.slice(0, 2)).toEqual(points.slice(-2));
      pairs(points).forEach(([x, y]) => expect(Math.hypot(x, y)).toBeCloseTo([0.5, 1, 1.5][i], 2));
    });
  });

  it('of any plane are one straight line from edge to edge', () => {
    const slopes = fc.double({ min: 0, max: 6.28, noNaN: true });
    const property = fc.property(slopes, angle => {
      const plane = (x, y) => x * Math.cos(angle) + y * Math.sin(angle);
      const [line, ...rest] = trace(plane, [0.3], 9).map(({ points }) => pairs(points));
      expect(rest).toEqual([]);
      line.forEach(([x, y]) => expect(plane(x, y)).toBeCloseTo(0.3, 12));
      [line[0], line.at(-1)].forEach(end => expect(Math.max(...end.map(Math.abs))).toBe(2));
    });
    fc.assert(property, { seed: 6, numRuns: 40 });
  });

  it.each([1, -1])('keep the branches of a hyperbola apart in a saddle cell (%i)', sign => {
    const lines = trace((x, y) => x * y, [0.01 * sign], 4);
    expect(lines).toHaveLength(2);
    for (const { points } of lines) {
      expect(new Set(pairs(points).map(([x]) => Math.sign(x))).size).toBe(1);
    }
  });

  it('stop at values that are not finite', () => {
    const lines = trace((x, y) => (Math.abs(x) < 0.25 ? NaN : bowl(x, y)), [1]);
    expect(lines).toHaveLength(2);
    const nearest = Math.min(
      ...lines.flatMap(line => pairs(line.points)).map(([x]) => Math.abs(x))
    );
    expect(nearest).toBeCloseTo(0.3, 12);
  });

  it('lie at round levels', () => {
    expect(niceLevels(extentOf([0, 0.55]), 5, false)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5]);
    expect(niceLevels(extentOf([0, 0.5, 2500]), 10, true)).toEqual([
      0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000
    ]);
    expect(niceLevels(extentOf([3, 3]), 10, false)).toEqual([]);
    expect(niceLevels(extentOf([-1.7e308, 1.7e308]), 3, false)).toContain(0);
  });
});

describe('a contour plot', () => {
  const options = { levels: '1' };

  it('labels its lines, at the coordinates of the extent', () => {
    const ellipse = sampled((x, y) => (x - 0.5) ** 2 + 4 * (y + 1) ** 2, 81, { role: 'function' });
    const scene = sceneOf([part('f', 'contour', ellipse, { options })]);
    const { x, y } = scene.panels[0].layers[0].view;
    expect([x.range, y.range, y.flipped]).toEqual([[-2, 2], [-2, 2], true]);
    expect(drawn(scene).length).toBeGreaterThan(50);
    drawn(scene).forEach(([a, b]) => expect((a - 0.5) ** 2 + 4 * (b + 1) ** 2).toBeCloseTo(1, 1));
    expect(marksOf(scene, 'text')[0].texts).toContain('1');
    expect(readAt(scene, 0.5, 1)).toEqual(['f(0.5, 1) = 16']);
  });

  it('shares its axes, and reads the plot whose line is nearest', () => {
    const scene = sceneOf([
      part('a', 'contour', sampled(bowl, 5), { options }),
      part(
        'b',
        'contour',
        sampled(x => x, 5),
        { options }
      )
    ]);
    expect(scene.panels).toHaveLength(1);
    expect(readAt(scene, -1, 0)).toEqual(['a[2, 1] = 1']);
    expect(readAt(scene, 1, 1.9)).toEqual(['b[4, 3] = 1']);
  });

  it.each([
    ['1, 99', 'm: no line at 99: the values run from 0 to 8'],
    ['1, x', 'm: levels takes up to 100 numbers, as in 0,0.5,1, or log']
  ])('says what is wrong with the levels %s', (levels, note) => {
    const scene = sceneOf([part('m', 'contour', sampled(bowl, 5), { options: { levels } })]);
    expect(scene.panels[0].notes).toEqual([note]);
  });

  it('thins rough data, and is exact once zoomed in', () => {
    const stripes = doubles(
      Array.from({ length: 301 ** 2 }, (_, i) => (i % 301) % 2),
      [301, 301]
    );
    const parts = [part('m', 'contour', stripes, { options: { levels: '0.5', labels: false } })];
    expect(sceneOf(parts).panels[0].notes[0]).toContain('too rough to trace in full');
    const zoom = new Map([
      ['levels/x', [10, 13]],
      ['levels/y', [10, 13]]
    ]);
    const xs = drawn(sceneOf(parts, { zoom })).map(([x]) => x.toFixed(6));
    expect([...new Set(xs)].sort()).toEqual(['10.500000', '11.500000', '12.500000']);
  });

  it('is stored as an overview that has the same lines', () => {
    const big = sampled((x, y) => Math.hypot(x - 0.1234, y + Math.PI / 10), 600);
    const { bundle } = outputOf([part('m', 'contour', big, { options })], defaultDisplay);
    const scene = sceneOf(restore(Object.values(bundle)[0]).parts);
    expect(scene.panels[0].notes[0]).toContain('overview');
    expect(drawn(scene).length).toBeGreaterThan(50);
    drawn(scene).forEach(([x, y]) => expect(Math.hypot(x - 0.1234, y + 0.31416)).toBeCloseTo(1, 2));
    expect(bundle['image/svg+xml']).toMatch(/font-size="10"[^>]*>1</);
  });
});
