import type { Cell, CodeCell } from '@jupyterlab/cells';
import type { CodeMirrorEditor } from '@jupyterlab/codemirror';
import type { ConsolePanel } from '@jupyterlab/console';
import { NotebookPanel } from '@jupyterlab/notebook';
import type { Owner } from './owner';

export const codeOf = (cell: Cell): string => cell.model.sharedModel.getSource();

/** Undefined for a cell that has not been in view yet. */
export const viewOf = (cell: Cell): CodeMirrorEditor['editor'] | undefined =>
  (cell.editor as CodeMirrorEditor | null)?.editor;

export function codeCellsOf(owner: Owner | undefined): CodeCell[] {
  const all =
    owner instanceof NotebookPanel
      ? owner.content.widgets
      : (owner as ConsolePanel | undefined)?.console.cells;
  return [...(all ?? [])].filter((cell): cell is CodeCell => cell.model.type === 'code');
}
