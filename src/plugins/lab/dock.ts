import { LabShell, type JupyterFrontEnd } from '@jupyterlab/application';
import type { Widget } from '@lumino/widgets';
import { columnOf } from './notebook-column';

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
  const column = columnOf(shell);
  if (column) {
    if (!widget.parent) {
      column.addWidget(widget);
    }
    column.currentWidget = widget;
    if (activate) {
      widget.activate();
    }
    return;
  }
  if (!widget.parent) {
    if (shell instanceof LabShell) {
      shell.add(widget, 'main', { mode, ref: beside?.id, activate });
    } else {
      shell.add(widget, 'down');
    }
  }
  if (activate || !widget.isVisible) {
    shell.activateById(widget.id);
  }
}
