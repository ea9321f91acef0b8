import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { ISessionContext } from '@jupyterlab/apputils';
import { IDebugger } from '@jupyterlab/debugger';
import type { Kernel } from '@jupyterlab/services';
import { isBridged } from '../kernel/bridged';
import { adaptVariables } from '../kernel/debugger-values';
import { notify } from './notify';
import { IScopes, PACKAGE, type Owner } from './tokens';

/** The notebook or console whose variables the debugger's sidebar shows. */
export function debuggedOwner(scopes: IScopes, service: IDebugger): Owner | undefined {
  const id = service.session?.connection?.id;
  return id ? scopes.owners.find(owner => owner.sessionContext.session?.id === id) : undefined;
}

function listen(context: ISessionContext): void {
  const onMessage = (_: unknown, { msg, direction }: Kernel.IAnyMessageArgs): void => {
    if (direction !== 'recv' || !isBridged(context)) {
      return;
    }
    adaptVariables(msg);
    const { event, body } = msg.content as { event?: string; body?: { message?: string } };
    if (msg.header.msg_type === 'debug_event' && event === 'cppscope/notice' && body?.message) {
      notify(body.message, 'warning');
    }
  };
  const connect = (): void => void context.session?.kernel?.anyMessage.connect(onMessage);
  context.kernelChanged.connect(connect);
  connect();
}

export const debuggerPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:debugger`,
  description: "Shows C++ values in the debugger's sidebar, and follows its chosen frame.",
  autoStart: true,
  requires: [IScopes, IDebugger],
  activate: (_: JupyterFrontEnd, scopes: IScopes, service: IDebugger) => {
    const heard = new WeakSet<ISessionContext>();
    const add = ({ sessionContext }: Owner): void => {
      if (!heard.has(sessionContext)) {
        heard.add(sessionContext);
        listen(sessionContext);
      }
    };
    scopes.owners.forEach(add);
    scopes.ownerAdded.connect((_, owner) => add(owner));

    const { callstack } = service.model;
    callstack.currentFrameChanged.connect(async (_, frame) => {
      const owner = debuggedOwner(scopes, service);
      if (frame && owner && isBridged(owner.sessionContext)) {
        const id = frame.id === callstack.frames[0]?.id ? undefined : frame.id;
        await (await scopes.scope(owner)).follower.chooseFrame(id);
      }
    });
  }
};
