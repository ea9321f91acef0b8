import { MenuSvg } from '@jupyterlab/ui-components';
import { CommandRegistry } from '@lumino/commands';

interface EntryState {
  checked?: boolean;
  enabled?: boolean;
}

/** A menu that disposes of itself and gives the focus back when it closes. */
export class PopupMenu extends MenuSvg {
  /** A submenu closes whenever the pointer leaves it, and so lasts as long as its owner. */
  constructor(owner?: PopupMenu) {
    super({ commands: new CommandRegistry() });
    if (owner) {
      owner.disposed.connect(() => this.dispose());
      return;
    }
    const opener = document.activeElement as HTMLElement | null;
    this.aboutToClose.connect(() => {
      opener?.focus();
      // The chosen item runs after the menu has closed.
      setTimeout(() => this.dispose());
    });
  }

  add(label: string, execute: () => void, { checked, enabled = true }: EntryState = {}): void {
    const command = String(this.items.length);
    this.commands.addCommand(command, {
      label,
      execute,
      isEnabled: () => enabled,
      ...(checked !== undefined && { isToggleable: true, isToggled: () => checked })
    });
    this.addItem({ command });
  }

  /** One that `fill` leaves empty is left out. */
  addSubmenu(label: string, fill: (submenu: PopupMenu) => void): void {
    const submenu = new PopupMenu(this);
    submenu.title.label = label;
    fill(submenu);
    if (submenu.items.length) {
      this.addItem({ type: 'submenu', submenu });
    }
  }
}
