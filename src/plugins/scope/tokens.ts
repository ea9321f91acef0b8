import type { ISessionContext } from '@jupyterlab/apputils';
import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import { Token } from '@lumino/coreutils';
import type { ISignal } from '@lumino/signaling';
import type { Widget } from '@lumino/widgets';
import type { Places } from './places';
import type { Scope } from './scope';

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

/** A notebook or a console. */
export type Owner = Widget & { readonly sessionContext: ISessionContext };

export interface MadeScope {
  context: ISessionContext;
  scope: Scope;
}

/** The notebooks and consoles, each with a `Scope` that is made on first use. */
export interface IScopes {
  /** The one that had the focus last, itself or through its plot window. */
  readonly current: Owner | null;
  readonly currentChanged: ISignal<IScopes, Owner | null>;
  readonly owners: Owner[];
  readonly ownerAdded: ISignal<IScopes, Owner>;
  readonly places: Places;
  readonly settings: ISettingRegistry.ISettings | undefined;
  /** A scope is ready, and nothing has used it yet. */
  readonly scopeMade: ISignal<IScopes, MadeScope>;
  /** Whether its scope has been asked for. Asking loads most of the extension's code. */
  hasScope(owner: Owner): boolean;
  /** Rejects with a message for the user if there is no owner. */
  scope(owner?: Owner | null): Promise<Scope>;
}

export const IScopes = new Token<IScopes>(`${PACKAGE}:IScopes`, 'The plots of each notebook.');
