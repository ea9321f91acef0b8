import type { JupyterFrontEnd } from '@jupyterlab/application';
import { Notification, type ISessionContext } from '@jupyterlab/apputils';
import type { IDebugger } from '@jupyterlab/debugger';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { ToolbarButton } from '@jupyterlab/ui-components';
import type { ReadonlyPartialJSONObject as Args } from '@lumino/coreutils';
import type { Widget } from '@lumino/widgets';
import { ScopeError } from '../../core/data/errors';
import { cellPath } from '../../core/session/history/timeline-source';
import { recordingOf, type Mark } from '../../core/session/marks';
import { obstacle } from '../../kernel/bridged';
import { askForRecording } from '../../views/recording/dialog';
import { PanelMarks } from '../../views/recording/panel';
import { debuggedOwner } from '../debugger';
import { notify, notifyError } from '../lab/notify';
import type { Owner } from '../lab/owner';
import type { IScopes } from '../tokens';
import { Recorder } from './recorder';

/** A line of a cell's code, or of the code that a row of the Breakpoints panel names. */
export type Spot = { owner: Owner; line: number } & ({ code: string } | { path: string });

/** How long JupyterLab may take to offer its debugger for a notebook. */
const PATIENCE_MS = 10_000;
const RETRY_MS = 3000;

const pathOf = (spot: Spot): string => ('path' in spot ? spot.path : cellPath(spot.code));

/** JupyterLab has no command that switches its debugger on. A narrow toolbar hides the button. */
function bugButton(owner: Owner): ToolbarButton | undefined {
  const { toolbar } = owner as NotebookPanel;
  const { popupOpener: more } = toolbar as unknown as {
    popupOpener?: { widgetCount(): number; widgetAt(index: number): Widget };
  };
  const hidden = Array.from({ length: more?.widgetCount() ?? 0 }, (_, at) => more!.widgetAt(at));
  return ([...toolbar.children(), ...hidden] as ToolbarButton[]).find(
    item =>
      (item as unknown as { props?: { className?: string } }).props?.className ===
      'jp-DebuggerBugButton'
  );
}

/** What the commands of "Record at this line" do. */
export class Recordings {
  private readonly recorders = new WeakMap<ISessionContext, Recorder>();
  private readonly panel: PanelMarks;
  /** The notification that says what to do when nothing is plotted. */
  private hint: string | undefined;

  constructor(
    private readonly app: JupyterFrontEnd,
    private readonly scopes: IScopes,
    private readonly service: IDebugger
  ) {
    this.panel = new PanelMarks((path, line) => {
      const owner = debuggedOwner(scopes, service);
      return owner && this.markAt({ owner, path, line });
    }, scopes.trans);
    // The sidebar's nodes exist only once it has been shown.
    service.model.breakpoints.changed.connect(() => this.panel.update());
    service.model.breakpoints.restored.connect(() => this.panel.update());
  }

  markAt(spot: Spot): Mark | undefined {
    return this.recorders.get(spot.owner.sessionContext)?.markAt(pathOf(spot), spot.line);
  }

  async adopt(context: ISessionContext, marks: Record<string, Mark[]>): Promise<void> {
    const owner = this.scopes.ownerOf(context);
    if (owner && !this.recorders.has(context)) {
      (await this.recorderOf(owner)).adopt(marks);
    }
  }

  async record(spot: Spot, args: Args): Promise<Mark> {
    const { service } = this;
    const wanted = { ...recordingOf(args), line: spot.line };
    const recorder = await this.recorderOf(spot.owner);
    await this.switchOn(spot.owner);
    const path = pathOf(spot);
    if ('code' in spot) {
      await service.session!.sendRequest('dumpCell', { code: spot.code });
    }
    // The mark goes first, or a running cell would stop at the new breakpoint.
    const mark = await recorder.set(path, wanted);
    const points = service.model.breakpoints.getBreakpoints(path);
    if (!points.some(({ line }) => line === mark.line)) {
      const added = { line: mark.line, verified: true, source: { path } };
      await service.updateBreakpoints('', [...points, added], path);
    }
    this.dismissHint();
    if (!recorder.plotted.length && !mark.expressions.length) {
      this.askForNames({ ...spot, line: mark.line });
    }
    return mark;
  }

  async configure(spot: Spot): Promise<void> {
    const { plotted } = await this.recorderOf(spot.owner);
    const mark = this.markAt(spot) ?? { ...recordingOf({}), line: spot.line };
    const answer = await askForRecording(mark, plotted, this.scopes.trans);
    if (answer) {
      await this.record(spot, { ...answer });
    }
  }

  async turnBack(spot: Spot): Promise<void> {
    const recorder = await this.recorderOf(spot.owner);
    if (!this.markAt(spot)) {
      throw new ScopeError('missing', this.scopes.trans.__('Line %1 does not record.', spot.line));
    }
    await recorder.unset(pathOf(spot), spot.line);
  }

  private askForNames(spot: Spot): void {
    const { trans } = this.scopes;
    const text = 'Line %1 has nothing to record yet. Plot a variable, or name those to record.';
    const callback = (): void => void this.configure(spot).catch(notifyError);
    this.hint = notify(trans.__(text, spot.line), 'warning', [
      { label: trans.__('Name Variables…'), callback }
    ]);
  }

  private dismissHint(): void {
    // With no id, JupyterLab dismisses every notification.
    if (this.hint) {
      Notification.dismiss(this.hint);
      this.hint = undefined;
    }
  }

  private async recorderOf(owner: Owner): Promise<Recorder> {
    const context = owner.sessionContext;
    await context.ready;
    const problem = obstacle(context);
    if (problem) {
      throw new ScopeError('unavailable', problem);
    }
    const scope = await this.scopes.scope(owner);
    let recorder = this.recorders.get(context);
    if (!recorder) {
      const views = (): Owner[] => this.scopes.owners.filter(o => o.sessionContext === context);
      recorder = new Recorder(context, scope, views);
      recorder.changed.on(() => this.panel.update());
      scope.sessions.changed.on(() => scope.sessions.components.length && this.dismissHint());
      this.recorders.set(context, recorder);
    }
    return recorder;
  }

  private async switchOn(owner: Owner): Promise<void> {
    const { app, service, scopes } = this;
    const isOn = (): boolean =>
      service.isStarted && debuggedOwner(scopes, service)?.sessionContext === owner.sessionContext;
    if (!isOn()) {
      // The button works only for the notebook that has the focus.
      app.shell.activateById(owner.id);
    }
    let clicked = -Infinity;
    for (const end = Date.now() + PATIENCE_MS; !isOn() && Date.now() < end;) {
      const button = bugButton(owner);
      const ready = button?.enabled && !button.pressed && app.shell.currentWidget === owner;
      // The change of focus can release the button while its click is still at work.
      if (ready && Date.now() - clicked > RETRY_MS) {
        clicked = Date.now();
        button.onClick();
      }
      await new Promise(resolve => setTimeout(resolve, 50));
    }
    if (!isOn()) {
      const text = 'Recording needs the debugger. Switch it on with the bug in the toolbar.';
      throw new ScopeError('unavailable', scopes.trans.__(text));
    }
  }
}
