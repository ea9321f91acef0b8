import {
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import type { IWidgetTracker } from '@jupyterlab/apputils';
import { IConsoleTracker } from '@jupyterlab/console';
import { INotebookTracker } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';
import { pathOf, type Owner } from '../lab/owner';
import type { Place } from '../lab/places';
import { CommandIDs, IScopes, PACKAGE } from '../tokens';

/** Stored plots go where their notebook goes, also while it is closed. */
async function follow(contents: Contents.IManager, change: Contents.IChangedArgs): Promise<void> {
  const [from, to] = [change.oldValue, change.newValue].map(
    model => model?.path && contents.localPath(model.path)
  );
  if (change.type === 'rename' && from && to) {
    await (await import('./store')).rename(from, to);
  } else if (change.type === 'delete' && from) {
    await (await import('./store')).remove(from);
  }
}

export const restorePlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:restore`,
  description: 'Brings plot windows back after a reload, and follows renamed notebooks.',
  autoStart: true,
  requires: [IScopes, INotebookTracker],
  optional: [IConsoleTracker, ILayoutRestorer],
  activate: (
    { commands, serviceManager: { contents } }: JupyterFrontEnd,
    scopes: IScopes,
    notebooks: INotebookTracker,
    consoles: IConsoleTracker | null,
    restorer: ILayoutRestorer | null
  ) => {
    // Storage that fails is reported when there are plots to keep.
    contents.fileChanged.connect((_, change) => follow(contents, change).catch(() => undefined));

    const find = async (tracker: IWidgetTracker<Owner> | null, path: string) => {
      await tracker?.restored;
      return tracker?.find(owner => pathOf(owner, owner.sessionContext) === path);
    };
    const command = CommandIDs.restore;
    commands.addCommand(command, {
      label: 'Restore Plot Window',
      // It opens no notebook, since that would start a kernel. Rejecting drops the place.
      execute: async args => {
        const place = args as Place;
        const owner = (await find(notebooks, place.path)) ?? (await find(consoles, place.path));
        if (place.version !== 1 || typeof place.id !== 'string' || !owner) {
          throw new Error('The notebook of this plot window is not open.');
        }
        await (await scopes.scope(owner)).views.restore(place);
      }
    });
    const { places } = scopes;
    void restorer?.restore(places.tracker, {
      command,
      args: widget => places.of(widget),
      name: widget => widget.id
    });
  }
};
