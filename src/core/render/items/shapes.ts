/** The form and the anchors of each kind of item, in the figure's pixels. */
import type { Box } from '../../draw/box';
import { FONT_SIZE, textWidth } from '../../draw/text';
import type { Ending, Item, ItemKind, ItemOf } from '../../figure/items';
import type { Point } from '../scene/items';
import { direction, distance, flatten, mix, step } from './geometry';
import { pictureSize } from './picture';

export interface Shape {
  anchors: Record<string, Point>;
  /** Drawn with the pen. */
  lines: Point[][];
  /** Takes the fill. */
  area?: Point[];
  /** Line ends, which have the pen's colour and never its dashes. */
  ends?: { points: Point[]; solid: boolean }[];
  /** Its size is negative where it is mirrored. */
  picture?: Box;
  texts?: (Point & { text: string })[];
}

export interface Canvas {
  view: Box;
  penWidth: number;
}

type Points = Record<string, Point>;
type ShapeBuilder<Kind extends ItemKind> = (
  item: ItemOf<Kind>,
  at: Points,
  canvas: Canvas
) => Shape;

const TEXT_PADDING = 4;
const LEADING = 1.25;

/** Pairs of steps ahead and aside from the end of a line, in the size of the ending. */
const ENDINGS: Record<Exclude<Ending, 'none'>, number[][]> = {
  arrow: [
    [0, 0],
    [-1, 0.38],
    [-0.8, 0],
    [-1, -0.38]
  ],
  open: [
    [-0.8, 0.45],
    [0, 0],
    [-0.8, -0.45]
  ],
  bar: [
    [0, 0.5],
    [0, -0.5]
  ],
  square: [
    [0.3, 0.3],
    [0.3, -0.3],
    [-0.3, -0.3],
    [-0.3, 0.3]
  ],
  diamond: [
    [0.45, 0],
    [0, 0.45],
    [-0.45, 0],
    [0, -0.45]
  ],
  dot: circle(20).map(({ x, y }) => [0.35 * x, 0.35 * y])
};

function circle(count: number): Point[] {
  return Array.from({ length: count }, (_, i) => onCircle(i / count));
}

function onCircle(turns: number): Point {
  return { x: Math.cos(2 * Math.PI * turns), y: Math.sin(2 * Math.PI * turns) };
}

function closed(area: Point[]): Pick<Shape, 'lines' | 'area'> {
  return { area, lines: [[...area, area[0]]] };
}

/** A box from its corners, clockwise from the top left. */
function boxOf(corners: Point[]): Shape {
  const [topLeft, topRight, bottomRight, bottomLeft] = corners;
  const [top, right, bottom, left] = corners.map((corner, i) => mix(corner, corners[(i + 1) % 4]));
  const center = mix(topLeft, bottomRight);
  const anchors = { topLeft, topRight, bottomRight, bottomLeft, top, right, bottom, left, center };
  return { anchors, ...closed(corners) };
}

function upright(a: Point, b: Point): Shape {
  return boxOf([a, { x: b.x, y: a.y }, b, { x: a.x, y: b.y }]);
}

function withEndings(
  line: Point[],
  { head, tail }: { head?: Ending; tail?: Ending },
  { penWidth }: Canvas
): Pick<Shape, 'lines' | 'ends'> {
  const size = 7 + 2.5 * penWidth;
  const ends: Shape['ends'] = [];
  const points = [...line];
  for (const ending of [head, tail]) {
    const tip = points.at(-1)!;
    if (ending && ending !== 'none') {
      const away = points.map(point => distance(point, tip) >= size).lastIndexOf(true);
      const way = direction(points[Math.max(0, away)], tip);
      const outline = ENDINGS[ending].map(([a, b]) => step(tip, way, a * size, b * size));
      ends.push({ points: outline, solid: ending !== 'open' && ending !== 'bar' });
      if (ending === 'arrow' && away >= 0) {
        // The stroke stops inside the arrow, or it would blunt the tip.
        points.splice(away + 1, Infinity, step(tip, way, -0.7 * size));
      }
    }
    points.reverse();
  }
  return { lines: [points], ends };
}

