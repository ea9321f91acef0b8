import { describe, expect, test } from 'vitest';
import { localSnapshot } from '../../../src/core/data/values';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure } from '../../../src/core/edit/compose';
import { markSelection, pick } from '../../../src/core/edit/gestures/select';
import { Zoom } from '../../../src/core/edit/gestures/zoom';
import { plotType, typesFor } from '../../../src/core/plots';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { reducedValues } from '../../../src/core/plots/shared/reduction';
import { svgOf } from '../../../src/core/render/output/svg';
import { doubles, part, readAt, sceneOf } from '../render/scenes';

const rows = (points: number[][]) =>
  doubles(points.flat(), [points.length, points[0].length], { role: 'versus' });

function drawn(snapshot, options = {}, viewing = {}, type = 'curve') {
  const scene = sceneOf([part('c', type, snapshot, { options })], viewing);
  const { marks, layers, notes, box } = scene.panels[0];
  const { x, y } = layers[0].view;
  const valuesOf = (points: number[]) =>
    points.map((pixel, i) => +(i % 2 ? y : x).value(pixel).toFixed(6) + 0);
  const of = (kind: string) => marks.filter(mark => mark.kind === kind) as any[];
  const covers = (boxes: number[], across: number, up: number) =>
    boxes.some((left, i) => {
      const [dx, dy] = [x.pixel(across) - left, y.pixel(up) - boxes[i + 1]];
      return i % 4 === 0 && dx >= 0 && dx <= boxes[i + 2] && dy >= 0 && dy <= boxes[i + 3];
    });
  const line = valuesOf(of('path')[0]?.points ?? []).slice(2);
  return { scene, notes, box, x, y, of, valuesOf, covers, line };
}

const zoomed = (x, y) => ({
  zoom: new Map([
    ['plane/x', x],
    ['plane/y', y]
  ])
});

describe('what is a point', () => {
  const complex = localSnapshot('complex128', [2], Float64Array.of(1, 2, 3, 4));
  test.each([
    ['2xN', doubles([1, 2, 3, 4, 5, 6], [2, 3]), [1, 4, 2, 5, 3, 6], 'heatmap'],
    ['Nx2', doubles([1, 2, 3, 4, 5, 6], [3, 2]), [1, 2, 3, 4, 5, 6], 'heatmap'],
    ['2x2', doubles([1, 2, 3, 4], [2, 2]), [1, 2, 3, 4], 'heatmap'],
    ['a complex vector', complex, [1, 2, 3, 4], 'series'],
    [
      'y vs x by t',
      rows([
        [1, 2, 9],
        [3, 4, 8]
      ]),
      [3, 4, 1, 2],
      'curve'
    ]
  ])('%s', (_, snapshot, line, first) => {
    const types = typesFor(snapshot).map(({ id }) => id);
    expect(types[0]).toBe(first);
    expect(types).toEqual(expect.arrayContaining(['curve', 'scatter', 'smooth']));
    expect(drawn(snapshot).line).toEqual(line);
  });
});

test('a range limits the points by index, or by the parameter', () => {
  const points = [
    [0, 0, 0.4],
    [1, 5, 0.1],
    [2, 6, NaN],
    [3, 7, 0.2],
    [4, 8, 0.2]
  ];
  const byIndex = drawn(rows(points.map(point => point.slice(0, 2))), { parameter: [0.5, 2] });
  expect(byIndex.line).toEqual([1, 5, 2, 6]);
  expect(byIndex.notes).toEqual(['c: of 5 points, only those with index from 0.5 up to 2']);
  const { line, scene } = drawn(rows(points), { parameter: [0.2, null] });
  expect(line).toEqual([3, 7, 4, 8, 0, 0]);
  expect(readAt(scene, 3, 7)).toEqual(['c[3] = (3, 7) at 0.2']);
  expect(drawn(rows(points), { parameter: [7, 8] }).line).toEqual([]);
});

test.each([
  ['before', [0, 0, 0, 4, 2, 4]],
  ['middle', [0, 0, 1, 0, 1, 4, 2, 4]],
  ['after', [0, 0, 2, 0, 2, 4]]
])('steps rise %s', (steps, line) => {
  expect(
    drawn(
      rows([
        [0, 0],
        [2, 4]
      ]),
      { steps }
    ).line
  ).toEqual(line);
});

test('a fill reaches to zero but not across a gap, and stays inside a loop', () => {
  const open = drawn(
    rows([
      [0, 2],
      [1, 2],
      [2, NaN],
      [3, 2],
      [4, 2]
    ]),
    { fill: true }
  );
  const filled = ({ of, covers }, ...places) =>
    places.map(at => covers(of('boxes')[0].boxes, ...at));
  expect(filled(open, [0.5, 0.1], [2, 1], [3.5, 1.9], [3.5, 2.05])).toEqual([
    true,
    false,
    true,
    false
  ]);
  const loop = drawn(
    rows([
      [0, 3],
      [1, 4],
      [2, 3],
      [1, 2],
      [0, 3]
    ]),
    { fill: true }
  );
  expect(filled(loop, [1, 3], [1, 1], [0.2, 3.8])).toEqual([true, false, false]);
});

