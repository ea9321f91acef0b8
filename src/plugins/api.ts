import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { ISessionContext } from '@jupyterlab/apputils';
import { Emitter } from '../core/data/emitter';
import { hasCode, ScopeError } from '../core/data/errors';
import { addExtensionType, type IPlotType } from '../core/plots/extensions';
import { KernelTransport } from '../kernel/transport';
import { ICppScope } from './api-tokens';
import { notifyError } from './lab/notify';
import { IScopes, PACKAGE } from './tokens';

/** Gives a bridge the extensions' specs, so that `%plot`, the debugger and recordings have them. */
function supply(context: ISessionContext, specs: Map<string, string>, added: Emitter): void {
  const transport = new KernelTransport(context);
  const send = (): void =>
    specs.forEach((content, extension) =>
      transport
        .request('addSpec', { extension, content })
        .catch(error => hasCode(error, 'unavailable') || notifyError(error))
    );
  transport.found.on(send);
  const unlisten = added.on(send);
  context.disposed.connect(() => {
    unlisten();
    transport.dispose();
  });
  send();
}

export const apiPlugin: JupyterFrontEndPlugin<ICppScope> = {
  id: `${PACKAGE}:api`,
  description: 'Lets other extensions add plot types and spec entries, and read values.',
  provides: ICppScope,
  requires: [IScopes],
  activate: (_: JupyterFrontEnd, scopes: IScopes): ICppScope => {
    const specs = new Map<string, string>();
    const added = new Emitter();
    return {
      addPlotType: type => addExtensionType(type as IPlotType),
      addSpec: (extension, spec) => {
        if (typeof extension !== 'string' || !extension || typeof spec !== 'object') {
          throw new ScopeError('syntax', 'addSpec takes the name of an extension, and an object.');
        }
        const first = !specs.size;
        specs.set(extension, JSON.stringify(spec, null, 2));
        added.emit();
        if (first) {
          scopes.eachContext(context => supply(context, specs, added));
        }
      },
      read: async (expression, session) => {
        if (typeof expression !== 'string') {
          throw new ScopeError('syntax', 'The argument "expression" must be given, as a string.');
        }
        const owner = session && scopes.ownerOf(session);
        if (session && !owner) {
          throw new ScopeError('unavailable', 'No open notebook or console has this session.');
        }
        const scope = await scopes.scope(owner);
        const { cppType, dtype, shape, values, sparse } = await scope.read(expression);
        return { cppType, dtype, shape: [...shape], values: await values.load(), ...sparse };
      }
    };
  }
};
