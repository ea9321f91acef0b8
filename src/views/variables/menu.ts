import { Clipboard } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { CommandRegistry } from '@lumino/commands';
import { Menu } from '@lumino/widgets';
import { typesFor } from '../../core/plots';
import type { Row } from '../../core/preview/listing';
import { addPlotTypes } from '../plot-menu';

interface Choices {
  plot(type?: string): void;
  makePlottable(): void;
}

/** A row's menu, which disposes of itself and gives the focus back when it closes. */
export function rowMenu({ preview, expression }: Row, on: Choices, trans: TranslationBundle): Menu {
  const commands = new CommandRegistry();
  const menu = new Menu({ commands });
  const add = (label: string, execute: () => void): void => {
    const command = String(menu.items.length);
    commands.addCommand(command, { label, execute });
    menu.addItem({ command });
  };
  const types = preview?.outline ? typesFor(preview.outline) : [];
  addPlotTypes(
    menu,
    types,
    ({ id, label }) => ({ label: trans.__('Plot as %1', label), execute: () => on.plot(id) }),
    trans
  );
  if (!types.length && (!preview || preview.kind === 'large')) {
    add(trans.__('Plot'), () => on.plot());
  }
  if (preview?.lacksSpec) {
    add(trans.__('Make plottable…'), on.makePlottable);
  }
  menu.addItem({ type: 'separator' });
  add(trans.__('Copy Expression'), () => Clipboard.copyToSystem(expression));
  menu.addClass('jp-ThemedContainer');
  const opener = document.activeElement as HTMLElement | null;
  menu.aboutToClose.connect(() => {
    opener?.focus();
    // The chosen item runs after the menu has closed.
    setTimeout(() => menu.dispose());
  });
  return menu;
}
