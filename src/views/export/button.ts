import type { TranslationBundle } from '@jupyterlab/translation';
import { downloadIcon } from '@jupyterlab/ui-components';
import { ActionButton } from '../action-button';
import { PopupMenu } from '../menu';

export interface ExportActions {
  /** Asks the user where, and writes a file with this extension, or one of a whole history. */
  exportAs(extension: string, history?: boolean): void;
  copyImage(): void;
}

/** Opens the menu of exports. */
export function exportButton(actions: ExportActions, trans: TranslationBundle): ActionButton {
  const onClick = (): void => {
    const menu = new PopupMenu();
    const add = (label: string, extension: string) =>
      menu.add(label, () => actions.exportAs(extension));
    add(trans.__('PNG…'), '.png');
    add(trans.__('SVG…'), '.svg');
    menu.add(trans.__('Copy Image'), () => actions.copyImage());
    menu.addItem({ type: 'separator' });
    add(trans.__('CSV…'), '.csv');
    add(trans.__('NPY…'), '.npy');
    menu.add(trans.__('Whole History, Stacked…'), () => actions.exportAs('.npy', true));
    menu.addItem({ type: 'separator' });
    add(trans.__('Figure JSON…'), '.json');
    const { left, bottom } = button.node.getBoundingClientRect();
    menu.open(left, bottom);
  };
  const button = new ActionButton({ icon: downloadIcon, tooltip: trans.__('Export'), onClick });
  return button;
}
