import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { Cell, CodeCell } from '@jupyterlab/cells';
import { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { Origin } from '../../core/data/snapshot';
import { cellPath } from '../../core/session/history/timeline-source';
import { codeCellsOf, codeOf } from './cells';
import { notify } from './notify';
import type { Owner } from './owner';

/** Finds the cells that instants come from. It needs neither a kernel nor the debugger. */
export class Sources {
  /** The id of the cell that last had the code of each path, to find it again once edited. */
  private readonly seen = new Map<string, string>();
  private readonly paths = new WeakMap<Cell, { code: string; path: string }>();

  constructor(
    private readonly owner: () => Owner | undefined,
    private readonly shell: JupyterFrontEnd.IShell,
    private readonly trans: TranslationBundle
  ) {}

  /** Remembers the cells of an origin while they are as they ran. */
  note({ path, running }: Origin): void {
    [path, running].forEach(one => one && !this.seen.has(one) && this.cellWith(one));
  }

  /** The execution count of the cell that holds an origin's line, if another cell was running. */
  definedIn({ path, running }: Origin): number | undefined {
    return (
      (path && running && path !== running && this.cellWith(path)?.model.executionCount) ||
      undefined
    );
  }

  /** Opens the cell and puts the cursor on the line, or says why it cannot. */
  async show({ cell: count, line, running, path = running }: Origin): Promise<void> {
    const { trans } = this;
    const cells = codeCellsOf(this.owner());
    const exact = path ? this.cellWith(path, count) : undefined;
    const cell =
      exact ??
      cells.find(({ model }) => model.id === this.seen.get(path ?? '')) ??
      cells.find(({ model }) => (path ?? running) === running && model.executionCount === count);
    if (!cell) {
      const text = this.seen.has(path ?? '')
        ? trans.__('The cell of this snapshot has been deleted.')
        : trans.__(
            'The cell of this snapshot has been edited or deleted, or its line is in no cell.'
          );
      notify(text, 'warning');
      return;
    }
    await this.reveal(cell, exact && line);
    if (path && !exact) {
      const text = line
        ? trans.__(
            'The cell has been edited since this snapshot, which was taken at line %1.',
            line
          )
        : trans.__('The cell has been edited since this snapshot.');
      notify(text, 'warning');
    }
  }

  /** Cells with the same code have one path, and then the execution count decides. */
  private cellWith(path: string, count?: number): CodeCell | undefined {
    const twins = codeCellsOf(this.owner()).filter(cell => this.pathOf(cell) === path);
    const cell =
      twins.find(({ model }) => model.executionCount === count) ??
      twins.find(({ model }) => model.id === this.seen.get(path)) ??
      twins[0];
    if (cell) {
      this.seen.set(path, cell.model.id);
    }
    return cell;
  }

  private pathOf(cell: Cell): string {
    const code = codeOf(cell);
    if (this.paths.get(cell)?.code !== code) {
      this.paths.set(cell, { code, path: cellPath(code) });
    }
    return this.paths.get(cell)!.path;
  }

  private async reveal(cell: CodeCell, line?: number): Promise<void> {
    const owner = this.owner()!;
    this.shell.activateById(owner.id);
    if (owner instanceof NotebookPanel) {
      const { content } = owner;
      content.activeCellIndex = content.widgets.indexOf(cell);
      content.deselectAll();
      // It rejects if the user scrolls elsewhere first.
      await content.scrollToItem(content.activeCellIndex).catch(() => undefined);
    } else {
      cell.node.scrollIntoView({ block: 'nearest' });
    }
    if (line) {
      cell.inputHidden = false;
      await cell.ready;
      // Activating the notebook takes the focus a frame later.
      await new Promise(requestAnimationFrame);
      const { editor } = cell;
      const position = { line: Math.min(line, editor!.lineCount) - 1, column: 0 };
      editor!.focus();
      editor!.setCursorPosition(position);
      editor!.revealPosition(position);
    }
  }
}
