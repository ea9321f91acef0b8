import type { Range } from '../../data/range';
import { finish } from '../../data/task';
import { lightTheme } from '../../draw/theme';
import { dataOf, historiesOf, type FigurePart } from '../../edit/compose';
import type { Figure } from '../../figure/document';
import { mapRects } from '../../figure/layout';
import { buildScene } from '../../render/build';
import { prepareFigure } from '../../render/prepare';

/** Ranges do not depend on the size, and a small scene is quick. */
const VIEWING = { width: 200, height: 160, theme: lightTheme, ratio: 1, zoom: new Map() };

/** The figure with the limits that it has for these parts written in, for a file with no history. */
export function withFixedLimits(figure: Figure, parts: readonly FigurePart[]): Figure {
  const drawings = finish(prepareFigure(figure, dataOf(parts), historiesOf(parts)));
  const { panels } = buildScene(figure, drawings, VIEWING);
  const layout = mapRects(figure.layout, rect => {
    const layers = panels.find(({ id }) => id === rect.id)?.layers ?? [];
    const fixed = <T extends object>(scale: T, range?: Range): T =>
      range ? { ...scale, range: [...range] } : scale;
    const axes = rect.axes.map(axis => {
      const ranges = layers.flatMap(({ plot, view }) =>
        plot.xAxis === axis.id ? [view.x.range] : plot.yAxis === axis.id ? [view.y.range] : []
      );
      return fixed(axis, ranges[0]);
    });
    const colorScales = rect.colorScales.map(scale =>
      fixed(scale, layers.find(({ plot }) => plot.colorScale === scale.id)?.view.color?.range)
    );
    const z = layers[0]?.view.space?.axisBox.scales[2].range;
    const space = rect.space && { space: { ...rect.space, z: fixed(rect.space.z, z) } };
    return { ...rect, axes, colorScales, ...space };
  });
  return { ...figure, layout };
}
