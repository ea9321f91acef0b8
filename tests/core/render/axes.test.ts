import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/core/data/task';
import { pngOf } from '../../../src/core/draw/png';
import { lightTheme } from '../../../src/core/draw/theme';
import {
  addAxis,
  linkAxes,
  removeAxis,
  rescale,
  setPlotAxes,
  updateAxis,
  updateRect
} from '../../../src/core/edit/axis-edits';
import { composeFigure } from '../../../src/core/edit/compose';
import { Zoom } from '../../../src/core/edit/gestures/zoom';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { buildScene } from '../../../src/core/render/build';
import { prepareFigure } from '../../../src/core/render/prepare';
import { doubles, part } from './scenes';

const series = (name, values) => part(name, 'series', doubles(values));
const u = series('u', [0, 10, 5, 5, 5, 5, 5, 5, 5]);
const r = series('r', [1, 1e-3, 0, -2, -200]);
const h = part('h', 'histogram', doubles([20, 30, 40]));
const [X, Y] = ['index/x', 'index/y'];

function draw(parts, edit = figure => figure) {
  const figure = edit(composeFigure(parts, defaultDisplay));
  const data = new Map<string, any>(parts.map(({ name, snapshot }) => [name, snapshot]));
  const drawings = finish(prepareFigure(figure, data));
  const zoom = new Zoom();
  zoom.follow(figure);
  const viewing = { width: 800, height: 400, theme: lightTheme, ratio: 1, zoom: zoom.ranges };
  const scene = () => buildScene(figure, drawings, viewing);
  const axes = () => scene().panels.flatMap(panel => panel.axes);
  const range = id => axes().find(axis => axis.id === id)!.scale.range;
  const { box } = scene().panels[0];
  const at = (x, y) => ({ x: box.x + x * box.width, y: box.y + y * box.height });
  const grip = gesture => zoom.grip(scene(), box.x + 1, box.y + 1, () => true, gesture)!;
  return { figure, zoom, scene, range, at, grip, panel: scene().panels[0] };
}

const near = (...ends: number[]) => ends.map(end => expect.closeTo(end, 9));

test('a plot gets a logarithmic axis of its own, which counts what it leaves out', () => {
  const twin = figure =>
    setPlotAxes(addAxis(figure, 'index', 'right', { scale: 'log', padding: 0 }), 'r', {
      yAxis: 'index/y2'
    });
  const { range, panel, figure } = draw([u, r], twin);
  expect([range(Y), range('index/y2')]).toEqual([near(-0.5, 10.5), [1e-3, 1]]);
  expect(panel.notes).toEqual(['r: 3 points with y ≤ 0 are left out of the logarithmic axis']);
  expect(removeAxis(figure, 'index/y2').plots[1].yAxis).toBe(Y);
  expect(() => removeAxis(figure, X)).toThrow('only horizontal axis');
});

test('a logarithmic axis can show the negative values', () => {
  const log = changes => figure => updateAxis(figure, Y, { scale: 'log', padding: 0, ...changes });
  const { range, panel } = draw([r], log({ sign: 'negative' }));
  expect(range(Y)).toEqual([-200, -2]);
  expect(panel.notes).toEqual(['r: 3 points with y ≥ 0 are left out of the logarithmic axis']);
  expect(panel.layers[0].view.y.pixel(-20)).toBeCloseTo(panel.box.height / 2);
  expect(draw([series('n', [-1, -100])], log({})).range(Y)).toEqual([-100, -1]);
  expect(draw([r], log({ range: [-1000, 1] })).range(Y)).toEqual([-1000, -2]);
});

test('rescaling fits one plot, or all', () => {
  const one = figure => rescale(updateAxis(figure, Y, { range: [3, 4] }), { plot: 'u' });
  expect(draw([u, r], one).range(Y)).toEqual(near(-0.5, 10.5));
  expect(draw([u, r], figure => rescale(one(figure))).range(Y)).toEqual(near(-210.5, 20.5));
});

