import type { JupyterFrontEnd } from '@jupyterlab/application';
import { TabPanelSvg } from '@jupyterlab/ui-components';
import { SplitPanel, type TabPanel } from '@lumino/widgets';

const CLASS = 'jp-CppScope-column';
/** The left sidebar, the notebook, the column and the right sidebar. */
const SHARES = [1, 1.7, 1.4, 1];

/**
 * Tabs beside the notebook in Notebook 7, and undefined in any other shell. Notebook's own areas do
 * not serve: the main one holds the notebook alone, the lower one is a strip, and in a sidebar a
 * plot would replace the debugger or the variables that it was chosen from.
 */
export function columnOf(shell: JupyterFrontEnd.IShell): TabPanel | undefined {
  let row = shell.currentWidget;
  while (row && row.id !== 'main-split-panel') {
    row = row.parent;
  }
  if (!(row instanceof SplitPanel)) {
    return undefined;
  }
  const known = row.widgets.find(widget => widget.hasClass(CLASS));
  if (known) {
    return known as TabPanel;
  }
  const column = new TabPanelSvg({ tabsMovable: true });
  column.addClass(CLASS);
  column.stackedPanel.widgetRemoved.connect(({ widgets }) => {
    if (!widgets.length) {
      column.parent = null;
    }
  });
  SplitPanel.setStretch(column, 1);
  row.insertWidget(row.widgets.length - 1, column);
  row.setRelativeSizes(SHARES);
  return column;
}
