import { Toolbar, type LabIcon } from '@jupyterlab/ui-components';
import { UUID } from '@lumino/coreutils';
import type { Message } from '@lumino/messaging';
import { Panel, Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import type { Task } from '../../core/data/task';
import { composeFigure } from '../../core/edit/compose';
import type { Follower } from '../../core/session/follower';
import { HeldLimits } from '../../core/session/history/held-limits';
import type { Sessions } from '../../core/session/sessions';
import { ActionButton } from '../action-button';
import { FigureCanvas } from '../canvas';
import type { ChartView } from '../chart';
import { HistoryViews, type Shown } from '../history';
import { plotIcon, resetIcon } from '../icons';
import { runInSlices } from '../time-slicing';
import { TimelineBar, type TimelineOptions } from '../timeline/bar';
import { DrawScheduler } from './draw-scheduler';
import { StatusBar } from './status';
import { ZoomButton } from './zoom-button';

export interface FrameOptions extends TimelineOptions {
  sessions: Sessions;
  follower: Follower;
}

/** A dockable view of some components. Closing it loses nothing: the sessions outlive it. */
export abstract class PlotFrame<Options extends FrameOptions = FrameOptions> extends Panel {
  protected abstract readonly canvas: FigureCanvas;
  protected readonly toolbar = new Toolbar();
  protected readonly hint = new Widget();
  protected readonly status: StatusBar;
  protected readonly timeline: TimelineBar;
  protected readonly history: HistoryViews;
  private readonly scheduler = new DrawScheduler(() => this.draw());
  private turn = 0;
  private readonly zoomButton = new ZoomButton(this.options.trans);

  constructor(protected readonly options: Options) {
    super();
    const { sessions, follower, player, trans } = options;
    this.id = `jp-CppScope-window-${UUID.uuid4()}`;
    this.node.tabIndex = -1;
    Object.assign(this.title, { icon: plotIcon, closable: true });
    this.toolbar.addClass('jp-CppScope-toolbar');
    this.hint.addClass('jp-CppScope-hint');
    this.status = new StatusBar(trans, component => follower.evaluate(component));
    this.timeline = new TimelineBar(sessions.timeline, options);
    this.timeline.listenTo(this.node);
    const redraw = (): void => this.scheduler.request();
    const drawn = (): Promise<void> => this.drawn();
    player.audience.add(drawn);
    const { slot } = this.timeline;
    const canvas = (): FigureCanvas => this.canvas;
    this.history = new HistoryViews({ sessions, trans, slot, canvas, redraw, drawn });
    for (const change of [sessions.changed, sessions.timeline.changed, follower.specsRead]) {
      this.disposed.connect(change.on(redraw));
    }
    this.disposed.connect(
      () => player.audience.delete(drawn) && !player.audience.size && player.pause()
    );
    redraw();
  }

  /** Resolves once the sessions' present state is on screen. */
  drawn(): Promise<void> {
    return this.scheduler.done;
  }

  /** Called before each drawing, and never before the constructor has ended. */
  protected abstract shown(): Shown;

  /** A canvas whose sliders and tables change the components on show. */
  protected createCanvas(): FigureCanvas {
    const { sessions, trans } = this.options;
    const canvas = new FigureCanvas(trans);
    canvas.optionsChanged.connect((_, { name, options }) => {
      const component = this.shown().components.find(candidate => candidate.name === name);
      if (component) {
        sessions.restyle(component, { options });
      }
    });
    this.history.connect(canvas);
    return canvas;
  }

  protected addButton(icon: LabIcon, tooltip: string, onClick: () => void): ActionButton {
    const button = new ActionButton({ icon, tooltip, onClick });
    this.toolbar.addItem(icon.name, button);
    return button;
  }

  protected addZoomButtons(afterReset?: (chart: ChartView) => void): void {
    this.toolbar.addItem('zoom3d', this.zoomButton);
    this.addButton(resetIcon, this.options.trans.__('Reset Zoom'), () => {
      this.canvas.chart.resetZoom();
      afterReset?.(this.canvas.chart);
      this.history.resetZoom();
    });
  }

  protected override onActivateRequest(): void {
    this.node.focus();
  }

  protected override onCloseRequest(message: Message): void {
    super.onCloseRequest(message);
    this.dispose();
  }

  /** A long history is measured in the background, and the plot is drawn again after that. */
  private steadied(shown: Shown): Shown {
    const turn = ++this.turn;
    this.timeline.measuring = false;
    if (!this.options.sessions.timeline.steady) {
      HeldLimits.release(this.options.sessions.components);
      return shown;
    }
    const steady = new HeldLimits(shown);
    let done = false;
    function* measure(): Task<void> {
      yield* steady.measure();
      done = true;
    }
    // Its first slice runs at once, and for a new snapshot or two that is all.
    const measured = runInSlices(measure(), () => turn === this.turn && !this.isDisposed);
    if (!done) {
      this.timeline.measuring = true;
      // A snapshot that cannot be drawn says so when it is on show.
      measured.then(
        () => done && this.scheduler.request(),
        () => undefined
      );
    }
    return { ...shown, parts: steady.hold(shown.parts) };
  }

  private async draw(): Promise<void> {
    if (this.isDisposed) {
      return;
    }
    const { sessions, follower, trans } = this.options;
    const shown = this.steadied(this.shown());
    const { components, parts, display, design, hint } = this.history.amend(shown);
    const { position } = sessions.timeline;
    const { specProblems } = follower;
    this.zoomButton.follow(this.canvas.chart);
    const early = components.length > 0 && !!position && parts.length === 0;
    this.hint.node.textContent = early
      ? trans.__('Nothing to show at this point of the history.')
      : hint;
    this.hint.setHidden(components.length > 0 && !early);
    this.canvas.setHidden(!this.hint.isHidden);
    this.timeline.setHidden(components.length === 0);
    this.timeline.present();
    this.status.present(components, specProblems, position);
    try {
      await this.canvas.present(composeFigure(parts, display, design), parts, display);
    } catch (error) {
      this.status.present(components, [messageOf(error), ...specProblems], position);
      throw error;
    }
  }
}
