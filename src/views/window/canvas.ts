import type { TranslationBundle } from '@jupyterlab/translation';
import { SplitPanel } from '@lumino/widgets';
import type { Figure, FigurePart } from '../../core/figure';
import type { Zoom } from '../../core/figure/zoom';
import { plotType } from '../../core/plots';
import { ChartView } from '../chart';
import { GridView } from '../grid';

/** A figure on screen, and below that a table for each part that is shown as one. */
export class FigureCanvas extends SplitPanel {
  readonly chart: ChartView;
  private readonly grids = new Map<string, GridView>();
  /** The size comes from CSS, of which Lumino hears nothing. */
  private readonly resizes = new ResizeObserver(() => this.update());

  constructor(
    private readonly trans: TranslationBundle,
    zoom?: Zoom
  ) {
    super({ orientation: 'vertical' });
    this.addClass('jp-CppScope-canvas');
    this.chart = new ChartView(zoom);
    this.addWidget(this.chart);
    this.resizes.observe(this.node);
  }

  /** Resolves once painted. */
  present(figure: Figure, parts: readonly FigurePart[]): Promise<void> {
    const tables = parts.filter(({ type, hidden }) => !hidden && !plotType(type).chart);
    const layout = (): string => `${this.chart.isHidden} ${this.grids.size}`;
    const before = layout();
    this.presentTables(tables);
    this.chart.setHidden(figure.plots.length === 0);
    if (layout() !== before) {
      this.setRelativeSizes(this.widgets.map(widget => (widget.isHidden ? 0 : 1)));
    }
    return this.chart.present(figure, new Map(parts.map(part => [part.name, part.snapshot])));
  }

  override dispose(): void {
    this.resizes.disconnect();
    super.dispose();
  }

  private presentTables(tables: FigurePart[]): void {
    for (const [name, grid] of this.grids) {
      if (!tables.some(part => part.name === name)) {
        this.grids.delete(name);
        grid.dispose();
      }
    }
    for (const part of tables) {
      const grid = this.grids.get(part.name) ?? new GridView(this.trans);
      if (!this.grids.has(part.name)) {
        this.grids.set(part.name, grid);
        this.addWidget(grid);
      }
      grid.present(part);
    }
  }
}
