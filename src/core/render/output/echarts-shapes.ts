import { graphic } from 'echarts/core';
import type { Box } from '../../draw/box';
import type { Mark, Pixels } from '../../draw/marks';

/** Turns pixels into what the renderer takes: a canvas in a page, a data URL elsewhere. */
export interface ImageMaker {
  (pixels: Pixels): HTMLCanvasElement | string;
  /** An embedded image that is ready to draw. The renderer would draw any other a moment late. */
  decoded?: (href: string) => HTMLImageElement | undefined;
}

type Outline = Exclude<Mark<string>, { kind: 'image' | 'picture' | 'text' }>;

const SHAPE = 'cppscopeMark';

// One element for a whole mark; an element for each point would cost more than painting them.
graphic.registerShape(
  SHAPE,
  graphic.extendShape({
    type: SHAPE,
    buildPath: (path, shape) => trace(path as CanvasPath, (shape as { mark: Outline }).mark)
  })
);

function trace(path: CanvasPath, mark: Outline): void {
  if (mark.kind === 'boxes') {
    const { boxes } = mark;
    for (let i = 0; i < boxes.length; i += 4) {
      path.rect(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3]);
    }
    return;
  }
  const { points } = mark;
  for (let i = 0; i < points.length; i += 2) {
    const [x, y] = [points[i], points[i + 1]];
    if (mark.kind === 'dots') {
      path.moveTo(x + mark.radius, y);
      path.arc(x, y, mark.radius, 0, 2 * Math.PI);
    } else if (!Number.isNaN(x)) {
      if (i === 0 || Number.isNaN(points[i - 2])) {
        path.moveTo(x, y);
      } else {
        path.lineTo(x, y);
      }
    }
  }
}

export function isEmpty(mark: Mark<string>): boolean {
  return mark.kind === 'boxes' ? !mark.boxes.length : 'points' in mark && !mark.points.length;
}

/** A mark as an element of an ECharts custom series. */
export function elementOf(
  mark: Mark<string>,
  box: Box,
  makeImage: ImageMaker,
  fontFamily?: string
): object {
  if (mark.kind === 'text') {
    const { points, size, color, align = 'center', bold, rotation = 0 } = mark;
    const style = { align, verticalAlign: 'middle', fill: color, fontSize: size };
    const children = mark.texts.map((text, i) => ({
      type: 'text',
      x: box.x + points[2 * i],
      y: box.y + points[2 * i + 1],
      rotation: (-rotation * Math.PI) / 180,
      style: { ...style, fontFamily, fontWeight: bold ? 600 : 'normal', text }
    }));
    // Texts of an earlier frame would stay if this one has fewer.
    return { type: 'group', x: 0, y: 0, $mergeChildren: false, children };
  }
  if (mark.kind === 'picture') {
    const { href, part, mirrored } = mark;
    const { x, y, width, height } = mark.box;
    const image = makeImage.decoded?.(href) ?? href;
    const source = { sx: part.x, sy: part.y, sWidth: part.width, sHeight: part.height };
    const picture = {
      type: 'image',
      x: box.x + x + (mirrored[0] ? width : 0),
      y: box.y + y + (mirrored[1] ? height : 0),
      scaleX: mirrored[0] ? -1 : 1,
      scaleY: mirrored[1] ? -1 : 1,
      style: { x: 0, y: 0, width, height, image, ...source }
    };
    // In a group, so that the next mark in this place does not inherit its mirroring.
    return { type: 'group', x: 0, y: 0, $mergeChildren: false, children: [picture] };
  }
  if (mark.kind === 'image') {
    // ECharts would otherwise keep the position of the element that this one replaces.
    return { type: 'image', x: 0, y: 0, style: { ...box, image: makeImage(mark.pixels) } };
  }
  const style =
    mark.kind === 'path'
      ? {
          fill: 'none',
          stroke: mark.color,
          lineWidth: mark.width,
          lineDash: mark.dash ?? false,
          opacity: mark.opacity ?? 1,
          lineJoin: 'round',
          lineCap: 'round'
        }
      : { fill: mark.color, opacity: mark.opacity ?? 1 };
  // Nested, because ECharts copies every array that it finds at the top of a shape.
  return { type: SHAPE, x: box.x, y: box.y, shape: { mark }, style };
}
