import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { IScopes, PACKAGE } from '../tokens';

export const timelinePlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:timeline`,
  description: 'Adds the commands that move through the history of the plots.',
  autoStart: true,
  requires: [IScopes],
  optional: [ICommandPalette],
  activate: ({ commands }: JupyterFrontEnd, scopes: IScopes, palette: ICommandPalette | null) => {
    const { trans } = scopes;
    const labels = {
      history: trans.__('List History'),
      seek: trans.__('Back to the Present'),
      previous: trans.__('Previous Snapshot'),
      next: trans.__('Next Snapshot'),
      play: trans.__('Play or Pause History'),
      hold: trans.__('Hold Axes and Colour Limits'),
      'clear-history': trans.__('Clear Plot History'),
      source: trans.__('Go to Source of Snapshot')
    };
    for (const name of Object.keys(labels) as (keyof typeof labels)[]) {
      const command = `cppscope:${name}`;
      commands.addCommand(command, {
        label: labels[name],
        isEnabled: () => scopes.current !== null,
        execute: async args => {
          const [scope, actions] = await Promise.all([scopes.scope(), import('./actions')]);
          const act = actions[name === 'clear-history' ? 'clearHistory' : name];
          const result = await act({ scope, args, trans });
          await scope.views.drawn();
          return result;
        }
      });
      if (name !== 'history') {
        palette?.addItem({ command, category: 'CppScope' });
      }
    }
  }
};
