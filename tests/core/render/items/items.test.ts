import { describe, expect, test } from 'vitest';
import { darkTheme } from '../../../../src/core/draw/theme';
import { hitTest } from '../../../../src/core/edit/gestures/hit-test';
import { addItem, itemBetween } from '../../../../src/core/edit/item-edits';
import { POINT_NAMES } from '../../../../src/core/figure/items';
import { FIGURE_MIME, outputOfFigure, restore } from '../../../../src/core/formats/stored';
import { checkItemTargets } from '../../../../src/core/render/items/check';
import { hideLayer, moveLayer } from '../../../../src/core/render/items/layers';
import { pictureSize } from '../../../../src/core/render/items/picture';
import { svgOf } from '../../../../src/core/render/output/svg';
import { doubles, part } from '../scenes';
import { images } from './images';
import { at, boxed, figureWith, line, marksIn, on, pointsOf, px, show, text, u } from './scenes';

const data = new Map([['u', u.snapshot]]);
const close = (...numbers) => numbers.map(number => expect.closeTo(number, 6));

describe('a tracer', () => {
  function traced(plot, x, interpolate, display = {}) {
    const tracer = { kind: 'tracer', id: 't', plot: plot.name, x, interpolate };
    const [placed] = show(figureWith([tracer], [plot], display), [plot]).items ?? [];
    const { frame, positions } = placed ?? {};
    return (
      frame &&
      ['x', 'y'].map(axis => frame[axis].value(positions.position[axis] - frame.rect![axis]))
    );
  }
  const curve = (options = {}, type = 'curve') =>
    part('c', type, doubles([0, 0, 4, 8, 2, 1, 6, 3], [4, 2]), { options });

  test('sits on the nearest sample, or on the line that is drawn', () => {
    expect(traced(u, 1.4, false)).toEqual(close(1, 100));
    expect(traced(u, 1.5, true)).toEqual(close(1.5, 55));
    expect(traced(u, 0.5, true, { logY: true })).toEqual(close(0.5, 10));
    expect(traced(curve(), 2.9, false)).toEqual(close(2, 1));
    expect(traced(curve(), 3, true)).toEqual(close(3, 6));
    expect(traced(curve(), 5, true)).toEqual(close(5, 2.5));
    expect(traced(curve({ steps: 'after' }), 3, true)).toEqual(close(3, 0));
    expect(traced(curve({}, 'scatter'), 3.5, true)).toEqual(close(4, 8));
  });

  test('follows new data, stops at the ends, and is not shown in a gap', () => {
    expect(traced({ ...u, snapshot: doubles([0, 2, 6]) }, 1.5, true)).toEqual(close(1.5, 4));
    expect(traced(u, 9, true)).toEqual(close(4, 4));
    expect(traced(curve(), -3, true)).toEqual(close(0, 0));
    expect(traced(u, 2.5, true)).toBeUndefined();
  });

  test('finds its place in a long curve', () => {
    const pairs = Array.from({ length: 5000 }, (_, i) => [5000 - i, i * i]).flat();
    const long = part('c', 'curve', doubles(pairs, [5000, 2]));
    expect(traced(long, 4899.8, false)).toEqual(close(4900, 10_000));
    expect(traced(long, 4899.5, true)).toEqual(close(4899.5, 10_100.5));
  });

  test('takes what hangs from it to its own axis rect', () => {
    const parts = [u, curve()];
    const items = [{ kind: 'tracer', id: 't', plot: 'c', x: 2 }, text('a', on('t', 'position'))];
    const scene = show(figureWith(items, parts), parts);
    expect(scene.items![1].clip).toEqual(scene.panels[1].box);
  });
});

describe('an image', () => {
  const pictureOf = (scaling, from, to) =>
    marksIn(show(figureWith([boxed('image', from, to, { image: images.png, scaling })]))).at(-1);

  test('has the size that its header gives', () => {
    const { turnedJpeg, ...upright } = images;
    for (const url of Object.values(upright)) {
      expect(pictureSize(url)).toEqual({ width: 4, height: 2 });
    }
    expect(pictureSize(turnedJpeg)).toEqual({ width: 2, height: 4 });
    expect(pictureSize(images.png.slice(0, 38))).toBeUndefined();
  });

  test.each([
    ['none', [4, 2], [0, 4]],
    ['ignore', [80, 80], [0, 4]],
    ['fit', [80, 40], [0, 4]],
    ['fill', [80, 80], [1, 2]]
  ])('scales by %s, and flips when its corners cross', (scaling, [width, height], [x, across]) => {
    const part = { x, y: 0, width: across, height: 2 };
    expect(pictureOf(scaling, px(100, 100), px(180, 180))).toMatchObject({
      box: { x: 100, y: 100, width, height },
      part,
      mirrored: [false, false]
    });
    expect(pictureOf(scaling, px(100, 100), px(20, 180))).toMatchObject({
      box: { x: 100 - width, y: 100, width, height },
      part,
      mirrored: [true, false]
    });
    expect(pictureOf(scaling, px(100, 100), px(180, 20)).mirrored).toEqual([false, true]);
  });
});

test('shapes keep their place when their positions are far out of view', () => {
  const items = [
    line('line', px(-1e15, -1e15), px(300, 300)),
    { kind: 'straight', id: 'straight', point1: px(-5000, 50), point2: px(-4000, 50) },
    boxed('ellipse', px(500, 200 - 1e9), px(500 + 2e9, 200 + 1e9))
  ];
  const scene = show(figureWith(items));
  const found = (x, y) => hitTest(scene, { x, y }, 0.3)?.item.id;
  expect([found(120, 120), found(590, 50), found(500, 10), found(502, 10)]).toEqual([
    'line',
    'straight',
    'ellipse',
    undefined
  ]);
});

