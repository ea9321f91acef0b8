import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, type ISessionContext } from '@jupyterlab/apputils';
import { IDebugger } from '@jupyterlab/debugger';
import { NotebookPanel } from '@jupyterlab/notebook';
import type { Kernel } from '@jupyterlab/services';
import type { ReadonlyPartialJSONObject as Args } from '@lumino/coreutils';
import { ScopeError } from '../../core/data/errors';
import type { DebugInfo } from '../../core/inspect/client/protocol';
import type { Mark } from '../../core/session/marks';
import { isBridged, mayBeCpp } from '../../kernel/bridged';
import { BREAKPOINT_ROW, placeOfRow } from '../../views/recording/rows';
import { debuggedOwner } from '../debugger';
import { codeCellsOf, codeOf, viewOf } from '../lab/cells';
import { notifyError } from '../lab/notify';
import type { Owner } from '../lab/owner';
import { CommandIDs, IScopes, PACKAGE } from '../tokens';
import type { Recordings, Spot } from './recording';

/** The line that `cell` and `line` name; by default the cursor's. */
function spotOf(owner: Owner | null, args: Args): Spot {
  if (!(owner instanceof NotebookPanel)) {
    throw new ScopeError('unavailable', 'Open a C++ notebook and put the cursor on a line first.');
  }
  const { widgets, activeCellIndex } = owner.content;
  const index = args.cell ?? activeCellIndex;
  const cell = typeof index === 'number' ? widgets[index] : undefined;
  if (cell?.model.type !== 'code') {
    throw new ScopeError('syntax', `Cell ${index} is not a code cell. Cells count from 0.`);
  }
  const code = codeOf(cell);
  const lines = code.split('\n').length;
  const line = args.line ?? (cell.editor?.getCursorPosition().line ?? 0) + 1;
  if (typeof line !== 'number' || !Number.isInteger(line) || line < 1 || line > lines) {
    throw new ScopeError('syntax', `"line" must be a whole number from 1 to ${lines}.`);
  }
  return { owner, code, line };
}

function spotUnder(event: MouseEvent, scopes: IScopes, service: IDebugger): Spot | undefined {
  const target = event.target as Element;
  const row = target.closest?.<HTMLElement>(BREAKPOINT_ROW);
  const owner = row
    ? debuggedOwner(scopes, service)
    : scopes.owners.find(({ node }) => node.contains(target));
  if (!owner || !isBridged(owner.sessionContext)) {
    return undefined;
  }
  if (row) {
    return { owner, ...placeOfRow(row) };
  }
  const cell = codeCellsOf(owner).find(({ node }) => node.contains(target));
  const view = cell && viewOf(cell);
  if (!view) {
    return undefined;
  }
  const { from } = view.lineBlockAtHeight(event.clientY - view.documentTop);
  return { owner, code: codeOf(cell), line: view.state.doc.lineAt(from).number };
}

/** Calls back when a bridge turns out to have marks, as it has after a reload. */
function onMarks(context: ISessionContext, found: (marks: Record<string, Mark[]>) => void): void {
  const hear = (_: unknown, { msg }: Kernel.IAnyMessageArgs): void => {
    const { body } = msg.content as { body?: Partial<DebugInfo> };
    if (msg.header.msg_type === 'debug_reply' && Object.keys(body?.cppscopeMarks ?? {}).length) {
      found(body!.cppscopeMarks!);
    }
  };
  const connect = (): void => void context.session?.kernel?.anyMessage.connect(hear);
  context.kernelChanged.connect(connect);
  connect();
}

export const recordPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:record`,
  description: 'Adds "Record at this line" to cells and breakpoints.',
  autoStart: true,
  requires: [IScopes, IDebugger],
  optional: [ICommandPalette],
  activate: (
    app: JupyterFrontEnd,
    scopes: IScopes,
    service: IDebugger,
    palette: ICommandPalette | null
  ) => {
    const { trans } = scopes;
    let loaded: Recordings | undefined;
    const load = async (): Promise<Recordings> => {
      const { Recordings } = await import('./recording');
      return (loaded ??= new Recordings(app, scopes, service));
    };

    scopes.eachContext(context =>
      onMarks(context, marks => {
        load()
          .then(recordings => recordings.adopt(context, marks))
          .catch(notifyError);
      })
    );

    let clicked: Spot | undefined;
    const records = (): boolean => !!clicked && !!loaded?.markAt(clicked);
    const locate = (event: MouseEvent): void => void (clicked = spotUnder(event, scopes, service));
    document.addEventListener('contextmenu', locate, true);
    // JupyterLab's gutter takes a right click as a left one, which would delete the breakpoint.
    const shield = (event: MouseEvent): void => {
      const inGutter = event.button === 2 && (event.target as Element).closest?.('.cm-gutters');
      if (inGutter && spotUnder(event, scopes, service)) {
        event.stopPropagation();
      }
    };
    document.addEventListener('mousedown', shield, true);

    const add = (
      command: string,
      label: (args: Args) => string,
      offered: () => boolean,
      act: (recordings: Recordings, spot: Spot, args: Args) => Promise<unknown>
    ): void => {
      const run = async (args: Args): Promise<unknown> => {
        const spot = args.from === 'menu' && clicked ? clicked : spotOf(scopes.current, args);
        return act(await load(), spot, args);
      };
      app.commands.addCommand(command, {
        label,
        isEnabled: ({ from }) => from === 'menu' || mayBeCpp(scopes.current),
        isVisible: ({ from }) => from !== 'menu' || (!!clicked && offered()),
        execute: args => (args.from ? run(args).catch(notifyError) : run(args))
      });
      palette?.addItem({ command, args: { from: 'palette' }, category: 'CppScope' });
      for (const selector of ['.jp-CodeCell .jp-InputArea-editor', BREAKPOINT_ROW]) {
        app.contextMenu.addItem({ command, args: { from: 'menu' }, selector, rank: 0 });
      }
    };
    add(
      CommandIDs.record,
      () => trans.__('Record at this line'),
      () => !records(),
      (recordings, spot, args) => recordings.record(spot, args)
    );
    add(
      CommandIDs.recordOptions,
      ({ from }) =>
        from === 'menu' && records()
          ? trans.__('Change recording…')
          : trans.__('Record every Nth hit, or until NaN…'),
      () => true,
      (recordings, spot) => recordings.configure(spot)
    );
    add(
      CommandIDs.stopRecording,
      () => trans.__('Stop here instead of recording'),
      records,
      (recordings, spot) => recordings.turnBack(spot)
    );
    const selector = '.jp-CodeCell .jp-InputArea-editor';
    app.contextMenu.addItem({ type: 'separator', selector, rank: 1 });
  }
};
