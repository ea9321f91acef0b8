import type { TranslationBundle } from '@jupyterlab/translation';
import type { Axis } from '../../core/figure/axis';
import type { Figure, Plot } from '../../core/figure/document';
import type { AxisRect, ColorScale } from '../../core/figure/layout';
import type { Scene } from '../../core/render/scene';
import type { ChartView } from '../chart';
import type { Finder } from '../chart/tools';
import type { PopupMenu } from '../menu';
import type { Names } from './names';

/** What a section of the chart's context menu is given. */
export interface MenuContext {
  menu: PopupMenu;
  trans: TranslationBundle;
  chart: ChartView;
  figure: Figure;
  scene: Scene;
  names: Names;
  /** In the scene's pixels. */
  at: { x: number; y: number };
  /** What is under the pointer. An axis, a plot and a colour scale come with their axis rect. */
  rect?: AxisRect;
  axis?: Axis;
  plot?: Plot;
  colorScale?: ColorScale;
  /** Applies a pure edit as one undo step, and tells the user if it is refused. */
  edit(label: string, edit: (figure: Figure) => Figure): void;
  /** Opens the form for any part of the figure. */
  openProperties(title: string, find: Finder): void;
}

/** Adds the entries that suit what is under the pointer. Returning true leaves out later sections. */
export type MenuSection = (context: MenuContext) => boolean | void;