test('odd data gets a range, and huge data a common factor', () => {
  expect(draw([series('c', [5, 5])]).range(Y)).toEqual([4.5, 5.5]);
  expect(draw([series('n', [NaN, NaN])]).range(Y)).toEqual([0, 1]);
  expect(draw([series('e', [])]).range(Y)).toEqual([0, 1]);
  const { labels } = draw([series('b', [-1.7e308, 1.7e308])]).scene();
  expect(labels.map(({ text }) => text)).toContain('×1e308');
});

test('a heatmap never lies on a logarithmic axis', () => {
  const m = part('m', 'heatmap', doubles([1, 2, 3, 4], [2, 2]));
  const log = figure => updateAxis(figure, 'cells:m/x', { scale: 'log' });
  expect(() => draw([m], log)).toThrow('m needs a linear axis');
  const { panel } = draw([m], figure => {
    figure.layout.cells[0].axes[0].scale = 'log';
    return figure;
  });
  expect(panel.axes[0].scale.kind).toBe('linear');
  expect(panel.notes).toEqual(['m: needs a linear x axis, so it has one']);
});

describe('gestures', () => {
  const square = changes => figure =>
    [X, Y].reduce(
      (next, id) => updateAxis(next, id, { range: [0, 100] }),
      updateRect(figure, 'index', changes)
    );

  test('each direction has its zoom factor, and can be locked', () => {
    const { zoom, grip, at, range } = draw([u], square({ zoomFactorY: 0.5, dragX: false }));
    zoom.scale(grip('zoom'), at(0, 1).x, at(0, 1).y, 0.75);
    expect([range(X), range(Y)]).toEqual([near(0, 75), near(0, 50)]);
    expect(grip('drag').axes.map(({ id }) => id)).toEqual([Y]);
  });

  test('a box zooms both directions, and a thin one only its length', () => {
    const { zoom, grip, at, range } = draw([u], square({}));
    zoom.frame(grip('zoom'), at(0.5, 0.1), at(0.2, 0.4));
    expect([range(X), range(Y)]).toEqual([near(20, 50), near(60, 90)]);
    zoom.reset([X, Y]);
    zoom.frame(grip('zoom'), at(0.5, 0.1), at(2, 0.1));
    expect([range(X), range(Y)]).toEqual([near(50, 100), [0, 100]]);
  });

  test('linked axes hold the data of both, and zoom and reset together', () => {
    const link = figure => linkAxes(figure, [X, figure.plots[1].xAxis]);
    const { figure, zoom, grip, at, range } = draw([u, h], link);
    const other = figure.plots[1].xAxis;
    const home = range(X);
    expect(home[0] < 0 && home[1] > 40).toBe(true);
    expect(range(other)).toEqual(home);
    zoom.scale(grip('zoom'), at(0, 0).x, at(0, 0).y, 0.5);
    expect(range(other)).toEqual(near(home[0], (home[0] + home[1]) / 2));
    zoom.reset([other]);
    expect(range(X)).toEqual(home);
  });
});

test('a background image keeps or ignores its aspect ratio, and is never a link', () => {
  const image = pngOf({ width: 2, height: 2, rgba: new Uint8ClampedArray(16) });
  const panelOf = background => draw([u], f => updateRect(f, 'index', { background })).panel;
  const picture = scaling => panelOf({ image, scaling }).background![0] as any;
  const { width, height } = panelOf({}).box;
  expect(picture('ignore').box).toMatchObject({ width, height });
  expect(picture('fit').box).toMatchObject({ width: height, height });
  expect(picture('none').box).toMatchObject({ width: 2, height: 2 });
  expect(picture('fill').part.height).toBeCloseTo((2 * height) / width);
  expect(() => panelOf({ image: 'logo.png' })).toThrow('never fetched');
});
