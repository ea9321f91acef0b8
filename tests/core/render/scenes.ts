import { finish } from '../../../src/core/data/task';
import { localSnapshot } from '../../../src/core/data/values';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure, dataOf, historiesOf } from '../../../src/core/edit/compose';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { buildScene } from '../../../src/core/render/build';
import { readScene } from '../../../src/core/render/describe';
import { prepareFigure } from '../../../src/core/render/prepare';

export const doubles = (values, shape = [values.length], extra = {}) =>
  localSnapshot('float64', shape, Float64Array.from(values), extra);

export const part = (name, type, snapshot, rest = {}) => ({
  name,
  type,
  snapshot,
  live: true,
  ...rest
});

export function sceneOf(parts, { display = {}, width = 600, height = 400, zoom = new Map() } = {}) {
  const figure = composeFigure(parts, { ...defaultDisplay, ...display });
  const drawings = finish(prepareFigure(figure, dataOf(parts), historiesOf(parts)));
  return buildScene(figure, drawings, { width, height, zoom, ratio: 1, theme: lightTheme });
}

/** The read-out at a point given in the first plot's own coordinates. */
export function readAt(scene, x, y) {
  const { box, layers } = scene.panels[0];
  return readScene(scene, box.x + layers[0].view.x.pixel(x), box.y + layers[0].view.y.pixel(y))
    ?.lines;
}
