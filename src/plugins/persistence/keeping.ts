import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { UUID } from '@lumino/coreutils';
import { hasCode, messageOf } from '../../core/data/errors';
import { AutoSaver, type SessionStorage } from '../../core/session/persistence/auto-saver';
import { bytesIn } from '../../core/session/persistence/kept';
import type { Sessions } from '../../core/session/sessions';
import { notify } from '../lab/notify';
import * as store from './store';

/** Storage that fails does so for every notebook and at every step, and once is enough to say. */
let warned = false;

/** Keeps one notebook's sessions in the browser's storage. */
export class Keeping {
  private readonly saver: AutoSaver;
  private readonly listening = new AbortController();

  constructor(
    private readonly sessions: Sessions,
    private path: string,
    private readonly trans: TranslationBundle
  ) {
    const storage: SessionStorage = {
      read: () => store.read(this.path),
      write: ({ state, numbers }) => {
        const bytes = [...numbers.values()].reduce((sum, one) => sum + bytesIn(one), 0);
        return store.write(this.path, state, numbers, bytes);
      }
    };
    this.saver = new AutoSaver(sessions, storage, {
      later: (call, milliseconds) => {
        const timer = setTimeout(call, milliseconds);
        return () => clearTimeout(timer);
      },
      uniqueKey: UUID.uuid4,
      failed: error => this.warn(error)
    });
    const { signal } = this.listening;
    const flush = (): void => void this.saver.flush();
    // These come early enough for a write to have a chance, which `pagehide` does not.
    window.addEventListener('beforeunload', flush, { signal });
    document.addEventListener('visibilitychange', flush, { signal });
  }

  /** It never rejects: plots work without storage. */
  async restore(): Promise<void> {
    try {
      await this.saver.restore();
    } catch (error) {
      if (hasCode(error, 'damaged', 'newer')) {
        this.offerToDiscard(error.message);
      } else {
        // What could not be read is not written over. This is of no concern until there are plots.
        this.sessions.changed.on(() => this.sessions.components.length && this.warn(error));
      }
    }
  }

  moveTo(path: string): void {
    if (path !== this.path) {
      // The next write reports storage that fails.
      store.rename(this.path, path).catch(() => undefined);
      this.path = path;
    }
  }

  dispose(): void {
    this.listening.abort();
    this.saver.stop();
  }

  private offerToDiscard(cause: string): void {
    const { trans } = this;
    const text = 'The stored plots of %1 were left alone, and new ones are not kept. %2';
    const callback = (): void =>
      void store.remove(this.path).then(
        () => this.listening.signal.aborted || this.saver.start(),
        error => this.warn(error)
      );
    const actions: Notification.IAction[] = [{ label: trans.__('Discard them'), callback }];
    notify(trans.__(text, PathExt.basename(this.path), cause), 'warning', actions);
  }

  private warn(error: unknown): void {
    if (!warned) {
      warned = true;
      const { trans } = this;
      const cause =
        (error as Error | null)?.name === 'QuotaExceededError'
          ? trans.__('The browser’s storage is full. Free some disk space, or delete large plots.')
          : trans.__('The browser’s storage cannot be used: %1', messageOf(error));
      notify(trans.__('Plots may not survive a page reload. %1', cause), 'warning');
    }
  }
}
