import type { TranslationBundle } from '@jupyterlab/translation';
import { Toolbar, ToolbarButton, type LabIcon } from '@jupyterlab/ui-components';
import { UUID } from '@lumino/coreutils';
import type { Message } from '@lumino/messaging';
import { Panel, Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors';
import { composeFigure } from '../../core/figure';
import { partOf } from '../../core/session/component';
import type { Follower } from '../../core/session/follower';
import type { Sessions } from '../../core/session/sessions';
import {
  clearIcon,
  insertIcon,
  manualIcon,
  plotIcon,
  resetIcon,
  settingsIcon,
  zoom3dIcon
} from '../icons';
import { SettingsWindow } from '../settings/window';
import { FigureCanvas } from './canvas';
import { StatusBar } from './status';

export interface PlotWindowOptions {
  sessions: Sessions;
  follower: Follower;
  trans: TranslationBundle;
  showManual(): void;
  insertAsCell(): void;
}

/** The plots of one notebook. Closing it loses nothing: the sessions outlive it. */
export class PlotWindow extends Panel {
  private readonly canvas: FigureCanvas;
  private readonly status: StatusBar;
  private readonly hint = new Widget();
  private readonly listeners: (() => void)[];
  private settings: SettingsWindow | undefined;
  private painted: Promise<void> = Promise.resolve();
  private scheduled = false;

  constructor(private readonly options: PlotWindowOptions) {
    super();
    const { sessions, follower, trans } = options;
    this.id = `jp-CppScope-window-${UUID.uuid4()}`;
    this.addClass('jp-CppScope-window');
    this.node.tabIndex = -1;
    Object.assign(this.title, { icon: plotIcon, closable: true });
    this.canvas = new FigureCanvas(trans);
    this.canvas.chart.legendToggled.connect((_, name) => {
      const component = sessions.active.components.find(candidate => candidate.name === name);
      if (component) {
        sessions.restyle(component, { hidden: !component.hidden });
      }
    });
    this.status = new StatusBar(trans, component => follower.evaluate(component));
    this.hint.addClass('jp-CppScope-hint');
    this.hint.node.textContent = trans.__(
      'Right-click a vector or matrix in the debugger’s Variables and choose Plot.'
    );
    [this.createToolbar(), this.hint, this.canvas, this.status].forEach(w => this.addWidget(w));
    const redraw = (): void => this.redraw();
    this.listeners = [sessions.changed.on(redraw), follower.specsRead.on(redraw)];
    redraw();
  }

  /** Resolves once the sessions' present state is on screen. */
  drawn(): Promise<void> {
    return this.painted;
  }

  showSettings(): void {
    if (!this.settings || this.settings.isDisposed) {
      this.settings = new SettingsWindow(this.options.sessions, this.options.trans);
    }
    this.settings.openNear(this.node);
  }

  override dispose(): void {
    this.listeners.forEach(remove => remove());
    this.settings?.dispose();
    super.dispose();
  }

  protected override onActivateRequest(): void {
    this.node.focus();
  }

  protected override onCloseRequest(message: Message): void {
    super.onCloseRequest(message);
    this.dispose();
  }

  /** Changes that come together, such as all components at one stop, are drawn once. */
  private redraw(): void {
    if (this.scheduled) {
      return;
    }
    this.scheduled = true;
    this.painted = Promise.resolve().then(async () => {
      this.scheduled = false;
      if (this.isDisposed) {
        return;
      }
      const { active } = this.options.sessions;
      const { specProblems } = this.options.follower;
      this.hint.setHidden(active.components.length > 0);
      this.canvas.setHidden(active.components.length === 0);
      this.status.present(active.components, specProblems);
      try {
        const parts = active.components.map(partOf);
        await this.canvas.present(composeFigure(parts, active.display), parts);
      } catch (error) {
        this.status.present(active.components, [messageOf(error), ...specProblems]);
        throw error;
      }
    });
    this.painted.catch(() => undefined);
  }

  private createToolbar(): Toolbar {
    const { sessions, trans, showManual, insertAsCell } = this.options;
    const toolbar = new Toolbar();
    toolbar.addClass('jp-CppScope-toolbar');
    const add = (icon: LabIcon, tooltip: string, onClick?: () => void): void => {
      const enabled = !!onClick;
      toolbar.addItem(icon.name, new ToolbarButton({ icon, tooltip, onClick, enabled }));
    };
    add(manualIcon, trans.__('Documentation'), showManual);
    add(settingsIcon, trans.__('Plot Settings'), () => this.showSettings());
    add(clearIcon, trans.__('Clear Plot'), () => sessions.clear());
    add(zoom3dIcon, trans.__('3-D Zoom'));
    add(resetIcon, trans.__('Reset Zoom'), () => this.canvas.chart.resetZoom());
    toolbar.addItem('spacer', Toolbar.createSpacerItem());
    add(insertIcon, trans.__('Insert as cell'), insertAsCell);
    return toolbar;
  }
}
