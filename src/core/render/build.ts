import { TEXT_COLOR } from '../draw/colors';
import type { Color } from '../draw/marks';
import type { Figure } from '../figure/document';
import type { Drawing } from '../plots/shared/drawing';
import type { ItemViewState } from './items/place';
import { byLayer, withItems } from './items/stack';
import { edgeOf } from './layout/align';
import { arrange } from './layout/arrange';
import { titleHeight, titleIn } from './layout/decorations';
import type { Entry, ViewState } from './rect/entry';
import { withLinks } from './rect/ranges';
import type { Scene } from './scene';

/** Lays a figure out and reduces its data to the pixels there are. */
export function buildScene(
  figure: Figure,
  drawings: ReadonlyMap<string, Drawing>,
  viewing: ViewState & ItemViewState & { width: number; height: number }
): Scene {
  const { width, height, theme } = viewing;
  // Hidden plots count too, so that hiding one does not recolour the rest.
  let used = 0;
  const painted = figure.plots.map((plot): Entry => {
    const drawing = drawings.get(plot.id)!;
    const first = plot.firstColor ?? used;
    const count = drawing.keys.filter(key => typeof key.colors[0] === 'number').length;
    used = Math.max(used, first + count);
    const paint = (color: Color) =>
      color === TEXT_COLOR
        ? theme.text
        : typeof color === 'string'
          ? color
          : theme.palette[(first + color) % theme.palette.length];
    return { plot, drawing, paint };
  });
  const entries = byLayer(figure, painted);
  const zoom = withLinks(figure, entries, viewing.zoom);
  const top = figure.title ? titleHeight() : 0;
  const room = { x: 0, y: top, width, height: height - top };
  const arranged = arrange(figure.layout, entries, room, { ...viewing, zoom });
  const bottom = edgeOf(arranged.cells[0].box, 'bottom');
  if (figure.title) {
    arranged.labels.unshift(titleIn({ text: figure.title }, { ...room, y: 3, height: top }, theme));
  }
  return withItems(figure, { width, height: Math.max(height, bottom), ...arranged }, viewing);
}
