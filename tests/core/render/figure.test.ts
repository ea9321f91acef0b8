import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { expect, test } from 'vitest';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure } from '../../../src/core/edit/compose';
import { Zoom } from '../../../src/core/edit/gestures/zoom';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { describeScene } from '../../../src/core/render/describe';
import { toOption } from '../../../src/core/render/output/echarts';
import { doubles, part, sceneOf } from './scenes';

const u = part('u', 'series', doubles([0, 10, 5]));
const v = part('v', 'series', doubles([100, 200]));
const m = part('m', 'heatmap', doubles([1, 2, 3, 4], [2, 2]));
const h = part('h', 'histogram', doubles([1, 2, 2]));
const rects = scene => scene.panels.filter(panel => panel.layers.length);

test('a figure is plain JSON, in which series share axes and a grid has no place', () => {
  const figure = composeFigure([u, m, v, part('g', 'grid', u.snapshot)], defaultDisplay);
  expect(JSON.parse(JSON.stringify(figure))).toEqual(figure);
  expect(figure.plots.map(plot => plot.xAxis)).toEqual(['index/x', 'cells:m/x', 'index/x']);
});

test('axis rects stack in a narrow view and stand abreast in a wide one', () => {
  const narrow = rects(sceneOf([u, m, h], { width: 250, height: 700 })).map(panel => panel.box);
  const wide = rects(sceneOf([u, m, h], { width: 1200, height: 300 })).map(panel => panel.box);
  for (const i of [1, 2]) {
    expect(narrow[i].y).toBeGreaterThan(narrow[i - 1].y + narrow[i - 1].height);
    expect(narrow[i].x + narrow[i].width).toBeLessThan(250);
    expect(wide[i].x).toBeGreaterThan(wide[i - 1].x + wide[i - 1].width);
  }
});

test('a hidden plot stays in the legend, and leaves the range', () => {
  const scene = sceneOf([
    { ...u, live: false },
    { ...v, hidden: true }
  ]);
  expect(scene.legend.map(entry => entry.text)).toEqual(['u (not live)', 'v']);
  expect(describeScene(scene)).toBe(
    'Series of u (not live), x from -0.04 to 2.04, y from -0.5 to 10.5.'
  );
});

test('a logarithmic axis says that it leaves values out', () => {
  expect(describeScene(sceneOf([u], { display: { logY: true } }))).toContain(
    '1 point with y ≤ 0 is left out'
  );
});

test('zoom outlives new data, but not its axis', () => {
  const zoom = new Zoom();
  zoom.follow(composeFigure([u], defaultDisplay));
  const scene = sceneOf([u], { display: { xRange: [0, 8] } });
  const { x, y, width } = scene.panels[0].box;
  zoom.scale(
    zoom.grip(scene, x + 1, y + 1, axis => axis.wheel)!,
    x + width / 4,
    y,
    0.5
  );
  zoom.follow(composeFigure([v, m], defaultDisplay));
  expect([...zoom.ranges]).toEqual([['index/x', [1, 5]]]);
  zoom.follow(composeFigure([m], defaultDisplay));
  expect(zoom.ranges.size).toBe(0);
});

test('a figure renders to SVG with no DOM, and its text stays text', () => {
  use([SVGRenderer]);
  const scene = sceneOf([{ ...u, name: '<script>' }, m], { display: { title: '{a|b} {value}' } });
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 600, height: 400 });
  chart.setOption(toOption(scene, lightTheme, () => 'data:image/png;base64,'));
  const svg = chart.renderToSVGString();
  chart.dispose();
  expect(svg).toContain('>&lt;script&gt;</text>');
  expect(svg).toContain('>{a|b} {value}</text>');
  expect(svg).toContain('>10</text>');
  expect(svg).toContain('<image');
  expect(svg).toContain(`stroke="${lightTheme.palette[0]}"`);
  expect(svg).not.toContain('NaN');
});
