import {
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { Panel } from '@lumino/widgets';
import { variablesIcon } from '../../views/icons';
import { notifyError } from '../lab/notify';
import { CommandIDs, IScopes, PACKAGE } from '../tokens';
import type { PanelController } from './follow';

/** An empty shell until it is first shown. */
class SidePanel extends Panel {
  private controller: Promise<PanelController> | undefined;

  constructor(private readonly scopes: IScopes) {
    super();
    this.id = 'jp-cppscope-variables';
    this.addClass('jp-CppScope-variables');
    this.title.icon = variablesIcon;
    this.title.caption = scopes.trans.__('C++ Variables');
    this.node.setAttribute('role', 'region');
    this.node.setAttribute('aria-label', this.title.caption);
  }

  async focusFilter(): Promise<void> {
    const controller = await this.sync();
    await new Promise(requestAnimationFrame);
    await controller?.view.renderPromise;
    this.node.querySelector('input')?.focus();
  }

  protected override onAfterAttach = (): void => void this.sync();
  protected override onAfterDetach = (): void => void this.sync();
  protected override onAfterShow = (): void => void this.sync();
  protected override onAfterHide = (): void => void this.sync();

  private async sync(): Promise<PanelController | undefined> {
    // Adding a widget to a sidebar shows it for an instant.
    await Promise.resolve();
    try {
      if (this.isVisible) {
        this.controller ??= import('./follow').then(({ PanelController }) => {
          const controller = new PanelController(this.scopes, () => this.isVisible);
          this.addWidget(controller.view);
          return controller;
        });
      }
      const controller = await this.controller;
      await controller?.update();
      return controller;
    } catch (error) {
      notifyError(error);
    }
  }
}

export const variablesPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:variables`,
  description: 'Lists C++ variables with previews in a side panel.',
  autoStart: true,
  requires: [IScopes],
  optional: [ICommandPalette, ILayoutRestorer],
  activate: (
    { commands, shell }: JupyterFrontEnd,
    scopes: IScopes,
    palette: ICommandPalette | null,
    restorer: ILayoutRestorer | null
  ) => {
    const panel = new SidePanel(scopes);
    shell.add(panel, 'left', { rank: 450, type: 'C++ Variables' });
    restorer?.add(panel, panel.id);
    commands.addCommand(CommandIDs.variables, {
      label: scopes.trans.__('Show C++ Variables'),
      execute: () => {
        // Notebook 7.4 closes a panel that is activated while it shows.
        if (!panel.isVisible) {
          shell.activateById(panel.id);
        }
        return panel.focusFilter();
      }
    });
    palette?.addItem({ command: CommandIDs.variables, category: 'CppScope' });
  }
};
