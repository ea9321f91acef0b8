import type { KernelMessage } from '@jupyterlab/services';
import type { PlotMarker } from '../core/plots/marker';

interface DapVariable {
  value: string;
  type?: unknown;
  cppscope?: PlotMarker;
}

/**
 * JupyterLab's tree shows a variable's `type` in place of its value, unless the type is one of
 * Python's, while its table shows both. So `type` becomes an array, which React draws as the value
 * and the table prints as the type. It also carries the marker, because the table passes on only
 * the standard fields of the selected variable.
 */
export function adaptVariables(message: KernelMessage.IMessage): void {
  if (message.header.msg_type !== 'debug_reply') {
    return;
  }
  const { command, body } = message.content as {
    command?: string;
    body?: { variables?: DapVariable[] };
  };
  if (command === 'variables' || command === 'inspectVariables') {
    for (const variable of body?.variables ?? []) {
      const { type, value, cppscope } = variable;
      if (typeof type === 'string') {
        variable.type = Object.assign([value], { toString: () => type, cppscope });
      }
    }
  }
}

/** The marker of a variable that was selected in the tree or the table. */
export function markerOf(variable: { type?: unknown } | null): PlotMarker | undefined {
  return (variable?.type as { cppscope?: PlotMarker } | undefined)?.cppscope;
}
