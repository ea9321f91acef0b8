import type { ConsolePanel } from '@jupyterlab/console';
import { NotebookPanel, type INotebookModel } from '@jupyterlab/notebook';
import type { Output } from '../../core/formats/stored';
import type { Owner } from './owner';

type SharedNotebook = INotebookModel['sharedModel'];

/** Puts a cell, as a notebook file would hold it, below the active one. */
export function insertCell(
  { content }: NotebookPanel,
  cell: Parameters<SharedNotebook['insertCell']>[1]
): void {
  const index = content.activeCellIndex + 1;
  content.model?.sharedModel.insertCell(index, cell);
  content.activeCellIndex = index;
  content.deselectAll();
  // It rejects if the user scrolls elsewhere first.
  content.scrollToItem(index).catch(() => undefined);
}

/** Puts code in a new cell below the active one, or at the end of a console's prompt. */
export function insertCode(owner: Owner, source: string, output?: Output): void {
  if (owner instanceof NotebookPanel) {
    insertCell(owner, { cell_type: 'code', source, ...(output && withOutput(output)) });
  } else {
    const prompt = (owner as ConsolePanel).console.promptCell?.model.sharedModel;
    prompt?.setSource([prompt.getSource().trimEnd(), source].filter(Boolean).join('\n'));
  }
}

function withOutput({ bundle: data, metadata }: Output): object {
  return {
    outputs: [{ output_type: 'display_data', data, metadata }],
    metadata: { trusted: true }
  };
}
