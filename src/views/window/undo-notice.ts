import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import type { Step, UndoStack } from '../../core/edit/undo';
import { addLink } from '../chart/overlay';

/** Says what was just deleted and offers it back, until the user goes on to something else. */
export class UndoNotice extends Widget {
  private readonly text = document.createElement('span');
  private latest: Step | undefined;

  constructor(
    private readonly steps: UndoStack,
    private readonly trans: TranslationBundle
  ) {
    super();
    this.node.className += ' jp-CppScope-statusLine jp-CppScope-undoNotice';
    this.node.role = 'status';
    const offer = (label: string, act: () => void): HTMLElement =>
      addLink(this.node, label, () => {
        // The button is about to vanish, and the keyboard must stay in the window.
        this.parent?.node.focus();
        act();
      });
    this.node.append(this.text);
    offer(trans.__('Undo'), () => steps.undo());
    offer(trans.__('Dismiss'), () => this.hide());
    this.latest = steps.nextUndo;
    this.hide();
  }

  present(): void {
    const step = this.steps.nextUndo;
    if (step !== this.latest) {
      this.latest = step;
      const names = step?.subjects.join(', ');
      const text = {
        clear: this.trans.__('Cleared %1.', names),
        'clear history': this.trans.__('Cleared the earlier history of %1.', names),
        delete: this.trans.__('Deleted %1.', names),
        replace: this.trans.__('Replaced the %1 that was in this session.', names)
      }[step?.action ?? ''];
      this.text.textContent = this.text.title = text ?? '';
      this.setHidden(!text || !!this.steps.nextRedo);
    }
  }
}
