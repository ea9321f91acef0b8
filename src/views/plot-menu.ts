import type { TranslationBundle } from '@jupyterlab/translation';
import type { Menu } from '@lumino/widgets';
import type { PlotMarker } from '../core/plots/marker';
import { sessionName } from './session-names';

type Choice = PlotMarker['types'][number];

/**
 * Lists plot types under the names of their sessions, that of the first type first. The menu must
 * have a command registry of its own.
 */
export function addPlotTypes(
  menu: Menu,
  types: readonly Choice[],
  itemOf: (type: Choice) => { label: string; execute(): void },
  trans: TranslationBundle
): void {
  const sessions = new Set(types.map(type => type.session));
  for (const session of sessions) {
    if (sessions.size > 1) {
      menu.commands.addCommand(session, {
        label: sessionName(session, trans),
        className: 'jp-CppScope-menuHeading',
        isEnabled: () => false,
        execute: () => undefined
      });
      menu.addItem({ type: 'separator' });
      menu.addItem({ command: session });
    }
    for (const type of types.filter(one => one.session === session)) {
      const command = `plot:${type.id}`;
      menu.commands.addCommand(command, itemOf(type));
      menu.addItem({ command });
    }
  }
}
