import type { Box, Size } from './box';

/** A CSS colour, or the number of one of the plot's own colours from the theme's palette. */
export type Color = string | number;

/** In pixels from the top left of the axis rect. Lists of points hold x and y in turn. */
export type Mark<Paint = Color> =
  /** A pair of NaN lifts the pen. `dash` has the lengths of strokes and spaces in turn. */
  | {
      kind: 'path';
      points: number[];
      width: number;
      dash?: number[];
      opacity?: number;
      color: Paint;
    }
  | { kind: 'dots'; points: number[]; radius: number; opacity?: number; color: Paint }
  /** Left, top, width and height in turn. */
  | { kind: 'boxes'; boxes: number[]; opacity: number; color: Paint }
  /** A filled polygon. */
  | { kind: 'area'; points: number[]; opacity: number; color: Paint }
  /** Plain texts, each centred on its point unless it says otherwise. */
  | ({ kind: 'text'; points: number[]; texts: string[]; size: number; color: Paint } & TextLayout)
  | Picture
  /** Fills the axis rect. */
  | { kind: 'image'; pixels: Pixels };

export interface TextLayout {
  align?: 'left' | 'center' | 'right';
  bold?: boolean;
  /** In degrees, clockwise about the point. */
  rotation?: number;
}

/** A `part` of an embedded image, in its own pixels, stretched over `box`. See `pictureMarks`. */
export interface Picture {
  kind: 'picture';
  href: string;
  size: Size;
  part: Box;
  box: Box;
  mirrored: readonly [x: boolean, y: boolean];
}

/** Rows of RGBA bytes, top first. */
export interface Pixels extends Size {
  rgba: Uint8ClampedArray<ArrayBuffer>;
}
