import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { ISessionContext, IWidgetTracker } from '@jupyterlab/apputils';
import { IConsoleTracker } from '@jupyterlab/console';
import { INotebookTracker } from '@jupyterlab/notebook';
import { ISettingRegistry } from '@jupyterlab/settingregistry';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { Signal } from '@lumino/signaling';
import { ScopeError } from '../../core/data/errors';
import type { Owner } from '../lab/owner';
import { Places } from '../lab/places';
import { IScopes, PACKAGE, type MadeScope, type Services } from '../tokens';
import type { Scope } from './scope';

const id = `${PACKAGE}:plugin`;

class Scopes implements IScopes {
  readonly currentChanged: Signal<IScopes, Owner | null> = new Signal(this);
  readonly scopeMade: Signal<IScopes, MadeScope> = new Signal(this);
  readonly places = new Places();
  readonly settings = this.services.settings;
  readonly trans = this.services.trans;
  owners: Owner[] = [];
  current: Owner | null = null;
  private readonly ownerAdded = new Signal<this, Owner>(this);
  /** By session context, which the views of one notebook share. */
  private readonly scopes = new Map<ISessionContext, Promise<Scope>>();

  constructor(private readonly services: Omit<Services, 'focus' | 'places'>) {
    services.app.shell.currentChanged?.connect((_, { newValue }) => {
      const owner = this.owners.find(candidate => candidate === newValue);
      if (owner) {
        this.focus(owner);
      }
    });
  }

  track(tracker: IWidgetTracker<Owner>): void {
    tracker.forEach(owner => this.add(owner));
    tracker.widgetAdded.connect((_, owner) => this.add(owner));
    tracker.currentChanged.connect((_, owner) => {
      if (owner && owner === this.services.app.shell.currentWidget) {
        this.focus(owner);
      }
    });
  }

  eachContext(callback: (context: ISessionContext) => void): void {
    const seen = new WeakSet<ISessionContext>();
    const add = ({ sessionContext }: Owner): void => {
      if (!seen.has(sessionContext)) {
        seen.add(sessionContext);
        callback(sessionContext);
      }
    };
    this.owners.forEach(add);
    this.ownerAdded.connect((_, owner) => add(owner));
  }

  ownerOf(context: ISessionContext): Owner | undefined {
    return this.owners.find(owner => owner.sessionContext === context);
  }

  hasScope(owner: Owner): boolean {
    return this.scopes.has(owner.sessionContext);
  }

  async scope(owner = this.current): Promise<Scope> {
    if (!owner) {
      throw new ScopeError('unavailable', 'Open a C++ notebook or console first.');
    }
    // A restored notebook is in its tracker a moment before the tracker says so.
    this.add(owner);
    const context = owner.sessionContext;
    let scope = this.scopes.get(context);
    if (!scope) {
      const view = (): Owner | undefined => this.ownerOf(context);
      const services = {
        ...this.services,
        places: this.places,
        focus: () => this.focus(view() ?? this.current)
      };
      scope = import('./scope').then(async ({ Scope }) => {
        const made = new Scope(context, view, services);
        await made.restore();
        this.scopeMade.emit({ context, scope: made });
        return made;
      });
      this.scopes.set(context, scope);
      scope.catch(() => this.scopes.delete(context));
    }
    return scope;
  }

  private add(owner: Owner): void {
    if (owner.isDisposed || this.owners.includes(owner)) {
      return;
    }
    this.owners.push(owner);
    owner.disposed.connect(() => this.remove(owner));
    this.ownerAdded.emit(owner);
    if (!this.current || owner === this.services.app.shell.currentWidget) {
      this.focus(owner);
    }
  }

  private remove(owner: Owner): void {
    const context = owner.sessionContext;
    this.owners = this.owners.filter(other => other !== owner);
    if (!this.ownerOf(context)) {
      void this.scopes.get(context)?.then(scope => scope.dispose());
      this.scopes.delete(context);
    }
    if (this.current === owner) {
      this.focus(this.owners.find(other => other.isVisible) ?? this.owners.at(-1) ?? null);
    }
  }

  private focus(owner: Owner | null): void {
    if (owner !== this.current) {
      this.current = owner;
      this.currentChanged.emit(owner);
    }
  }
}

export const scopesPlugin: JupyterFrontEndPlugin<IScopes> = {
  id,
  description: 'Keeps the plots of each notebook and console.',
  autoStart: true,
  provides: IScopes,
  requires: [INotebookTracker],
  optional: [IConsoleTracker, ISettingRegistry, ITranslator],
  activate: async (
    app: JupyterFrontEnd,
    notebooks: INotebookTracker,
    consoles: IConsoleTracker | null,
    registry: ISettingRegistry | null,
    translator: ITranslator | null
  ) => {
    const settings = await registry?.load(id).catch(error => {
      console.error('CppScope uses its defaults, because its settings did not load.', error);
      return undefined;
    });
    const trans = (translator ?? nullTranslator).load('jupyterlab_cppscope');
    const scopes = new Scopes({ app, settings, trans });
    scopes.track(notebooks);
    if (consoles) {
      scopes.track(consoles);
    }
    return scopes;
  }
};
