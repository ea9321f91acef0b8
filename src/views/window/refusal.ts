import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import { addLink } from '../chart/overlay';

/** Says why an edit was refused, until the next one succeeds. */
export class RefusalNotice extends Widget {
  private readonly text = document.createElement('span');

  constructor(trans: TranslationBundle) {
    super();
    this.node.className += ' jp-CppScope-statusLine jp-mod-problem jp-CppScope-refusal';
    this.node.role = 'alert';
    this.node.append(this.text, ' ');
    addLink(this.node, trans.__('Dismiss'), () => {
      this.parent?.node.focus();
      this.hide();
    });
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
