import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { ISessionContext } from '@jupyterlab/apputils';
import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import type { TranslationBundle } from '@jupyterlab/translation';
import { Token } from '@lumino/coreutils';
import type { ISignal } from '@lumino/signaling';
import type { Snapshot } from '../core/data/snapshot';
import type { FigurePart } from '../core/edit/compose';
import type { Figure } from '../core/figure/document';
import type { View } from '../core/formats/stored/view';
import type { Program } from '../core/inspect/client/program';
import type { Display } from '../core/plots/shared/display';
import type { SessionId } from '../core/session/components/component';
import type { WindowState } from '../core/session/export/figure';
import type { Feed } from '../core/session/feed';
import type { Follower } from '../core/session/follower';
import type { Player } from '../core/session/history/timeline-player';
import type { Sessions } from '../core/session/sessions';
import type { KernelTransport } from '../kernel/transport';
import type { PlotWindow } from '../views/window/window';
import type { Owner } from './lab/owner';
import type { Place, Places } from './lab/places';
import type { Sources } from './lab/sources';

export const PACKAGE = 'jupyterlab-cppscope';

export const CommandIDs = {
  plot: 'cppscope:plot',
  read: 'cppscope:read',
  list: 'cppscope:list',
  open: 'cppscope:open',
  variables: 'cppscope:variables',
  clear: 'cppscope:clear',
  export: 'cppscope:export',
  undo: 'cppscope:undo',
  redo: 'cppscope:redo',
  record: 'cppscope:record',
  recordOptions: 'cppscope:record-options',
  stopRecording: 'cppscope:stop-recording',
  restore: 'cppscope:restore-view',
  settings: 'cppscope:settings',
  documentation: 'cppscope:documentation',
  plotFromMenu: 'cppscope:plot-from-menu'
} as const;

export interface Services {
  app: JupyterFrontEnd;
  settings?: ISettingRegistry.ISettings;
  trans: TranslationBundle;
  places: Places;
  /** Makes this scope's notebook the current one. */
  focus(): void;
}

/** CppScope for one notebook or console: its program, what is plotted, and the plot window. */
export interface IScope {
  readonly path: string;
  readonly name: string;
  readonly sessions: Sessions;
  readonly follower: Follower;
  readonly feed: Feed;
  readonly transport: KernelTransport;
  readonly program: Program;
  readonly views: IScopeViews;
  /** Resolves once drawn. */
  plot(expression: string, type?: string, inputs?: Record<string, string>): Promise<void>;
  /** Shows a stored figure in the plot window. It needs no kernel. */
  adopt(parts: readonly FigurePart[], display: Display, design?: Figure): Promise<void>;
  read(expression: string): Promise<Snapshot>;
}

/** The plot window of one notebook or console, and the panels of single components. */
export interface IScopeViews {
  readonly player: Player;
  readonly sources: Sources;
  /** Shows the plot window. Without `activate` the keyboard stays where it is. */
  open(activate: boolean): Promise<PlotWindow>;
  exporter(): Promise<{ run(args: Readonly<Record<string, unknown>>): Promise<void> }>;
  /** How the plot window shows a session, once it has caught up. */
  windowState(id?: SessionId): Promise<WindowState>;
  /** Resolves once each view has caught up, or has failed to. */
  drawn(): Promise<void>;
  /** Gives the active session's chart the zoom of a figure file. */
  lookAt(view: View): Promise<void>;
  /** Opens a view that was open before the page was reloaded. */
  restore(place: Place): Promise<void>;
}

export interface MadeScope {
  context: ISessionContext;
  scope: IScope;
}

/** The notebooks and consoles, each with a scope that is made on first use. */
export interface IScopes {
  /** The one that had the focus last, itself or through its plot window. */
  readonly current: Owner | null;
  readonly currentChanged: ISignal<IScopes, Owner | null>;
  readonly owners: Owner[];
  readonly places: Places;
  readonly settings: ISettingRegistry.ISettings | undefined;
  readonly trans: TranslationBundle;
  /** A scope is ready, and nothing has used it yet. */
  readonly scopeMade: ISignal<IScopes, MadeScope>;
  /** Calls back once for the session context of each owner, present or to come. */
  eachContext(callback: (context: ISessionContext) => void): void;
  /** The first of the views that share this session context. */
  ownerOf(context: ISessionContext): Owner | undefined;
  /** Whether its scope has been asked for. Asking loads most of the extension's code. */
  hasScope(owner: Owner): boolean;
  /** Rejects with a message for the user if there is no owner. */
  scope(owner?: Owner | null): Promise<IScope>;
}

export const IScopes = new Token<IScopes>(`${PACKAGE}:IScopes`, 'The plots of each notebook.');
