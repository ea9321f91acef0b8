import { contains } from '../../core/draw/box';
import { uncoveredPanels } from '../../core/edit/gestures/layout';
import { pick } from '../../core/edit/gestures/select';
import { rectOfPlot } from '../../core/edit/sharing';
import type { Figure } from '../../core/figure/document';
import { rectsOf } from '../../core/figure/layout';
import { axisStrip } from '../../core/render/rect/axes';
import type { Scene } from '../../core/render/scene';
import type { MenuContext } from './section';

type Target = Pick<MenuContext, 'rect' | 'axis' | 'plot' | 'colorScale'>;

/** The parts of the figure that lie at a point of its scene. */
export function targetAt(figure: Figure, scene: Scene, { x, y }: MenuContext['at']): Target {
  const entry = scene.legend.findLast(({ box }) => contains(box, x, y));
  const listed = figure.plots.find(({ id }) => id === entry?.plot.id);
  if (listed) {
    return { plot: listed, rect: rectOfPlot(figure, listed) };
  }
  for (const panel of uncoveredPanels(scene, x, y)) {
    const placed = panel.axes.find(axis => contains(axisStrip(axis, panel.box), x, y));
    if (!placed && !contains(panel.box, x, y)) {
      continue;
    }
    const rect = rectsOf(figure.layout).find(one =>
      [one, ...one.colorScales].some(({ id }) => id === panel.id)
    );
    const picked = pick({ ...scene, panels: [panel] }, x, y);
    const layer = panel.layers.find(({ plot }) => plot.data === picked?.name);
    return {
      rect,
      axis: rect?.axes.find(({ id }) => id === placed?.id),
      colorScale: rect?.colorScales.find(({ id }) => id === panel.id),
      plot: figure.plots.find(({ id }) => id === layer?.plot.id)
    };
  }
  return {};
}
