import { isHorizontal, rectsOf, type Figure } from '../figure/document';
import type { Scene } from '../figure/scene';
import type { ItemBase } from './document';
import type { ItemFrame } from './placed';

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
