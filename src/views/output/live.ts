import { Panel, type Widget } from '@lumino/widgets';
import { composeFigure, type FigurePart } from '../../core/edit/compose';
import { Zoom } from '../../core/edit/gestures/zoom';
import { keepColumns, restore, type Restored } from '../../core/formats/stored/restore';
import { applyView, viewOf } from '../../core/formats/stored/view';
import { withType, type Style } from '../../core/plots/options';
import { FigureCanvas } from '../canvas';
import { addLink, element } from '../chart/overlay';
import type { OutputHost } from './host';
import { typeSelectors } from './types';

/** What the reader changed. It outlives the chart, and never goes into the notebook. */
export interface Choices {
  zoom: Zoom;
  parts: Map<string, Partial<Style & Pick<FigurePart, 'hidden'>>>;
}

/** A stored figure that can be zoomed, read and drawn as another type. */
export class LiveFigure extends Panel {
  private readonly stored: Restored;
  private readonly canvas: FigureCanvas;

  /** Throws if the figure is damaged, or from a newer version. `alone`, it has a tab to itself. */
  constructor(
    json: unknown,
    private readonly host: OutputHost,
    readonly choices: Choices = { zoom: new Zoom(), parts: new Map() },
    { limit, alone = false }: { limit?: number; alone?: boolean } = {}
  ) {
    super();
    this.stored = keepColumns(restore(json, limit), alone);
    if (this.stored.view) {
      applyView(choices.zoom, this.stored.figure, this.stored.view);
    }
    this.addClass('jp-CppScope-liveFigure');
    this.canvas = new FigureCanvas(host.trans, choices.zoom);
    this.canvas.chart.legendToggled.connect((_, name) => {
      this.choose(name, { hidden: !this.parts.find(part => part.name === name)?.hidden });
    });
    this.canvas.optionsChanged.connect((_, { name, options }) => this.choose(name, { options }));
    this.addWidget(this.canvas);
    this.addWidget(this.createBar());
    if (!alone) {
      this.guardWheel();
    }
  }

  /** Resolves once painted. */
  draw(): Promise<void> {
    const { parts, stored } = this;
    const figure = this.choices.parts.size
      ? composeFigure(parts, stored.display, stored.design)
      : stored.figure;
    // An output never follows the program, so there is no point in marking it as not live.
    const unmarked = <T>(one: T): T => ({ ...one, live: true });
    return this.canvas.present(
      { ...figure, plots: figure.plots.map(unmarked) },
      parts.map(unmarked),
      stored.display
    );
  }

  private get parts(): FigurePart[] {
    return this.stored.parts.map(part => ({ ...part, ...this.choices.parts.get(part.name) }));
  }

  private choose(name: string, change: Partial<FigurePart>): void {
    this.choices.parts.set(name, { ...this.choices.parts.get(name), ...change });
    // The chart shows its own failure.
    this.draw().catch(() => undefined);
  }

  private chooseType(name: string, type: string): void {
    const part = this.parts.find(one => one.name === name)!;
    this.choose(name, { ...withType({ options: {}, ...part }, type), hidden: false });
  }

  /** The wheel scrolls the notebook, unless Ctrl is held or the pointer has clicked and stayed. */
  private guardWheel(): void {
    const { node } = this.canvas;
    const engage = (on: boolean) => () => this.toggleClass('jp-mod-engaged', on);
    node.addEventListener('pointerdown', engage(true), true);
    node.addEventListener('pointerleave', engage(false));
    const guard = (event: WheelEvent): void => {
      if (!event.ctrlKey && !event.metaKey && !this.hasClass('jp-mod-engaged')) {
        event.stopPropagation();
      }
    };
    node.addEventListener('wheel', guard, { capture: true, passive: true });
  }

  private createBar(): Widget {
    const { trans, openInWindow } = this.host;
    const { display, design, types, view } = this.stored;
    const bar = new Panel();
    bar.addClass('jp-CppScope-outputBar');
    // Keys belong to these controls, not to the notebook's command mode.
    bar.node.dataset.lmSuppressShortcuts = 'true';
    element('div', 'outputTypes', bar.node).append(
      ...typeSelectors(this.parts, types, trans, (name, type) => this.chooseType(name, type))
    );
    element('div', 'outputHint', bar.node).textContent = trans.__('Click, then scroll to zoom');
    bar.addWidget(this.canvas.valuesSwitch);
    addLink(bar.node, trans.__('Reset zoom'), () => this.canvas.chart.resetZoom());
    addLink(bar.node, trans.__('Open in plot window'), () =>
      openInWindow(this.node, this.parts, display, design, view && viewOf(this.choices.zoom))
    );
    return bar;
  }
}
