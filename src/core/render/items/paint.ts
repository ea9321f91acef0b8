/** Gives the shape of an item its pen and fill. */
import type { Box } from '../../draw/box';
import { contrastColor, TEXT_COLOR } from '../../draw/colors';
import type { Mark } from '../../draw/marks';
import { FONT_SIZE } from '../../draw/text';
import type { Theme } from '../../draw/theme';
import type { Item, ItemFill, ItemPen } from '../../figure/items';
import { strokeOf } from '../../plots/shared/style';
import { cutLines, cutPolygon, touches } from './geometry';
import { pictureMarks } from './picture';
import type { Shape } from './shapes';

const TINT = 0.15;
/** Amber like all that is selected, but dark enough for a thin line on white. */
const SELECTED = '#f09000';

/** Colours are those of CSS, or `none`. */
export interface ItemPaint {
  pen: Required<ItemPen>;
  fill: Required<ItemFill>;
}

export function paintOf(item: Item, selected: boolean, theme: Theme): ItemPaint {
  const bare = (item.kind === 'text' || item.kind === 'image') && !item.pen;
  const own = { color: bare ? 'none' : 'auto', width: 1.5, line: 'solid', ...item.pen } as const;
  // A selected item keeps a colour that the user chose, so that edits to it are visible.
  const kept = own.color === 'none' ? 'auto' : own.color;
  const pen = selected ? { ...own, color: kept, width: own.width + 1, ...item.selectedPen } : own;
  const usual = selected ? SELECTED : theme.text;
  const stroke = pen.color === 'auto' ? usual : pen.color;
  const isTracer = item.kind === 'tracer';
  const fill = selected && item.selectedFill ? { ...item.fill, ...item.selectedFill } : item.fill;
  const { color = fill || isTracer ? 'auto' : 'none', opacity } = fill ?? {};
  return {
    pen: { ...pen, color: stroke },
    fill: {
      color: color !== 'auto' ? color : stroke === 'none' ? usual : stroke,
      opacity: opacity ?? (color === 'auto' && !isTracer ? TINT : 1)
    }
  };
}

/** In pixels from the top left of `view`. */
export function marksOf(
  item: Item,
  shape: Shape,
  paint: ItemPaint,
  view: Box,
  theme: Theme
): Mark<string>[] {
  const { pen, fill } = paint;
  const { area = [], lines, ends = [], picture, texts } = shape;
  const marks: Mark<string>[] = [];
  const inside = cutPolygon(area, view);
  if (fill.color !== 'none') {
    marks.push({ kind: 'area', points: inside, ...fill });
  }
  if (item.kind === 'image' && picture && inside.length) {
    const [[x, width], [y, height]] = [0, 1].map(axis => {
      const all = inside.filter((_, i) => i % 2 === axis);
      return [Math.min(...all), Math.max(...all) - Math.min(...all)];
    });
    const box = { ...picture, x: picture.x - view.x, y: picture.y - view.y };
    marks.push(...pictureMarks(item.image, box, { x, y, width, height }));
  }
  if (pen.color !== 'none') {
    const { color, width } = pen;
    marks.push(strokeOf(cutLines(lines, view), pen, color) as Mark<string>);
    for (const { points, solid } of ends) {
      marks.push(
        solid
          ? { kind: 'area', points: cutPolygon(points, view), color, opacity: 1 }
          : { kind: 'path', points: cutLines([points], view), color, width }
      );
    }
  }
  if (item.kind === 'text' && texts && touches(view, area, 0)) {
    const { size = FONT_SIZE, color = 'auto', align, bold, rotation } = item;
    marks.push({
      kind: 'text',
      points: texts.flatMap(({ x, y }) => [x - view.x, y - view.y]),
      texts: texts.map(({ text }) => text),
      color: color === 'auto' ? textColorOver(fill, theme) : color,
      ...{ size, align, bold, rotation }
    });
  }
  return marks.filter(mark => !('points' in mark) || mark.points.length);
}

/** Text on a fill of the user's choice must stand out from that, whatever the theme. */
function textColorOver({ color, opacity }: ItemPaint['fill'], theme: Theme): string {
  const digits = /^#(..)(..)(..)$/.exec(color.replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3'))?.slice(1);
  const contrast =
    digits && contrastColor([...digits.map(pair => parseInt(pair, 16)), 255 * opacity]);
  return contrast && contrast !== TEXT_COLOR ? contrast : theme.text;
}