test.each([
  [
    'curve',
    rows([
      [0, 0],
      [1, 1]
    ])
  ],
  ['series', doubles([0, 1])]
])('the picture of a %s has the dashes, width and colour', (type, snapshot) => {
  const options = { line: 'dashed', width: 4, color: '#123456' };
  const figure = composeFigure([part('c', type, snapshot, { options })], defaultDisplay);
  expect(svgOf(figure, new Map([['c', snapshot]]), { width: 300, height: 200 })).toContain(
    'stroke="#123456" stroke-width="4" stroke-dasharray="16 14"'
  );
});

test('a deep zoom between two points keeps the slope, to both edges', () => {
  const long = Array.from({ length: 5000 }, (_, i) => [i, 3 * i]);
  const size = 2 ** -27;
  const view = zoomed([1234.5, 1234.5 + size], [3703.5, 3703.5 + 6 * size]);
  const { of, box } = drawn(rows(long), {}, view);
  const [x0, y0, x1, y1] = of('path')[0].points.slice(2);
  expect(x0).toBeLessThan(0);
  expect(x1).toBeGreaterThan(box.width);
  expect(y0).toBeCloseTo(box.height * (1 - x0 / box.width / 2), 2);
  expect(y1).toBeCloseTo(box.height * (1 - x1 / box.width / 2), 2);
});

test('equal aspect holds in any shape of window, and through a zoom on one axis', () => {
  const snapshot = rows([
    [0, 0],
    [1, 5]
  ]);
  const display = { equalAspect: true };
  const unitOf = scale => (scale.range[1] - scale.range[0]) / scale.length;
  for (const width of [200, 900]) {
    const { scene, box, x, y } = drawn(snapshot, {}, { display, width });
    expect(unitOf(x) / unitOf(y)).toBeCloseTo(1, 9);
    const zoom = new Zoom();
    const onLabels = [box.x + 20, box.y + box.height + 10] as const;
    zoom.scale(
      zoom.grip(scene, ...onLabels, () => true)!,
      ...onLabels,
      0.25
    );
    const after = drawn(snapshot, {}, { display, width, zoom: zoom.ranges });
    expect(unitOf(after.x) / unitOf(after.y)).toBeCloseTo(1, 9);
    expect(unitOf(after.x) / unitOf(x)).toBeCloseTo(0.25, 1);
  }
});

test('a click selects a column of a 2xN, or between points the curve', () => {
  const { scene, box, x, y, valuesOf } = drawn(doubles([0, 1, 2, 0, 4, 0], [2, 3]));
  const click = (across, up) => pick(scene, box.x + x.pixel(across), box.y + y.pixel(up));
  expect(click(1, 4)).toEqual({ name: 'c', block: { rows: [0, 1], columns: [1, 1] } });
  expect(click(0.5, 2)).toEqual({ name: 'c' });
  const ring = markSelection(scene, click(1, 4), lightTheme).panels[0].marks.at(-1) as any;
  expect(valuesOf(ring.points)).toEqual([1, 4]);
});

describe('a large cloud', () => {
  const points = Array.from({ length: 30_000 }, (_, i) => [
    (i * 0.6180339) % 1,
    (i * 0.4142135) % 1
  ]);
  const cloud = rows([...points, [3, 0.5]]);
  const { reducer, defaults } = plotType('scatter');
  const arrays = reducer!.reduce(cloud, defaults, 60_000);
  const reduced = new Map([['scatter', { options: {}, arrays }]]);

  test.each([
    ['in full', cloud],
    ['stored', { ...cloud, values: reducedValues('Not stored.', reduced) }]
  ])('keeps its one outlier, and no line to it, %s', (_, snapshot) => {
    const { of, covers } = drawn(snapshot, {}, {}, 'scatter');
    const [{ boxes }] = of('boxes');
    expect([0.5, 2, 3].map(x => covers(boxes, x + 1e-3, 0.501))).toEqual([true, false, true]);
  });

  test('has exact markers once few are in view', () => {
    const { of, valuesOf } = drawn(cloud, {}, zoomed([2, 4], [0, 1]), 'scatter');
    expect(valuesOf(of('dots')[0].points)).toEqual([3, 0.5]);
  });

  test('is refused from a file whose runs overlap, leave the grid or are too many', () => {
    const holds = (runs: number[], side = 1024) =>
      reducer!.holds(cloud, defaults, {
        grid: Float64Array.of(0, 1, 0, 1, side),
        runs: Int32Array.from(runs)
      });
    expect(reducer!.holds(cloud, defaults, arrays)).toBe(true);
    expect(holds([0, 0, 1, 9, 0, 9, 1, 9])).toBe(true);
    expect(holds([0, 0, 1, 9, 0, 8, 1, 9])).toBe(false);
    expect(holds([0, 0, 1000, 9])).toBe(false);
    expect(holds([0, 0, 1, 2000])).toBe(false);
    expect(holds([0, 0, 1])).toBe(false);
    expect(holds([], 1e6)).toBe(false);
    const many = Array.from({ length: 50_001 }, (_, i) => [i >> 10, i & 1023, 1, 1]);
    expect(holds(many.flat())).toBe(false);
  });
});
