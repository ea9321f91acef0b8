import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { ISessionContext } from '@jupyterlab/apputils';
import { IDebugger } from '@jupyterlab/debugger';
import type { Kernel } from '@jupyterlab/services';
import type { Events } from '../../core/inspect/client/protocol';
import { isBridged } from '../../kernel/bridged';
import { adaptVariables } from '../../kernel/debugger-values';
import { notify } from '../lab/notify';
import { pathOf, type Owner } from '../lab/owner';
import { IScopes, PACKAGE, type IScope } from '../tokens';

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
    const { event, body } = msg.content as { event?: keyof Events; body?: Events[keyof Events] };
    if (msg.header.msg_type === 'debug_event' && event === 'cppscope/notice' && body?.message) {
      notify(body.message, 'warning');
    }
  };
  const connect = (): void => void context.session?.kernel?.anyMessage.connect(onMessage);
  context.kernelChanged.connect(connect);
  connect();
}

async function hasStoredPlots(owner: Owner): Promise<boolean> {
  return (await import('../persistence/store')).has(pathOf(owner, owner.sessionContext));
}

/** Debugging alone loads no scope, unless there are stored plots to follow the program. */
function followFrames(scopes: IScopes, service: IDebugger): void {
  const { callstack } = service.model;
  const choose = (scope: IScope, { id }: IDebugger.IStackFrame): Promise<void> =>
    scope.follower.chooseFrame(id === callstack.frames[0]?.id ? undefined : id);
  scopes.scopeMade.connect((_, { context, scope }) => {
    if (callstack.frame && debuggedOwner(scopes, service)?.sessionContext === context) {
      void choose(scope, callstack.frame);
    }
  });
  callstack.currentFrameChanged.connect(async (_, frame) => {
    const owner = debuggedOwner(scopes, service);
    if (!frame || !owner || !isBridged(owner.sessionContext)) {
      return;
    }
    if (scopes.hasScope(owner)) {
      await choose(await scopes.scope(owner), frame);
    } else if (await hasStoredPlots(owner).catch(() => false)) {
      await scopes.scope(owner);
    }
  });
}

export const debuggerPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:debugger`,
  description: "Shows C++ values in the debugger's sidebar, and follows its chosen frame.",
  autoStart: true,
  requires: [IScopes, IDebugger],
  activate: (_: JupyterFrontEnd, scopes: IScopes, service: IDebugger) => {
    scopes.eachContext(listen);
    followFrames(scopes, service);
  }
};
