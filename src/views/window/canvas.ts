import type { TranslationBundle } from '@jupyterlab/translation';
import { SplitPanel } from '@lumino/widgets';
import { composeFigure } from '../../core/figure';
import { plotType } from '../../core/plots';
import { newest, type Component } from '../../core/session/component';
import type { Session, Sessions } from '../../core/session/sessions';
import { ChartView } from '../chart';
import { GridView } from '../grid';

/** One session on screen: its figure, and below that a table for each component shown as one. */
export class SessionCanvas extends SplitPanel {
  readonly chart = new ChartView();
  private readonly grids = new Map<Component, GridView>();

  constructor(
    sessions: Sessions,
    private readonly trans: TranslationBundle
  ) {
    super({ orientation: 'vertical' });
    this.addClass('jp-CppScope-canvas');
    this.addWidget(this.chart);
    this.chart.legendToggled.connect((_, name) => {
      const component = sessions.active.components.find(candidate => candidate.name === name);
      if (component) {
        sessions.restyle(component, { hidden: !component.hidden });
      }
    });
  }

  /** Resolves once painted. */
  present({ components, display }: Session): Promise<void> {
    const parts = components.map(component => ({ ...component, snapshot: newest(component) }));
    const figure = composeFigure(parts, display);
    const tables = components.filter(({ type, hidden }) => !hidden && !plotType(type).chart);
    const layout = (): string => `${this.chart.isHidden} ${this.grids.size}`;
    const before = layout();
    this.presentTables(tables);
    this.chart.setHidden(figure.plots.length === 0);
    if (layout() !== before) {
      this.setRelativeSizes(this.widgets.map(widget => (widget.isHidden ? 0 : 1)));
    }
    return this.chart.present(figure, new Map(parts.map(part => [part.name, part.snapshot])));
  }

  private presentTables(tables: Component[]): void {
    for (const [component, grid] of this.grids) {
      if (!tables.includes(component)) {
        this.grids.delete(component);
        grid.dispose();
      }
    }
    for (const component of tables) {
      const grid = this.grids.get(component) ?? new GridView(this.trans);
      if (!this.grids.has(component)) {
        this.grids.set(component, grid);
        this.addWidget(grid);
      }
      grid.present(component);
    }
  }
}
