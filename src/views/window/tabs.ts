import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { SESSION_IDS } from '../../core/session/components/component';
import type { Sessions } from '../../core/session/sessions';
import { sessionName } from '../session-names';

/** Data, Curve and Surface, each with the number of its components. */
export class SessionTabs extends Widget {
  private readonly tabs: HTMLElement[];

  constructor(
    private readonly sessions: Sessions,
    trans: TranslationBundle
  ) {
    super();
    this.addClass('jp-CppScope-sessions');
    this.node.role = 'tablist';
    this.node.ariaLabel = trans.__('Sessions');
    this.tabs = SESSION_IDS.map((id, index) => {
      const tab = this.node.appendChild(document.createElement('button'));
      tab.role = 'tab';
      tab.append(sessionName(id, trans), ' ', document.createElement('span'));
      tab.onclick = () => sessions.activate(id);
      tab.onkeydown = event => this.onKey(event, index);
      return tab;
    });
  }

  present(): void {
    SESSION_IDS.forEach((id, index) => {
      const tab = this.tabs[index];
      const active = id === this.sessions.active.id;
      tab.ariaSelected = String(active);
      tab.tabIndex = active ? 0 : -1;
      tab.lastElementChild!.textContent = String(this.sessions.get(id).components.length || '');
    });
  }

  private onKey(event: KeyboardEvent, index: number): void {
    const { length } = SESSION_IDS;
    const targets = {
      ArrowLeft: index + length - 1,
      ArrowRight: index + 1,
      Home: 0,
      End: length - 1
    };
    const target = targets[event.key as keyof typeof targets];
    if (target !== undefined && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      this.sessions.activate(SESSION_IDS[target % length]);
      this.tabs[target % length].focus();
    }
  }
}
