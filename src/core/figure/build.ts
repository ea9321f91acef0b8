import type { ItemViewing } from '../items/place';
import { byLayer, withItems } from '../items/stack';
import { TEXT_COLOR } from '../math/colors';
import type { Color, Drawing } from '../plots/type';
import type { Figure } from './document';
import { placeRects } from './layout';
import { mergeDecor } from './legend';
import { layOutRect, type Entry, type Viewing } from './rect';
import type { Label, Scene } from './scene';
import { truncate } from './text';

const TITLE_SIZE = 14;
const TITLE_HEIGHT = 26;

/** Lays a figure out and reduces its data to the pixels there are. */
export function buildScene(
  figure: Figure,
  drawings: ReadonlyMap<string, Drawing>,
  viewing: Viewing & ItemViewing & { width: number; height: number }
): Scene {
  const { width, height, theme } = viewing;
  // Hidden plots count too, so that hiding one does not recolour the rest.
  let used = 0;
  const painted = figure.plots.map((plot): Entry => {
    const drawing = drawings.get(plot.id)!;
    const first = used;
    used += drawing.keys.filter(key => typeof key.colors[0] === 'number').length;
    const paint = (color: Color) =>
      color === TEXT_COLOR
        ? theme.text
        : typeof color === 'string'
          ? color
          : theme.palette[(first + color) % theme.palette.length];
    return { plot, drawing, paint };
  });
  const entries = byLayer(figure, painted);
  const top = figure.title ? TITLE_HEIGHT : 0;
  const cells = placeRects(figure.layout, { x: 0, y: top, width, height: height - top });
  const rects = cells.map(({ rect, box }) => {
    const own = entries.filter(({ plot }) => rect.axes.some(axis => axis.id === plot.xAxis));
    return layOutRect(rect, own, box, viewing);
  });
  const title: Label = {
    // Bold letters are about a tenth wider.
    text: truncate(figure.title, width - 16, TITLE_SIZE * 1.1),
    x: width / 2,
    y: TITLE_HEIGHT / 2 + 3,
    align: 'center',
    size: TITLE_SIZE,
    color: theme.text,
    bold: true
  };
  const scene = {
    width,
    height: Math.max(height, ...cells.map(({ box }) => box.y + box.height)),
    panels: rects.flatMap(rect => rect.panels),
    ...mergeDecor([{ labels: figure.title ? [title] : [] }, ...rects.map(rect => rect.decor)])
  };
  return withItems(figure, scene, viewing);
}
