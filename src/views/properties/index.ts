import type { TranslationBundle } from '@jupyterlab/translation';
import { rectsOf } from '../../core/figure/layout';
import { figureOf } from '../../core/session/editing';
import type { Session, Sessions } from '../../core/session/sessions';
import type { ChartView } from '../chart';
import type { Finder } from '../chart/tools';
import { PopupMenu } from '../menu';
import { addAxisEntries } from './axis-menu';
import { Names } from './names';
import { addPlotEntries } from './plot-menu';
import { addColorScaleEntries, addRectEntries } from './rect-menu';
import type { MenuContext, MenuSection } from './section';
import { targetAt } from './target';
import { PropertiesWindow } from './window';

const plotSection: MenuSection = context =>
  context.plot && context.rect && addPlotEntries(context, context.plot, context.rect);
const axisSection: MenuSection = context => context.axis && addAxisEntries(context, context.axis);
const rectSection: MenuSection = context =>
  context.colorScale
    ? addColorScaleEntries(context, context.colorScale)
    : context.rect && addRectEntries(context, context.rect);

export const partSections = [plotSection, axisSection, rectSection];

/** The context menu and the property forms of one session's chart. */
export class ChartProperties {
  private form: PropertiesWindow | undefined;

  constructor(
    private readonly chart: ChartView,
    private readonly session: Session,
    private readonly sections: readonly MenuSection[],
    private readonly options: { sessions: Sessions; trans: TranslationBundle }
  ) {
    chart.openProperties = (title, find) => this.open(title, find);
    chart.disposed.connect(() => this.form?.dispose());
    chart.node.addEventListener('contextmenu', event => this.onContextMenu(event));
  }

  /** The menus of all the figure's axis rects, for those who have not tried a right-click. */
  showMenu(x: number, y: number): void {
    const context = this.contextAt({ x: -1, y: -1 });
    if (!context) {
      return;
    }
    const { menu, figure, scene, names, trans } = context;
    const rects = rectsOf(figure.layout);
    menu.add(trans.__('Or right-click any part of the figure'), () => undefined, {
      enabled: false
    });
    for (const rect of rects) {
      const box = scene.panels.find(({ id }) => id === rect.id)?.box;
      const at = box ? { x: box.x + 1, y: box.y + 1 } : context.at;
      const fill = (menu: PopupMenu) => this.fill({ ...context, menu, rect, at });
      if (rects.length > 1) {
        menu.addSubmenu(names.rect(rect), fill);
      } else {
        fill(menu);
      }
    }
    this.finish(context, x, y);
  }

  private onContextMenu(event: MouseEvent): void {
    // As elsewhere in JupyterLab, Shift gives the browser's menu. A text box keeps it, for pasting.
    if (event.shiftKey || (event.target as Element).closest('input, textarea')) {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    const context = this.contextAt(this.chart.pointOf(event));
    if (context) {
      this.fill({ ...context, ...targetAt(context.figure, context.scene, context.at) });
      this.finish(context, event.clientX, event.clientY);
    }
  }

  private contextAt(at: MenuContext['at']): MenuContext | undefined {
    const { chart } = this;
    const { figure, scene } = chart;
    const { trans } = this.options;
    if (!figure || !scene) {
      return undefined;
    }
    // The menu gives the focus back here, so that Ctrl+Z undoes what it did.
    chart.node.focus({ preventScroll: true });
    return {
      ...{ chart, figure, scene, at, trans, menu: new PopupMenu() },
      names: new Names(figure, trans),
      edit: (label, edit) => void chart.edit?.(label, edit),
      openProperties: (title, find) => this.open(title, find)
    };
  }

  private fill(context: MenuContext): void {
    for (const section of this.sections) {
      // Lumino hides the separators that separate nothing.
      context.menu.addItem({ type: 'separator' });
      if (section(context) === true) {
        return;
      }
    }
  }

  /** Every menu ends with the entries for the whole figure. */
  private finish({ menu, trans }: MenuContext, x: number, y: number): void {
    const { session, chart } = this;
    menu.addItem({ type: 'separator' });
    menu.add(trans.__('Figure Title and Properties…'), () =>
      this.open(trans.__('Figure'), figure => figure)
    );
    const reset = (): void => {
      chart.edit?.('reset', () => figureOf({ ...session, design: undefined }));
      chart.resetZoom();
    };
    menu.add(trans.__('Reset Layout and Annotations'), reset, { enabled: !!session.design });
    menu.open(x, y);
  }

  private open(title: string, find: Finder): void {
    const { chart, session, options } = this;
    this.form?.dispose();
    this.form = new PropertiesWindow({ ...options, chart, session, title, find });
    this.form.openNear(chart.node);
  }
}
