/** How lines and points look. */
import type { Steps } from '../../draw/lines/pen';
import type { Color, Mark } from '../../draw/marks';
import type { LineStyle } from '../../figure/items';
import type { Controls } from './controls';
import type { Drawing, Viewport } from './drawing';

/** Strokes and spaces in turn, in line widths. Round ends add one width to each stroke. */
const DASHES = { solid: undefined, dashed: [4, 3.5], dotted: [0.1, 2.4], dashdot: [5, 3, 0.1, 3] };

/** Outlines about the origin for a radius of 1; a pair of NaN lifts the pen. */
const OUTLINES = {
  square: [-0.7, -0.7, 0.7, -0.7, 0.7, 0.7, -0.7, 0.7, -0.7, -0.7],
  diamond: [0, -1.1, 1.1, 0, 0, 1.1, -1.1, 0, 0, -1.1],
  triangle: [0, -1.1, 1, 0.65, -1, 0.65, 0, -1.1],
  cross: [-1, -1, 1, 1, NaN, NaN, -1, 1, 1, -1],
  plus: [-1.3, 0, 1.3, 0, NaN, NaN, 0, -1.3, 0, 1.3]
};

export type Marker = 'circle' | keyof typeof OUTLINES;
export const MARKERS = ['circle', ...Object.keys(OUTLINES)];
export type PointStyle = { color: string; marker: Marker | 'none'; markerSize: number };
export type AreaStyle = { steps: Steps; fill: boolean };

export const LINE_STYLE: LineStyle = { line: 'solid', width: 1.6 };
export const POINT_STYLE: PointStyle = { color: 'auto', marker: 'circle', markerSize: 5.5 };

export const LINE_CONTROLS: Controls<LineStyle> = {
  line: { kind: 'choice', label: 'Line', choices: Object.keys(DASHES) },
  width: { kind: 'number', label: 'Line width', min: 0.5, max: 8 }
};

export const POINT_CONTROLS: Controls<PointStyle> = {
  color: { kind: 'color', label: 'Colour' },
  marker: { kind: 'choice', label: 'Marker', choices: MARKERS },
  markerSize: { kind: 'number', label: 'Marker size', min: 1, max: 16 }
};

export function colorOf({ color }: { color: string }): Color {
  return color === 'auto' ? 0 : color;
}

/** A line width of one device pixel, but at most 2 pixels in a picture of low resolution. */
export function hairline({ ratio }: Pick<Viewport, 'ratio'>): number {
  return Math.min(1 / ratio, 2);
}

export function strokeOf(points: number[], { line, width }: LineStyle, color: Color): Mark {
  const dash = DASHES[line]?.map(length => length * width);
  return { kind: 'path', points, width, color, ...(dash && { dash }) };
}

/** Gives the lines of a drawing a style. One that has the default keeps its own, which may be thinner. */
export function restyled(drawing: Drawing, style: LineStyle & { color: string }): Drawing {
  const paint = (color: Color) => (color === 0 ? colorOf(style) : color);
  const plain = style.line === LINE_STYLE.line && style.width === LINE_STYLE.width;
  return {
    ...drawing,
    keys: drawing.keys.map(key => ({ ...key, colors: key.colors.map(paint) })),
    marks: view =>
      drawing.marks(view).map(mark => {
        if (mark.kind === 'path' && !plain) {
          return strokeOf(mark.points, style, paint(mark.color));
        }
        return 'color' in mark ? { ...mark, color: paint(mark.color) } : mark;
      })
  };
}

export function markersOf(centres: number[], marker: Marker, size: number, color: Color): Mark {
  const radius = size / 2;
  if (marker === 'circle') {
    return { kind: 'dots', points: centres, radius, color };
  }
  const points: number[] = [];
  for (let i = 0; i < centres.length; i += 2) {
    points.push(NaN, NaN, ...OUTLINES[marker].map((at, j) => centres[i + (j % 2)] + at * radius));
  }
  return { kind: 'path', points, width: 1.4, color };
}
