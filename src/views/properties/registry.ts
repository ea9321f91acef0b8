import type { TranslationBundle } from '@jupyterlab/translation';
import type { Axis } from '../../core/figure/axis';
import type { Figure, Plot } from '../../core/figure/document';
import type { AxisRect, ColorScale } from '../../core/figure/layout';
import type { Scene } from '../../core/render/scene';
import type { ChartView } from '../chart';
import type { PopupMenu } from '../menu';

/** Finds a part of a figure, as the very object that the figure holds. Undefined once it is gone. */
export type Finder = (figure: Figure) => object | undefined;

/** What a section of the chart's context menu is given. */
export interface MenuContext {
  menu: PopupMenu;
  trans: TranslationBundle;
  chart: ChartView;
  figure: Figure;
  scene: Scene;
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

const sections = new Map<string, { rank: number; section: MenuSection }>();

/** Lower ranks come first: 10 for items, 20 to 40 for plots, axes and rects, 50 for the layout. */
export function addMenuSection(id: string, rank: number, section: MenuSection): void {
  sections.set(id, { rank, section });
}

export function fillMenu(context: MenuContext): void {
  for (const { section } of [...sections.values()].sort((a, b) => a.rank - b.rank)) {
    // Lumino hides the separators that separate nothing.
    context.menu.addItem({ type: 'separator' });
    if (section(context) === true) {
      return;
    }
  }
}

type Opener = MenuContext['openProperties'];

const openers = new WeakMap<ChartView, Opener>();

export function serveProperties(chart: ChartView, opener: Opener): void {
  openers.set(chart, opener);
}

/** Opens the form for a part of the figure that a chart of the plot window shows. */
export function openProperties(chart: ChartView, title: string, find: Finder): void {
  openers.get(chart)?.(title, find);
}
