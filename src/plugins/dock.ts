import { LabShell, type JupyterFrontEnd } from '@jupyterlab/application';
import type { Widget } from '@lumino/widgets';

interface Placing {
  /** The current widget by default. */
  beside?: Widget;
  mode?: 'split-right' | 'tab-after';
  activate: boolean;
}

/** Shows a widget: beside another one at first, and afterwards wherever the user put it. */
export function dock(
  shell: JupyterFrontEnd.IShell,
  widget: Widget,
  { beside, activate, mode = 'split-right' }: Placing
): void {
  if (!widget.parent) {
    if (shell instanceof LabShell) {
      shell.add(widget, 'main', { mode, ref: beside?.id, activate });
    } else {
      // Notebook 7's main area holds the notebook alone.
      shell.add(widget, 'right');
    }
  }
  if (activate || !widget.isVisible) {
    shell.activateById(widget.id);
  }
}
