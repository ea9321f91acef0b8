import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, InputDialog } from '@jupyterlab/apputils';
import type { ReadonlyPartialJSONObject as Args } from '@lumino/coreutils';
import { ScopeError } from '../core/data/errors';
import { newest, SESSION_IDS } from '../core/session/components/component';
import { mayBeCpp } from '../kernel/bridged';
import { ICppScope } from './api-tokens';
import { notifyError } from './lab/notify';
import { CommandIDs, IScopes, PACKAGE, type IScope } from './tokens';

function text(args: Args, key: string): string {
  const value = args[key];
  if (typeof value !== 'string') {
    throw new ScopeError('syntax', `The argument "${key}" must be given, as a string.`);
  }
  return value;
}

function inputsOf({ inputs = null }: Args): Record<string, string> | undefined {
  const isMap = typeof inputs === 'object' && !Array.isArray(inputs);
  if (!isMap || Object.values(inputs ?? {}).some(value => typeof value !== 'string')) {
    const message = 'The argument "inputs" must map names to expressions, as in {"opacity": "w"}.';
    throw new ScopeError('syntax', message);
  }
  return (inputs as Record<string, string> | null) ?? undefined;
}

async function list({ sessions, feed }: IScope): Promise<object> {
  await feed.settle();
  const lists = SESSION_IDS.map(id => [
    id,
    sessions.get(id).components.map(component => {
      const { name, type, snapshots } = component;
      const { cppType, shape } = newest(component);
      return { name, cppType, shape: [...shape], type, revisions: snapshots.length };
    })
  ]);
  return { active: sessions.active.id, ...Object.fromEntries(lists) };
}

export const commandsPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:commands`,
  description: 'Adds the commands that plot and read C++ variables.',
  autoStart: true,
  requires: [IScopes, ICppScope],
  optional: [ICommandPalette],
  activate: (
    { commands }: JupyterFrontEnd,
    scopes: IScopes,
    api: ICppScope,
    palette: ICommandPalette | null
  ) => {
    const { trans } = scopes;
    /** Adds a command that acts on the current notebook or console. */
    const add = (id: string, label: string, act: (scope: IScope, args: Args) => unknown): void => {
      commands.addCommand(id, {
        label,
        isEnabled: () => scopes.current !== null,
        execute: async args => act(await scopes.scope(), args)
      });
    };

    const askAndPlot = async (scope: IScope): Promise<void> => {
      const { value } = await InputDialog.getText({
        title: trans.__('Plot a C++ expression'),
        placeholder: 'u, m[:, 3], p,n',
        okLabel: trans.__('Plot')
      });
      if (value) {
        await scope.plot(value).catch(notifyError);
      }
    };

    commands.addCommand(CommandIDs.plot, {
      label: trans.__('Plot C++ Expression…'),
      isEnabled: () => mayBeCpp(scopes.current),
      execute: async args => {
        const scope = await scopes.scope();
        if (args.ask) {
          return askAndPlot(scope);
        }
        const type = (args.type ?? null) === null ? undefined : text(args, 'type');
        await scope.plot(text(args, 'expression'), type, inputsOf(args));
      }
    });
    commands.addCommand(CommandIDs.read, {
      label: trans.__('Read C++ Expression'),
      isEnabled: () => mayBeCpp(scopes.current),
      execute: async args => api.read(text(args, 'expression'))
    });
    add(CommandIDs.list, trans.__('List Plots'), list);
    add(CommandIDs.open, trans.__('Show Plot Window'), async ({ views }) => {
      await views.open(true);
    });
    add(CommandIDs.settings, trans.__('Plot Settings'), async ({ views }) =>
      (await views.open(false)).showSettings()
    );
    add(CommandIDs.clear, trans.__('Clear Plot'), ({ sessions }) => sessions.list.clear());
    add(CommandIDs.export, trans.__('Export Plot'), async ({ feed, views }, args) => {
      await feed.settle();
      return (await views.exporter()).run(args);
    });
    add(CommandIDs.undo, trans.__('Undo Plot Change'), ({ sessions }) => sessions.steps.undo());
    add(CommandIDs.redo, trans.__('Redo Plot Change'), ({ sessions }) => sessions.steps.redo());

    const category = 'CppScope';
    palette?.addItem({ command: CommandIDs.plot, args: { ask: true }, category });
    const { open, settings, clear, undo, redo } = CommandIDs;
    for (const command of [open, settings, clear, undo, redo]) {
      palette?.addItem({ command, category });
    }
  }
};
