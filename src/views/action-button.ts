import { ToolbarButton } from '@jupyterlab/ui-components';

/** A button that does something once. JupyterLab's own is a toggle, and stays down after a click. */
export class ActionButton extends ToolbarButton {
  override get pressed(): boolean {
    return false;
  }

  override set pressed(_: boolean) {}
}
