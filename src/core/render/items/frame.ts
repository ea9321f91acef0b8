import { contains } from '../../draw/box';
import { isHorizontal, type Figure } from '../../figure/document';
import type { ItemBase } from '../../figure/items';
import { rectsOf } from '../../figure/layout';
import type { Panel, Scene } from '../scene';
import type { ItemFrame, Point } from '../scene/items';

/** With axes that are not in the figure any more, only the figure itself is left to refer to. */
export function frameOf(
  figure: Figure,
  scene: Scene,
  { xAxis, yAxis }: Pick<ItemBase, 'xAxis' | 'yAxis'>
): ItemFrame {
  const named = xAxis ?? yAxis;
  const rect = rectsOf(figure.layout).find(
    ({ axes }) => named === undefined || axes.some(({ id }) => id === named)
  );
  const panel = scene.panels.find(({ id }) => id === rect?.id);
  const [x, y] = [xAxis, yAxis].map((id, i) =>
    panel?.axes.find(axis => isHorizontal(axis) === !i && (id ?? axis.id) === axis.id)
  );
  const { width, height } = scene;
  return {
    figure: { x: 0, y: 0, width, height },
    rect: panel?.box,
    x: x?.scale,
    y: y?.scale,
    axes: x && y && { xAxis: x.id, yAxis: y.id }
  };
}

/** The topmost axis rect with plots at a point, which may be an inset. */
export function panelAt({ panels }: Scene, { x, y }: Point): Panel | undefined {
  return panels
    .filter(({ box, layers }) => layers.length && contains(box, x, y))
    .sort((a, b) => (b.level ?? 0) - (a.level ?? 0))[0];
}
