import { finish } from '../../../../src/core/data/task';
import { lightTheme } from '../../../../src/core/draw/theme';
import { composeFigure } from '../../../../src/core/edit/compose';
import type { Figure } from '../../../../src/core/figure/document';
import { defaultDisplay } from '../../../../src/core/plots/shared/display';
import { buildScene } from '../../../../src/core/render/build';
import { prepareFigure } from '../../../../src/core/render/prepare';
import { doubles, part } from '../scenes';

export const u = part('u', 'series', doubles([1, 100, 10, NaN, 4]));

export const at = (x, y, unit?) => ({ x, y, ...(unit && { unit }) });
export const px = (x, y) => at(x, y, 'pixel');
export const on = (item, anchor, x = 0, y = 0) => ({ x, y, from: { item, anchor } });
export const line = (id, start, end, rest = {}) => ({ kind: 'line', id, start, end, ...rest });
export const text = (id, position, rest = {}) => ({
  kind: 'text',
  id,
  position,
  text: id,
  ...rest
});
export const boxed = (kind, topLeft, bottomRight, rest = {}) => ({
  kind,
  id: kind,
  topLeft,
  bottomRight,
  ...rest
});

export function figureWith(items, parts = [u], display = {}): Figure {
  return { ...composeFigure(parts, { ...defaultDisplay, ...display }), items };
}

export function show(figure, parts = [u], viewing = {}) {
  const drawings = finish(prepareFigure(figure, new Map(parts.map(p => [p.name, p.snapshot]))));
  const size = { width: 600, height: 400, ratio: 1 };
  return buildScene(figure, drawings, { ...size, zoom: new Map(), theme: lightTheme, ...viewing });
}

/** The positions and anchors of an item. */
export function pointsOf(scene, id) {
  const placed = scene.items?.find(({ item }) => item.id === id);
  return placed && { ...placed.positions, ...placed.anchors };
}

export const marksIn = scene =>
  [...scene.panels, ...(scene.overlays ?? [])].flatMap(({ marks }) => marks);
