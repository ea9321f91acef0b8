import { app, command, panel, run, select } from './notebook';
import { until } from './waiting';

/** JupyterLab's own `IDebugger`. */
export function debuggerService(): any {
  return app().pluginRegistry._plugins.get('@jupyterlab/debugger-extension:service').service;
}

/** Switches the debugger on, sets a breakpoint, and runs the cell up to it. Lines count from 1. */
export async function runToBreakpoint(index: number, line: number): Promise<void> {
  const service = debuggerService();
  const button = await until('the debugger button', () =>
    panel.node.querySelector('.jp-DebuggerBugButton:not([disabled])')
  );
  button.click();
  await until('the debugger', () => button.ariaPressed === 'true' && service.isStarted);
  const code = select(index).model.sharedModel.getSource();
  await service.updateBreakpoints(code, [{ line, verified: true }]);
  const stop = nextStop();
  // The cell is still paused when its kernel is ended.
  run(index).catch(() => undefined);
  await stop;
}

/** Resolves once the debugger's sidebar has the variables of the next stop. */
export function nextStop(): Promise<void> {
  const { variables } = debuggerService().model;
  return new Promise(resolve => {
    const check = (): void => {
      if (variables.scopes.length && debuggerService().hasStoppedThreads()) {
        variables.changed.disconnect(check);
        resolve();
      }
    };
    variables.changed.connect(check);
  });
}

export async function continueToStop(): Promise<void> {
  await command('debugger:continue');
  await nextStop();
}