const SHAPERS: { [Kind in ItemKind]: ShapeBuilder<Kind> } = {
  line: (item, { start, end }, canvas) => ({
    anchors: { center: mix(start, end) },
    ...withEndings([start, end], item, canvas)
  }),

  straight(_, { point1, point2 }, { view }) {
    const middle = { x: view.x + view.width / 2, y: view.y + view.height / 2 };
    const way = direction(point1, point2);
    const near = distance(point1, middle) < distance(point2, middle) ? point1 : point2;
    const foot = step(middle, way, 0, (near.y - middle.y) * way.x - (near.x - middle.x) * way.y);
    const reach = view.width + view.height;
    return { anchors: {}, lines: [[step(foot, way, -reach), step(foot, way, reach)]] };
  },

  curve(item, { start, startControl, endControl, end }, canvas) {
    const at = (t: number) => {
      const middle = mix(startControl, endControl, t);
      const [a, b] = [mix(start, startControl, t), mix(endControl, end, t)];
      return mix(mix(a, middle, t), mix(middle, b, t), t);
    };
    return { anchors: { center: at(0.5) }, ...withEndings(flatten(at, canvas.view), item, canvas) };
  },

  rectangle: (_, { topLeft, bottomRight }) => upright(topLeft, bottomRight),

  ellipse(_, { topLeft, bottomRight }, { view }) {
    const at = (turns: number) => {
      const { x, y } = onCircle(turns);
      const [across, down] = [x, y].map(part => mix(topLeft, bottomRight, (1 + part) / 2));
      return { x: across.x, y: down.y };
    };
    const rims = ['bottomRightRim', 'bottomLeftRim', 'topLeftRim', 'topRightRim'].map(
      (name, i): [string, Point] => [name, at((2 * i + 1) / 8)]
    );
    return {
      anchors: { ...upright(topLeft, bottomRight).anchors, ...Object.fromEntries(rims) },
      ...closed(flatten(at, view))
    };
  },

  image({ image, scaling = 'fit' }, { topLeft, bottomRight }) {
    const own = pictureSize(image) ?? { width: 1, height: 1 };
    const [dx, dy] = [bottomRight.x - topLeft.x, bottomRight.y - topLeft.y];
    const ratios = [Math.abs(dx) / own.width, Math.abs(dy) / own.height];
    const factor = scaling === 'none' ? 1 : (scaling === 'fit' ? Math.min : Math.max)(...ratios);
    const width = scaling === 'ignore' ? dx : (dx < 0 ? -factor : factor) * own.width;
    const height = scaling === 'ignore' ? dy : (dy < 0 ? -factor : factor) * own.height;
    if (scaling === 'fill' || scaling === 'ignore') {
      const [x, y] = [topLeft.x + (dx - width) / 2, topLeft.y + (dy - height) / 2];
      return { ...upright(topLeft, bottomRight), picture: { x, y, width, height } };
    }
    const far = { x: topLeft.x + width, y: topLeft.y + height };
    return { ...upright(topLeft, far), picture: { ...topLeft, width, height } };
  },

  text(item, { position }) {
    const { size = FONT_SIZE, align = 'center', verticalAlign = 'middle', rotation = 0 } = item;
    // An SVG would drop all but single spaces between words.
    const lines = item.text
      .split(/\r\n?|\n/)
      .map(line => line.replace(/\p{Cc}/gu, ' ').replace(/^ | (?= |$)|(?<= ) /g, '\u00a0'));
    const inner = Math.max(...lines.map(line => textWidth(line, item.bold ? 1.1 * size : size)));
    const [width, height] = [inner, lines.length * LEADING * size].map(n => n + 2 * TEXT_PADDING);
    const across = { left: 0, center: 0.5, right: 1 }[align];
    const down = { top: 0, middle: 0.5, bottom: 1 }[verticalAlign];
    const way = onCircle(rotation / 360);
    const at = (x: number, y: number) => step(position, way, x - across * width, y - down * height);
    return {
      ...boxOf([at(0, 0), at(width, 0), at(width, height), at(0, height)]),
      texts: lines.map((text, i) => ({
        text,
        ...at(TEXT_PADDING + across * inner, TEXT_PADDING + (i + 0.5) * LEADING * size)
      }))
    };
  },

  bracket({ length = 10, style = 'curly' }, { left, right }) {
    const way = direction(left, right);
    const middle = mix(left, right);
    const bend = Math.min(Math.abs(length), distance(left, right) / 4);
    const quarter = circle(32).slice(0, 9);
    const half = (end: Point, inward: number): Point[] => {
      const rise = style === 'curly' ? length / 2 : length;
      const run = style === 'square' ? 0 : inward * bend;
      const shoulder = quarter.map(({ x, y }) => step(end, way, run * (1 - x), -rise * y));
      const tip = quarter.map(({ x, y }) => step(middle, way, run * (y - 1), -rise * (2 - x)));
      return style === 'curly' ? [...shoulder, ...tip] : shoulder;
    };
    return {
      anchors: { center: step(middle, way, 0, -length) },
      lines: [[...half(left, 1), ...half(right, -1).reverse()]]
    };
  },

  tracer({ style = 'circle', size = 9 }, { position }, { view }) {
    const anchors = { position };
    const { x, y } = position;
    const near = (right: number, down: number) => ({
      x: x + (right * size) / 2,
      y: y + (down * size) / 2
    });
    if (style === 'circle') {
      return { anchors, ...closed(circle(24).map(point => near(point.x, point.y))) };
    }
    if (style === 'square') {
      return { ...upright(near(-1, -1), near(1, 1)), anchors };
    }
    const level = [view.x, view.x + view.width].map(x => ({ x, y }));
    const plumb = [view.y, view.y + view.height].map(y => ({ x, y }));
    const plus = [-1, 1].map(end => near(end, 0));
    const lines = {
      crosshair: [level, plumb],
      plus: [plus, [near(0, -1), near(0, 1)]],
      none: []
    };
    return { anchors, lines: lines[style] };
  }
};

export function shapeOf(item: Item, positions: Points, canvas: Canvas): Shape {
  return (SHAPERS[item.kind] as ShapeBuilder<ItemKind>)(item, positions, canvas);
}
