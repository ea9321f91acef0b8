import { CommandRegistry } from '@lumino/commands';
import { Menu } from '@lumino/widgets';

/** A menu that disposes of itself and gives the focus back when it closes. */
export class PopupMenu extends Menu {
  constructor() {
    super({ commands: new CommandRegistry() });
    this.addClass('jp-ThemedContainer');
    const opener = document.activeElement as HTMLElement | null;
    this.aboutToClose.connect(() => {
      opener?.focus();
      // The chosen item runs after the menu has closed.
      setTimeout(() => this.dispose());
    });
  }

  add(label: string, execute: () => void): void {
    const command = String(this.items.length);
    this.commands.addCommand(command, { label, execute });
    this.addItem({ command });
  }
}