test('the largest numbers neither overflow nor reach the canvas', () => {
  const far = at(-1e308, -1e308, 'figure');
  const items = [
    boxed('rectangle', far, px(1e308, 1e308), { fill: {} }),
    boxed('ellipse', far, px(1e308, 1e308))
  ];
  expect(show(figureWith(items)).overlays![0].marks).toMatchObject([
    { kind: 'area', points: expect.arrayContaining([-8, 408, 608]) }
  ]);
});

test('zero has no place on a logarithmic axis, but a band may run down to it', () => {
  const items = [line('a', at(1, 0), at(2, 10)), boxed('rectangle', at(1, 10), at(2, 0))];
  const scene = show(figureWith(items, [u], { logY: true }));
  expect(scene.items!.map(({ item }) => item.id)).toEqual(['rectangle']);
});

test('a line near the cursor wins over the inside of a filled shape above it', () => {
  const items = [
    line('line', px(100, 150), px(300, 150)),
    boxed('rectangle', px(100, 100), px(300, 300), { fill: {} }),
    boxed('ellipse', px(100, 100), px(300, 300))
  ];
  const scene = show(figureWith(items));
  const found = (x, y) => hitTest(scene, { x, y })?.item.id;
  expect([found(200, 154), found(200, 200), found(400, 200)]).toEqual([
    'line',
    'rectangle',
    undefined
  ]);
});

test('clipping is optional, and what is clipped away cannot be picked', () => {
  const found = clip => {
    const scene = show(figureWith([line('a', at(-9, 50), at(2, 50), { clip })]));
    return hitTest(scene, { x: 3, y: pointsOf(scene, 'a').end.y })?.item.id;
  };
  expect([found(undefined), found(true), found(false)]).toEqual([undefined, undefined, 'a']);
});

test('pen and fill follow the theme, and change while selected', () => {
  const colors = (style, viewing) =>
    show(
      figureWith([boxed('rectangle', px(1, 1), px(9, 9), style)]),
      [u],
      viewing
    ).overlays![0].marks.map(mark => mark['color']);
  const style = {
    fill: { color: '#111' },
    selectedPen: { color: '#222' },
    selectedFill: { color: '#333' }
  };
  expect(colors(style, { theme: darkTheme })).toEqual(['#111', '#ffffff']);
  expect(colors(style, { selectedItems: new Set(['rectangle']) })).toEqual(['#333', '#222']);
  const red = { fill: { color: '#111' }, pen: { color: '#f00' } };
  expect(colors(red, { selectedItems: new Set(['rectangle']) })).toEqual(['#111', '#f00']);
});

test.each([true, false])('layers order and hide items and plots (clip: %s)', clip => {
  const stroke = (color, layer?) =>
    line(color, at(0, 1), at(1, 1), { pen: { color }, layer, clip });
  const figure = figureWith([stroke('#111'), stroke('#222', 'background')]);
  const order = edited =>
    marksIn(show(edited)).flatMap(({ kind, color }) => (kind === 'path' ? color : []));
  const plot = '#1f6fd0';
  expect(order(figure)).toEqual(['#222', plot, '#111']);
  expect(order(moveLayer(figure, 'plots', 2))).toEqual(['#222', '#111', plot]);
  expect(order(hideLayer(figure, 'items', true))).toEqual(['#222', plot]);
  expect(order(hideLayer(figure, 'plots', true))).toEqual(['#222', '#111']);
});

test('text stays text, line by line', () => {
  const figure = figureWith([text('a', px(99, 99), { text: '<b>&\n"two"' })]);
  const svg = svgOf(figure, data, { width: 600, height: 400 });
  expect(svg).toMatch(/>&lt;b&gt;&amp;<\/text><text[^>]*>&quot;two&quot;</);
});

describe('a stored figure', () => {
  const storedWith = items => {
    const { bundle } = outputOfFigure(figureWith([]), data);
    const stored = JSON.parse(JSON.stringify(bundle[FIGURE_MIME]));
    return { ...stored, figure: { ...stored.figure, items } };
  };

  test('keeps an item of every kind, as the mouse draws it', () => {
    let figure = figureWith([]);
    for (const kind of Object.keys(POINT_NAMES) as any[]) {
      const [from, to] = [
        { x: 100, y: 100 },
        { x: 200, y: 150 }
      ];
      const rest = kind === 'image' ? { image: images.gif } : {};
      figure = addItem(figure, itemBetween(figure, show(figure), kind, from, to, rest));
    }
    expect(show(restore(storedWith(figure.items)).figure).items).toHaveLength(9);
  });

  const image = image => boxed('image', px(0, 0), px(9, 9), { image });
  test.each([
    [text('a', on('a', 'top')), 'a.top → a.position → a.top'],
    [text('a', px(0, 0), { color: 'url(#x)' }), 'color'],
    [text('a', px(0, 0), { colour: '#fff' }), 'items/0'],
    [image('logo.png'), 'image'],
    [image('data:image/svg+xml;base64,PHN2Zy8+'), 'image'],
    [image('data:image/png;base64,PHN2Zy8+'), 'never fetched']
  ])('is refused for a bad item (%#)', (item, message) => {
    expect(() => restore(storedWith([item]))).toThrow(message);
  });
});

test('a name that leads nowhere is reported', () => {
  const check = item => () => checkItemTargets(figureWith([item]));
  expect(check({ kind: 'tracer', id: 't', plot: 'w', x: 0 })).toThrow('t follows w');
  expect(check(text('a', px(0, 0), { xAxis: 'index/y' }))).toThrow('The axes of a');
  expect(check(text('a', px(0, 0), { layer: 'top' }))).toThrow('Use background, plots, items.');
  expect(check(text('a', px(0, 0), { xAxis: 'index/x' }))).not.toThrow();
});
