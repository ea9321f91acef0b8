import type { Widget } from '@lumino/widgets';
import type { View } from '../../core/formats/stored/view';
import { Comparison } from '../../core/session/compare/comparison';
import { SESSION_IDS, type Component } from '../../core/session/components/component';
import type { WindowState } from '../../core/session/export/figure';
import { Player } from '../../core/session/history/timeline-player';
import type { ComponentPanel } from '../../views/window/component-panel';
import type { FrameOptions } from '../../views/window/frame';
import type { PlotWindow } from '../../views/window/window';
import type { Exporter } from '../export/exporter';
import { dock } from '../lab/dock';
import { notifyError } from '../lab/notify';
import type { Owner } from '../lab/owner';
import type { Place } from '../lab/places';
import { Sources } from '../lab/sources';
import { CommandIDs, type IScope, type IScopeViews, type Services } from '../tokens';

export class ScopeViews implements IScopeViews {
  readonly player: Player;
  readonly sources: Sources;
  private window: PlotWindow | undefined;
  private readonly panels = new Set<ComponentPanel>();
  /** Resolves once the layout restorer knows of every view. */
  private noted = Promise.resolve();

  constructor(
    private readonly scope: IScope,
    private readonly owner: () => Owner | undefined,
    private readonly services: Services
  ) {
    const { timeline } = scope.sessions;
    this.player = new Player(timeline);
    this.sources = new Sources(owner, services.app.shell, services.trans);
    scope.sessions.changed.on(
      () => timeline.instants.length && this.sources.note(timeline.instants.at(-1)!.origin)
    );
    // A component that moves to another session takes its panel along.
    scope.sessions.changed.on(() => this.panels.size && this.relabel());
  }

  async open(activate: boolean, id?: string): Promise<PlotWindow> {
    const { PlotWindow } = await import('../../views/window/window');
    const { app } = this.services;
    if (!this.window) {
      const exporting = (act: (exporter: Exporter) => Promise<void>): void =>
        void this.exporter().then(act).catch(notifyError);
      this.window = new PlotWindow({
        ...this.frameOptions(),
        showManual: () => void app.commands.execute(CommandIDs.documentation),
        exportAs: (extension, history) => exporting(to => to.ask(extension, history)),
        copyImage: () => exporting(to => to.copyImage()),
        insertAsCell: () => void this.insertAsCell().catch(notifyError),
        openPanel: component => void this.openPanel(component).catch(notifyError)
      });
      this.window.disposed.connect(() => (this.window = undefined));
      this.adopt(this.window, id);
    }
    dock(app.shell, this.window, { beside: this.owner(), activate });
    return this.window;
  }

  /** Opens the plot window unasked. One that is open stays where it is, even behind another tab. */
  async reveal(): Promise<void> {
    // The layout restorer may be about to bring it back.
    await this.services.app.restored;
    if (!this.window?.parent && this.owner()) {
      await this.open(false);
    }
  }

  async exporter(): Promise<Exporter> {
    const { Exporter } = await import('../export/exporter');
    return new Exporter(this.scope, this.services);
  }

  async windowState(id = this.scope.sessions.active.id): Promise<WindowState> {
    await this.window?.drawn().catch(() => undefined);
    const chart = this.window?.chartOf(id);
    const { timeline } = this.scope.sessions;
    const comparison = Comparison.of(this.scope.sessions);
    const size = chart?.isHidden ? undefined : chart?.size;
    return { size, zoom: chart?.zoom, timeline, comparison };
  }

  async drawn(): Promise<void> {
    await Promise.allSettled([this.window, ...this.panels].map(view => view?.drawn()));
  }

  async lookAt(view: View): Promise<void> {
    const { applyView } = await import('../../core/formats/stored/view');
    const chart = this.window?.chartOf(this.scope.sessions.active.id);
    if (chart?.figure) {
      chart.resetZoom();
      applyView(chart.zoom, chart.figure, view);
      chart.schedule();
    }
  }

  /** Shows a component in a panel of its own. */
  async openPanel(component: Component, id?: string): Promise<void> {
    const { ComponentPanel } = await import('../../views/window/component-panel');
    const { app } = this.services;
    let panel = [...this.panels].find(candidate => candidate.component === component);
    if (!panel) {
      this.panels.add((panel = new ComponentPanel(component, this.frameOptions())));
      panel.disposed.connect(closed => this.panels.delete(closed));
      this.adopt(panel, id);
    }
    const beside = this.window?.isAttached ? this.window : this.owner();
    dock(app.shell, panel, { beside, activate: !id });
  }

  async restore({ id, session, name }: Place): Promise<void> {
    if (name === undefined) {
      await this.open(false, id);
    } else {
      const home = SESSION_IDS.find(known => known === session);
      const component = home && this.scope.sessions.get(home).components.find(c => c.name === name);
      if (!component) {
        throw new Error(`${name} is no longer plotted.`);
      }
      await this.openPanel(component, id);
    }
    await this.noted;
  }

  /** Gives each view its title, and tells JupyterLab's workspace what it shows. */
  relabel(): void {
    const { trans, places } = this.services;
    const { path, sessions } = this.scope;
    const noted: Promise<unknown>[] = [this.noted];
    if (this.window) {
      this.window.title.label = trans.__('Plots: %1', this.scope.name);
      this.window.title.caption = trans.__('Plots of %1', path);
      noted.push(places.keep(this.window, { path }));
    }
    for (const panel of this.panels) {
      const { name } = panel.component;
      const session = sessions.sessionOf(panel.component)?.id ?? places.of(panel)?.session;
      panel.title.label = name;
      panel.title.caption = trans.__('%1 of %2', name, path);
      noted.push(places.keep(panel, { path, session, name }));
    }
    this.noted = Promise.allSettled(noted).then(() => undefined);
  }

  dispose(): void {
    [this.window, ...this.panels].forEach(view => view?.dispose());
  }

  private frameOptions(): FrameOptions {
    const { sessions, follower } = this.scope;
    const { player, sources } = this;
    return { sessions, follower, trans: this.services.trans, player, sources };
  }

  private adopt(view: Widget, id = view.id): void {
    view.id = id;
    view.node.addEventListener('pointerdown', this.services.focus, true);
    view.node.addEventListener('focusin', this.services.focus);
    this.relabel();
  }

  private async insertAsCell(): Promise<void> {
    const { insertFigure } = await import('../export/insert-figure');
    const owner = this.owner();
    if (owner) {
      await insertFigure(this.scope, owner, this.services);
      this.services.app.shell.activateById(owner.id);
    }
  }
}
