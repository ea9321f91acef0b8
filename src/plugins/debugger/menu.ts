import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IDebugger } from '@jupyterlab/debugger';
import { CommandRegistry } from '@lumino/commands';
import { DisposableSet } from '@lumino/disposable';
import { Menu } from '@lumino/widgets';
import { debuggedOwner } from '.';
import { extensionAccepts, extensionTypes } from '../../core/plots/extensions';
import { markerOf } from '../../kernel/debugger-values';
import { addPlotTypes } from '../../views/plot-menu';
import { notifyError } from '../lab/notify';
import { CommandIDs, IScopes, PACKAGE } from '../tokens';

const selector = '.jp-DebuggerVariables-body';
/** The table reports a click on its header as one on its first row. */
const TABLE_HEADER_PIXELS = 20;

function onTableHeader({ target, clientY }: MouseEvent): boolean {
  const table = (target as Element).closest('.lm-DataGrid');
  return !!table && clientY - table.getBoundingClientRect().top < TABLE_HEADER_PIXELS;
}

export const debuggerMenuPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:debugger-menu`,
  description: 'Adds "Plot x" to the context menu of the debugger\'s variables.',
  autoStart: true,
  requires: [IScopes, IDebugger],
  activate: ({ commands, contextMenu }: JupyterFrontEnd, scopes: IScopes, service: IDebugger) => {
    const { trans } = scopes;
    const command = CommandIDs.plotFromMenu;
    commands.addCommand(command, {
      label: args => String(args.label ?? trans.__('Plot Variable')),
      execute: ({ expression, type }) =>
        scopes
          .scope(debuggedOwner(scopes, service))
          .then(scope => scope.plot(expression as string, type as string))
          .catch(notifyError)
    });

    let items = new DisposableSet();
    const { variables } = service.model;
    const inVariables = (event: Event): boolean =>
      event.target instanceof Element && !!event.target.closest(selector);

    // JupyterLab never clears the selection, so a click on blank space would offer the last one.
    const before = (event: MouseEvent): void => {
      items.dispose();
      items = new DisposableSet();
      if (inVariables(event) && markerOf(variables.selectedVariable)) {
        variables.selectedVariable = null;
      }
    };
    // This runs after the tree or table has made its selection, and before the menu opens.
    const after = (event: MouseEvent): void => {
      const marker = markerOf(variables.selectedVariable);
      if (!marker || !inVariables(event) || onTableHeader(event)) {
        return;
      }
      const { expression, scalar, outline } = marker;
      const added = [...extensionTypes.values()]
        .filter(type => outline && extensionAccepts(type, outline))
        .map(({ id, label }) => ({ id, label, session: 'data' as const }));
      const types = [...marker.types, ...added];
      const [first, ...others] = types;
      const label = scalar
        ? trans.__('Track %1 over Time', expression)
        : trans.__('Plot %1', expression);
      const args = { expression, type: first.id, label };
      items.add(contextMenu.addItem({ selector, command, args, rank: 0 }));
      if (others.length && !scalar) {
        const submenu = new Menu({ commands: new CommandRegistry() });
        submenu.addClass('jp-ThemedContainer');
        submenu.title.label = trans.__('Plot As');
        addPlotTypes(
          submenu,
          types,
          ({ id, label }) => ({
            label,
            execute: () => void commands.execute(command, { expression, type: id })
          }),
          trans
        );
        items.add(contextMenu.addItem({ selector, type: 'submenu', submenu, rank: 1 }));
        items.add(submenu);
      }
      items.add(contextMenu.addItem({ selector, type: 'separator', rank: 2 }));
    };
    document.body.addEventListener('contextmenu', before, true);
    document.body.addEventListener('contextmenu', after);
  }
};
