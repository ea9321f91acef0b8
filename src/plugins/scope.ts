import type { JupyterFrontEnd } from '@jupyterlab/application';
import { Notification, type ISessionContext } from '@jupyterlab/apputils';
import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Signal } from '@lumino/signaling';
import type { Display, FigurePart } from '../core/figure';
import { Program } from '../core/link/program';
import { partOf, type Component } from '../core/session/component';
import { Follower } from '../core/session/follower';
import { Sessions } from '../core/session/sessions';
import type { Snapshot } from '../core/snapshot';
import { KernelTransport } from '../kernel/transport';
import type { ComponentPanel } from '../views/window/component-panel';
import type { PlotWindow } from '../views/window/window';
import { dock } from './dock';
import { notifyError } from './notify';
import { CommandIDs, type Owner } from './tokens';

const MIB = 2 ** 20;
/** How long a request may wait before the user is told why. */
const PATIENCE_MS = 300;

export interface Services {
  app: JupyterFrontEnd;
  settings?: ISettingRegistry.ISettings;
  trans: TranslationBundle;
  /** Makes this scope's notebook the current one. */
  focus(): void;
}

/** CppScope for one notebook or console: its program, what is plotted, and the plot window. */
export class Scope {
  readonly sessions = new Sessions();
  readonly follower: Follower;
  readonly transport: KernelTransport;
  readonly program: Program;
  private window: PlotWindow | undefined;
  private panels: ComponentPanel[] = [];

  constructor(
    private readonly context: ISessionContext,
    private readonly owner: () => Owner | undefined,
    private readonly services: Services
  ) {
    this.transport = new KernelTransport(context);
    this.program = new Program(this.transport);
    this.follower = new Follower(this.program, this.sessions);
    this.transport.lost.on(reason => this.follower.lose(reason));
    this.transport.found.on(() => this.follower.resume());
    context.propertyChanged.connect(this.retitle, this);
    services.settings?.changed.connect(this.applySettings, this);
    this.applySettings();
  }

  /** Resolves once drawn. */
  async plot(expression: string, type?: string): Promise<void> {
    // The window's code loads while the kernel answers.
    const plotted = this.patiently(expression, this.follower.plot(expression, type));
    await Promise.all([plotted, import('../views/window/window')]);
    await (await this.open(false)).drawn();
  }

  /** Shows a stored figure in the plot window. It needs no kernel. */
  async adopt(parts: readonly FigurePart[], display: Display): Promise<void> {
    this.follower.adopt(parts, display);
    await (await this.open(false)).drawn();
  }

  read(expression: string): Promise<Snapshot> {
    return this.patiently(
      expression,
      this.follower.whenStill(({ reader }) => reader.read(expression, { evaluate: true }))
    );
  }

  /** Shows the plot window. Without `activate` the keyboard stays where it is. */
  async open(activate: boolean): Promise<PlotWindow> {
    const { PlotWindow } = await import('../views/window/window');
    const { app, trans, focus } = this.services;
    if (!this.window || this.window.isDisposed) {
      const { sessions, follower } = this;
      const showManual = (): void => void app.commands.execute(CommandIDs.documentation);
      const insertAsCell = (): void => void this.insertAsCell().catch(notifyError);
      const openPanel = (one: Component): void => void this.openPanel(one).catch(notifyError);
      this.window = new PlotWindow({
        sessions,
        follower,
        trans,
        showManual,
        insertAsCell,
        openPanel
      });
      this.window.node.addEventListener('pointerdown', focus, true);
      this.window.node.addEventListener('focusin', focus);
      this.retitle();
    }
    dock(app.shell, this.window, { beside: this.owner(), activate });
    return this.window;
  }

  /** Shows a component in a panel of its own. */
  async openPanel(component: Component): Promise<void> {
    const { ComponentPanel } = await import('../views/window/component-panel');
    const { sessions, follower } = this;
    const { app, trans } = this.services;
    this.panels = this.panels.filter(panel => !panel.isDisposed);
    let panel = this.panels.find(candidate => candidate.component === component);
    if (!panel) {
      this.panels.push((panel = new ComponentPanel(component, { sessions, follower, trans })));
      panel.title.label = component.name;
    }
    dock(app.shell, panel, { beside: this.window, activate: true });
  }

  dispose(): void {
    this.panels.forEach(panel => panel.dispose());
    Signal.clearData(this);
    this.window?.dispose();
    this.sessions.dispose();
    this.transport.dispose();
  }

  private async insertAsCell(): Promise<void> {
    const [{ composeMagic }, { insertCode }] = await Promise.all([
      import('../core/magic/compose'),
      import('./insert')
    ]);
    const { components, display } = this.sessions.active;
    const owner = this.owner();
    if (owner) {
      insertCode(owner, composeMagic(components.map(partOf), display));
      this.services.app.shell.activateById(owner.id);
    }
  }

  private retitle(): void {
    if (this.window) {
      this.window.title.label = this.services.trans.__('Plots: %1', this.context.name);
      this.window.title.caption = this.services.trans.__('Plots of %1', this.context.path);
    }
  }

  private applySettings(): void {
    const settings = this.services.settings?.composite;
    if (settings) {
      this.program.maxBytes = (settings.snapshotLimit as number) * MIB;
      this.sessions.historyBytes = (settings.historyLimit as number) * MIB;
    }
  }

  /** Says so while the work waits for a busy kernel. */
  private async patiently<T>(expression: string, work: Promise<T>): Promise<T> {
    let notice: string | undefined;
    let done = false;
    const timer = setTimeout(async () => {
      const state = await this.program.state().catch(() => undefined);
      if (state?.busy && !done) {
        const text = 'The kernel is busy. %1 is read at the next stop, or when the cell ends.';
        notice = Notification.emit(this.services.trans.__(text, expression), 'in-progress', {
          autoClose: false
        });
      }
    }, PATIENCE_MS);
    try {
      return await work;
    } finally {
      done = true;
      clearTimeout(timer);
      if (notice) {
        Notification.dismiss(notice);
      }
    }
  }
}
