import type { Range } from '../../data/range';
import type { Renderer } from '../../draw/3d/raster';
import type { Box } from '../../draw/box';
import type { Color } from '../../draw/marks';
import type { Theme } from '../../draw/theme';
import type { Plot } from '../../figure/document';
import type { Camera } from '../../figure/layout';
import type { Drawing } from '../../plots/shared/drawing';
import type { Decorations, Label, Panel } from '../scene';

/** A plot with its drawing and its colours from the palette. */
export interface Entry {
  plot: Plot;
  drawing: Drawing;
  paint(color: Color): string;
}

/** By axis id. */
export type Ranges = ReadonlyMap<string, Range>;

export interface ViewState {
  theme: Theme;
  /** Device pixels per pixel. */
  ratio: number;
  /** Ranges that the user has zoomed to. */
  zoom: Ranges;
  /** Cameras that the user has moved, by the id of their axis rect. */
  cameras?: ReadonlyMap<string, Camera>;
  /** Draws 3-D geometries in place of the core's own rasteriser. */
  render?: Renderer;
  /** The plot area stays inside this, so that it lines up with others. */
  within?: Box;
}

/** What a cell, or a part of one, adds to the scene. */
export type Drawn = Partial<Decorations> & { panels: Panel[] };

/** The part of an axis rect between the legend and the notes. It ends at `bottom`. */
export type PlotArea = Omit<Panel, 'id' | 'notes'> & { bottom: number; labels: Label[] };
