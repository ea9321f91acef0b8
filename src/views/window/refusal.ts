import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';

/** Says why an edit was refused, until the next one succeeds. */
export class RefusalNotice extends Widget {
  private readonly text = document.createElement('span');

  constructor(trans: TranslationBundle) {
    super();
    this.node.className += ' jp-CppScope-statusLine jp-mod-problem jp-CppScope-refusal';
    this.node.role = 'alert';
    const dismiss = Object.assign(document.createElement('button'), {
      className: 'jp-CppScope-link',
      textContent: trans.__('Dismiss'),
      onclick: () => {
        this.parent?.node.focus();
        this.hide();
      }
    });
    this.node.append(this.text, ' ', dismiss);
    this.hide();
  }

  /** Answers whether the action went through. */
  attempt(action: () => void): boolean {
    try {
      action();
      this.hide();
      return true;
    } catch (error) {
      this.text.textContent = messageOf(error);
      this.show();
      return false;
    }
  }
}
