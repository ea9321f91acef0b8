import { redoIcon, Toolbar, undoIcon } from '@jupyterlab/ui-components';
import { holdLayout } from '../../core/edit/fixed-columns';
import type { Component, SessionId } from '../../core/session/components/component';
import { figureOf } from '../../core/session/editing';
import { partsAt } from '../../core/session/history/timeline-parts';
import { enableArranging } from '../arrange';
import { addLayoutEntries } from '../arrange/menu';
import type { FigureCanvas } from '../canvas';
import type { ChartView } from '../chart';
import { AnnotationControls } from '../editor';
import { itemSection } from '../editor/menu';
import { exportButton, type ExportActions } from '../export/button';
import type { Shown } from '../history';
import { axesIcon, clearIcon, insertIcon, manualIcon, settingsIcon } from '../icons';
import { ChartProperties, partSections } from '../properties';
import { SettingsWindow } from '../settings/window';
import { PlotFrame, type FrameOptions } from './frame';
import { keepCameras, resetCameras } from './keep-camera';
import { keepZoom } from './keep-zoom';
import { RefusalNotice } from './refusal';
import { SessionTabs } from './tabs';
import { UndoNotice } from './undo-notice';

/** A chart's context menu, from the top down. */
const MENU = [itemSection, ...partSections, addLayoutEntries];

export interface PlotWindowOptions extends FrameOptions, ExportActions {
  showManual(): void;
  insertAsCell(): void;
  /** Shows the component in a dockable panel of its own. */
  openPanel(component: Component): void;
}

/** The three sessions of one notebook. */
export class PlotWindow extends PlotFrame<PlotWindowOptions> {
  /** That of the active session. */
  protected canvas: FigureCanvas;
  /** One for each session, so that its zoom, camera and scroll position outlast a change of tab. */
  private readonly canvases = new Map<SessionId, FigureCanvas>();
  private readonly properties = new Map<SessionId, ChartProperties>();
  private readonly tabs: SessionTabs;
  private readonly notice: UndoNotice;
  private readonly refusal: RefusalNotice;
  private readonly annotating: AnnotationControls;
  private settings: SettingsWindow | undefined;

  constructor(options: PlotWindowOptions) {
    super(options);
    const { sessions, trans } = options;
    this.addClass('jp-CppScope-window');
    this.tabs = new SessionTabs(sessions, trans);
    this.notice = new UndoNotice(sessions.steps, trans);
    this.refusal = new RefusalNotice(trans);
    this.canvas = this.canvasOf(sessions.active.id);
    this.annotating = new AnnotationControls(trans, this.canvas.chart);
    this.fillToolbar();
    const { toolbar, tabs, annotating, hint, canvas, history, notice, refusal, status } = this;
    const rows = [toolbar, tabs, annotating.bar, hint, canvas, history, notice, refusal, status];
    rows.forEach(widget => this.addWidget(widget));
    // Last, so that its buttons stay under the pointer while status lines come and go.
    this.addWidget(this.timeline);
  }

  showSettings(): void {
    if (!this.settings || this.settings.isDisposed) {
      this.settings = new SettingsWindow(this.options);
    }
    this.settings.openNear(this.node);
  }

  chartOf(id: SessionId): ChartView | undefined {
    return this.canvases.get(id)?.chart;
  }

  override dispose(): void {
    this.settings?.dispose();
    this.canvases.forEach(canvas => canvas.dispose());
    super.dispose();
  }

  protected shown(): Shown {
    const { sessions, trans } = this.options;
    const { id, components, display, design } = sessions.active;
    const canvas = this.canvasOf(id);
    if (canvas !== this.canvas) {
      this.insertWidget(this.widgets.indexOf(this.canvas), canvas);
      this.canvas.parent = null;
      this.canvas = canvas;
    }
    this.tabs.present();
    this.annotating.follow(canvas.chart);
    const hint = {
      data: trans.__('Right-click a vector or matrix in the debugger’s Variables and choose Plot.'),
      curve: trans.__('Plot y vs x, a 2×N or N×2 matrix, or a function of one number.'),
      surface: trans.__('Plot a matrix as a surface, N×3 points, or a function of two numbers.')
    }[id];
    const parts = partsAt(components, sessions.timeline.position);
    return { components, parts, display, design, hint };
  }

  private canvasOf(id: SessionId): FigureCanvas {
    const { sessions } = this.options;
    let canvas = this.canvases.get(id);
    if (!canvas) {
      this.canvases.set(id, (canvas = this.createCanvas()));
      const [{ chart }, session] = [canvas, sessions.get(id)];
      chart.edit = (label, edit, gesture) =>
        this.refusal.attempt(() =>
          sessions.display.editFigure(
            session,
            label,
            figure => holdLayout(figure, edit(figure), chart.size),
            gesture
          )
        );
      keepZoom(chart, figureOf(session), session.view, view =>
        sessions.display.keepView(session, view)
      );
      this.properties.set(id, new ChartProperties(chart, session, MENU, this.options));
      keepCameras(chart);
      enableArranging(chart, this.options.trans);
      chart.legendToggled.connect((_, name) => {
        const component = sessions.get(id).components.find(candidate => candidate.name === name);
        if (component) {
          sessions.restyle(component, { hidden: !component.hidden });
        }
      });
    }
    return canvas;
  }

  private fillToolbar(): void {
    const { sessions, trans, showManual, insertAsCell } = this.options;
    const { steps } = sessions;
    this.addButton(manualIcon, trans.__('Documentation'), showManual);
    this.addButton(settingsIcon, trans.__('Plot Settings'), () => this.showSettings());
    const figure = this.addButton(axesIcon, trans.__('Axes and Figure'), () => {
      const { left, bottom } = figure.node.getBoundingClientRect();
      this.properties.get(sessions.active.id)?.showMenu(left, bottom);
    });
    this.addButton(clearIcon, trans.__('Clear Plot'), () => {
      sessions.list.clear();
      // So that Ctrl+Z comes here, and not to the notebook.
      this.node.focus();
    });
    this.toolbar.addItem('annotate', this.annotating.annotateButton);
    this.toolbar.addItem('boxZoom', this.annotating.boxZoomButton);
    this.addZoomButtons(resetCameras);
    this.toolbar.addItem('spacer', Toolbar.createSpacerItem());
    const undo = this.addButton(undoIcon, trans.__('Undo'), () => steps.undo());
    const redo = this.addButton(redoIcon, trans.__('Redo'), () => steps.redo());
    this.addButton(insertIcon, trans.__('Insert as cell'), insertAsCell);
    const exporting = exportButton(this.options, trans);
    this.toolbar.addItem('export', exporting);
    const followPlots = (): void => {
      figure.enabled = exporting.enabled = sessions.active.components.length > 0;
    };
    const followSteps = (): void => {
      undo.enabled = !!steps.nextUndo;
      redo.enabled = !!steps.nextRedo;
      this.notice.present();
    };
    this.disposed.connect(sessions.changed.on(followPlots));
    this.disposed.connect(steps.changed.on(followSteps));
    followPlots();
    followSteps();
  }
}
