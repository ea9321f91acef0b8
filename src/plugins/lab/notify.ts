import { Dialog, Notification, showDialog } from '@jupyterlab/apputils';
import { messageOf } from '../../core/data/errors';

/** JupyterLab cuts a notification's text at this length. */
const LONGEST = 140;

/** Shows a message whole: a long one gets a button that opens it in a dialog. Gives its id. */
export function notify(
  message: string,
  type: 'error' | 'warning',
  offers: Notification.IAction[] = []
): string {
  const more = async (): Promise<void> => {
    await showDialog({ title: 'CppScope', body: message, buttons: [Dialog.okButton()] });
  };
  const actions = message.length > LONGEST ? [{ label: 'Read all', callback: more }] : [];
  return Notification.emit(message, type, {
    autoClose: offers.length ? false : 12_000,
    actions: [...actions, ...offers]
  });
}

export function notifyError(error: unknown): void {
  notify(messageOf(error), 'error');
}
