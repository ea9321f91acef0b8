import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { ISessionContext } from '@jupyterlab/apputils';
import { KernelTransport } from '../kernel/transport';
import { notifyError } from './lab/notify';
import { IScopes, PACKAGE } from './tokens';

/** Tells a bridge the history's budget, and loads the notebook's scope at its first frame. */
function listen(context: ISessionContext, scopes: IScopes): void {
  const { settings } = scopes;
  // It sends nothing to a kernel without the bridge, and tells when another kernel has come.
  const transport = new KernelTransport(context);
  const tell = (): void => {
    if (settings) {
      const bytes = Math.round((settings.composite.historyLimit as number) * 2 ** 20);
      transport.request('budget', { bytes }).catch(() => undefined);
    }
  };
  const load = async (): Promise<void> => {
    const owner = scopes.ownerOf(context);
    await (owner && scopes.scope(owner).catch(notifyError));
  };
  const start = (): void => {
    tell();
    transport.request('fed', {}).then(load, () => undefined);
  };
  transport.found.on(start);
  settings?.changed.connect(tell);
  context.disposed.connect(() => {
    settings?.changed.disconnect(tell);
    transport.dispose();
  });
  start();
}

export const feedPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:feed`,
  description: 'Notices the first value that a running program gives.',
  autoStart: true,
  requires: [IScopes],
  activate: (_: JupyterFrontEnd, scopes: IScopes) => {
    scopes.eachContext(context => listen(context, scopes));
  }
};
