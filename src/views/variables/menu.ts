import { Clipboard } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { Menu } from '@lumino/widgets';
import { typesFor } from '../../core/plots';
import type { Row } from '../../core/session/preview/variables-model';
import { PopupMenu } from '../menu';
import { addPlotTypes } from '../plot-menu';

export interface RowActions {
  plot(row: Row, type?: string): void;
  makePlottable(row: Row): void;
}

export function rowMenu(row: Row, on: RowActions, trans: TranslationBundle): Menu {
  const { preview, expression } = row;
  const menu = new PopupMenu();
  const types = preview?.outline ? typesFor(preview.outline) : [];
  addPlotTypes(
    menu,
    types,
    ({ id, label }) => ({ label: trans.__('Plot as %1', label), execute: () => on.plot(row, id) }),
    trans
  );
  if (!types.length && (!preview || preview.kind === 'large')) {
    menu.add(trans.__('Plot'), () => on.plot(row));
  }
  if (preview?.lacksSpec) {
    menu.add(trans.__('Make plottable…'), () => on.makePlottable(row));
  }
  menu.addItem({ type: 'separator' });
  menu.add(trans.__('Copy Expression'), () => Clipboard.copyToSystem(expression));
  return menu;
}
