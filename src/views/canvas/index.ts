import type { TranslationBundle } from '@jupyterlab/translation';
import { MessageLoop } from '@lumino/messaging';
import { Signal } from '@lumino/signaling';
import { Panel, SplitPanel, Widget } from '@lumino/widgets';
import type { Selection } from '../../core/data/selection';
import { dataOf, historiesOf, type FigurePart } from '../../core/edit/compose';
import { isOutOfView } from '../../core/edit/gestures/select';
import type { Zoom } from '../../core/edit/gestures/zoom';
import type { Figure, PlotOptions } from '../../core/figure/document';
import { plotType } from '../../core/plots';
import type { GridOptions } from '../../core/plots/grid';
import { defaultDisplay, type Display } from '../../core/plots/shared/display';
import { ChartView } from '../chart';
import { GridView } from '../grid';
import { sliceOf, SliceSliders } from './sliders';
import { ValuesSwitch } from './values-switch';

/** From this width a chart's table goes beside it, unless the canvas is taller than wide. */
const WIDE = 560;
/** No component has an empty name. */
const BESIDE = '';

export interface OptionsChange {
  name: string;
  /** All of the part's options. */
  options: PlotOptions;
}

/** A figure on screen with its tables, and below them the sliders of its slices. */
export class FigureCanvas extends Panel {
  readonly chart: ChartView;
  /** At the bottom, unless the owner puts it among its own controls. */
  readonly valuesSwitch: ValuesSwitch;
  /** A slider or a table's control was used. Keeping and presenting the options is up to the owner. */
  readonly optionsChanged = new Signal<this, OptionsChange>(this);
  private readonly split = new SplitPanel({ orientation: 'vertical' });
  private readonly sliders: SliceSliders;
  private readonly grids = new Map<string, GridView>();
  private parts: readonly FigurePart[] = [];
  private colorMap = defaultDisplay.colorMap;
  /** The options of a chart's table. They are the viewer's, not the component's. */
  private beside: Partial<GridOptions> = {};
  private arrangement = '';
  /** What was last revealed, and the chart's size when it was scrolled into view. */
  private sought: { name: string; size?: string } | undefined;

  constructor(
    private readonly trans: TranslationBundle,
    zoom?: Zoom
  ) {
    super();
    this.addClass('jp-CppScope-canvas');
    this.chart = new ChartView(zoom);
    this.sliders = new SliceSliders(trans, (name, slice) => this.change(name, { slice }));
    this.valuesSwitch = new ValuesSwitch(trans, () => this.presentTables());
    this.split.addWidget(this.chart);
    [this.split, this.sliders, this.valuesSwitch].forEach(widget => this.addWidget(widget));
    const { selection } = this.chart;
    selection.changed.on(() => {
      this.sought = undefined;
      this.presentTables(selection.current?.name);
    });
    this.chart.painted.connect(this.scrollToSought, this);
    // The size comes from CSS, of which Lumino hears nothing.
    const resizes = new ResizeObserver(() => this.arrange());
    resizes.observe(this.split.node);
    this.disposed.connect(() => resizes.disconnect());
  }

  /** Resolves once painted. */
  present(
    figure: Figure,
    parts: readonly FigurePart[],
    display: Display = defaultDisplay
  ): Promise<void> {
    this.parts = parts;
    this.colorMap = display.colorMap;
    const { selection } = this.chart;
    this.chart.setHidden(figure.plots.length === 0);
    if (!parts.some(({ name }) => name === selection.current?.name)) {
      selection.select(undefined);
    }
    this.sliders.present(parts);
    this.presentTables();
    return this.chart.present(figure, dataOf(parts), historiesOf(parts));
  }

  /** Selects elements and brings them into view. With `table`, a chart's values show too. */
  reveal(chosen: Selection, table: boolean): void {
    const { selection, zoom } = this.chart;
    const charted = this.parts.some(
      ({ name, type }) => name === chosen.name && plotType(type).chart
    );
    this.valuesSwitch.open ||= table && charted;
    // Anew, so that a table scrolls back to a cell that is selected already.
    selection.select(undefined);
    selection.select(chosen);
    this.sought = { name: chosen.name };
    if (this.chart.scene && isOutOfView(this.chart.scene, chosen)) {
      zoom.ranges.clear();
    }
  }

  /** Again at each size, since a table that opens makes the chart lay its plots out anew. */
  private scrollToSought(): void {
    const { sought, chart } = this;
    const size = JSON.stringify(chart.size);
    if (sought && sought.size !== size) {
      sought.size = size;
      const { box } =
        chart.scene?.panels.find(({ layers }) =>
          layers.some(one => one.plot.data === sought.name)
        ) ?? {};
      const { scrollTop, clientHeight } = chart.node;
      if (box && (box.y < scrollTop || box.y + box.height > scrollTop + clientHeight)) {
        chart.node.scrollTop = box.y + (box.height - clientHeight) / 2;
      }
    }
  }

  private change(name: string, change: PlotOptions): void {
    const options = this.parts.find(part => part.name === name)?.options;
    this.optionsChanged.emit({ name, options: { ...options, ...change } });
  }

  private changeBeside(name: string, { slice, ...own }: Partial<GridOptions>): void {
    this.beside = { ...this.beside, ...own };
    if (slice) {
      this.change(name, { slice });
    }
    this.presentTables();
  }

  private presentTables(preferred?: string): void {
    const visible = this.parts.filter(({ hidden }) => !hidden);
    const charts = visible.filter(({ type }) => plotType(type).chart);
    const tables = new Map(
      visible.filter(part => !charts.includes(part)).map(part => [part.name, part])
    );
    const chosen = this.valuesSwitch.offer(
      charts.map(({ name }) => name),
      preferred
    );
    const charted = charts.find(({ name }) => name === chosen);
    if (charted) {
      tables.set(BESIDE, { ...charted, options: { ...this.beside, slice: sliceOf(charted) } });
    }
    for (const [key, grid] of this.grids) {
      if (!tables.has(key)) {
        this.grids.delete(key);
        grid.dispose();
      }
    }
    for (const [key, part] of tables) {
      (this.grids.get(key) ?? this.addGrid(key, part)).present(part, this.colorMap);
    }
    this.arrange();
  }

  private addGrid(key: string, part: FigurePart): GridView {
    const change = (key === BESIDE ? this.changeBeside : this.change).bind(this);
    const grid = new GridView({ trans: this.trans, selection: this.chart.selection, change }, part);
    this.grids.set(key, grid);
    this.split.insertWidget(key === BESIDE ? 1 : this.split.widgets.length, grid);
    return grid;
  }

  /** Sizes that the user has dragged stay until something comes or goes. */
  private arrange(): void {
    const { split, grids, chart } = this;
    const { clientWidth: width, clientHeight: height } = split.node;
    const across = grids.size === 1 && grids.has(BESIDE) && width >= Math.max(WIDE, height);
    const arrangement = `${chart.isHidden} ${grids.size} ${across}`;
    if (arrangement !== this.arrangement) {
      this.arrangement = arrangement;
      split.orientation = across ? 'horizontal' : 'vertical';
      // Until it is fitted, a chart that was hidden may have no size, whatever its share.
      MessageLoop.sendMessage(split, Widget.Msg.FitRequest);
      split.setRelativeSizes(split.widgets.map(w => (w.isHidden ? 0 : w === chart ? 1.3 : 1)));
    }
    split.update();
  }
}
