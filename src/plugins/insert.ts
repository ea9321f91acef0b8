import type { ConsolePanel } from '@jupyterlab/console';
import { NotebookPanel } from '@jupyterlab/notebook';
import type { Output } from '../core/stored';
import type { Owner } from './tokens';

/** Puts code in a new cell below the active one, or at the end of a console's prompt. */
export function insertCode(owner: Owner, source: string, output?: Output): void {
  if (owner instanceof NotebookPanel) {
    const { content } = owner;
    const index = content.activeCellIndex + 1;
    content.model?.sharedModel.insertCell(index, {
      cell_type: 'code',
      source,
      ...(output && withOutput(output))
    });
    content.activeCellIndex = index;
    content.deselectAll();
    // It rejects if the user scrolls elsewhere first.
    content.scrollToItem(index).catch(() => undefined);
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
