import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import type { Widget } from '@lumino/widgets';
import { dock } from './lab/dock';
import { CommandIDs, PACKAGE } from './tokens';

export const manualPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:manual`,
  description: 'Shows the bundled documentation.',
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [ICommandPalette, ITranslator],
  activate: (
    { commands, shell }: JupyterFrontEnd,
    rendermime: IRenderMimeRegistry,
    palette: ICommandPalette | null,
    translator: ITranslator | null
  ) => {
    const trans = (translator ?? nullTranslator).load('jupyterlab_cppscope');
    let manual: Widget | undefined;
    commands.addCommand(CommandIDs.documentation, {
      label: trans.__('CppScope Documentation'),
      execute: async () => {
        const { Manual } = await import('../views/manual');
        if (!manual || manual.isDisposed) {
          manual = new Manual(rendermime, trans);
        }
        dock(shell, manual, { activate: true, mode: 'tab-after' });
      }
    });
    palette?.addItem({ command: CommandIDs.documentation, category: 'CppScope' });
  }
};
