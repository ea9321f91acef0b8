import type { Box } from '../../draw/box';
import type { Mark } from '../../draw/marks';
import type { Background } from '../../figure/axis';
import { pictureMarks, pictureSize } from '../items/picture';

/** The colour, and over it the image, which is centred unless it is stretched. */
export function backgroundMarks(
  { color, image = '', scaling = 'fill' }: Background,
  { width, height }: Box
): Mark<string>[] {
  const marks: Mark<string>[] = color
    ? [{ kind: 'boxes', boxes: [0, 0, width, height], opacity: 1, color }]
    : [];
  const size = pictureSize(image);
  if (!size) {
    return marks;
  }
  const ratios = [width / size.width, height / size.height];
  const even = { none: 1, fit: Math.min(...ratios), fill: Math.max(...ratios) };
  const [across, down] =
    scaling === 'ignore'
      ? [width, height]
      : [size.width * even[scaling], size.height * even[scaling]];
  const box = { x: (width - across) / 2, y: (height - down) / 2, width: across, height: down };
  return [...marks, ...pictureMarks(image, box, { x: 0, y: 0, width, height })];
}
