import type { ISessionContext } from '@jupyterlab/apputils';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import type { Widget } from '@lumino/widgets';

/** A notebook or a console. */
export type Owner = Widget & { readonly sessionContext: ISessionContext };

export function documentOf(owner: Owner | undefined): DocumentRegistry.Context | undefined {
  return (owner as { context?: DocumentRegistry.Context } | undefined)?.context;
}

/** A session's path follows a rename only while it has a kernel. */
export function pathOf(owner: Owner | undefined, context: ISessionContext): string {
  return documentOf(owner)?.localPath ?? context.path;
}
