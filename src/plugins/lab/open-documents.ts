/** Keeps open documents in step with files that are written behind JupyterLab's back. */
import type { JupyterFrontEnd } from '@jupyterlab/application';
import { DocumentWidget, type DocumentRegistry } from '@jupyterlab/docregistry';
import type { Contents } from '@jupyterlab/services';
import { MessageLoop } from '@lumino/messaging';

const POLL_MS = 2000;

/** Unsaved edits stay. JupyterLab asks before it saves those over a file that has changed. */
async function reload(context: DocumentRegistry.Context): Promise<void> {
  if (context.isReady && !context.isDisposed && !context.model.dirty) {
    await context.revert();
    context.model.dirty = false;
  }
}

/** Reads a file again wherever it is open, so that saving there cannot bring back the old one. */
export async function reloadOpen(shell: JupyterFrontEnd.IShell, path: string): Promise<void> {
  const contexts = [...shell.widgets('main')].flatMap(widget =>
    widget instanceof DocumentWidget && widget.context.path === path ? widget.context : []
  );
  // JupyterLab reports a file that it cannot read.
  await Promise.allSettled([...new Set(contexts)].map(reload));
}

/** Reloads a document on show when its file changes, as by `%plot --save` or in another tab. */
export function followFile(widget: DocumentWidget, contents: Contents.IManager): void {
  const { context } = widget;
  let checking = false;
  const check = async (): Promise<void> => {
    if (checking || !widget.isVisible || document.hidden || !context.isReady) {
      return;
    }
    checking = true;
    try {
      const file = await contents.get(context.path, { content: false });
      if (file.last_modified !== context.contentsModel?.last_modified) {
        await reload(context);
      }
    } catch {
      // The file is gone or out of reach, and the view keeps what it has.
    } finally {
      checking = false;
    }
  };
  const timer = window.setInterval(check, POLL_MS);
  widget.disposed.connect(() => window.clearInterval(timer));
  MessageLoop.installMessageHook(widget, (_, { type }) => {
    if (type === 'after-show') {
      // It counts as visible only once this message has been handled.
      queueMicrotask(check);
    }
    return true;
  });
}
