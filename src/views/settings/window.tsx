import type { TranslationBundle } from '@jupyterlab/translation';
import { closeIcon, ReactWidget } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import React from 'react';
import type { Sessions } from '../../core/session/sessions';
import { ComponentList } from './components';
import { DisplayForm } from './display';

const MARGIN = 8;

/** Plot Settings: a window that floats over the page and blocks nothing. */
export class SettingsWindow extends ReactWidget {
  private readonly unlisten: () => void;

  constructor(
    private readonly sessions: Sessions,
    private readonly trans: TranslationBundle
  ) {
    super();
    this.addClass('jp-CppScope-settings');
    this.addClass('jp-ThemedContainer');
    this.node.tabIndex = -1;
    this.node.setAttribute('role', 'dialog');
    this.node.setAttribute('aria-label', trans.__('Plot Settings'));
    this.node.addEventListener('keydown', ({ key }) => key === 'Escape' && this.dispose());
    this.unlisten = sessions.changed.on(() => this.update());
  }

  /** Opens to the left of the plot, so that changes can be seen. */
  openNear(plot: HTMLElement): void {
    if (!this.isAttached) {
      Widget.attach(this, document.body);
      const { left, top } = plot.getBoundingClientRect();
      this.moveTo(left - this.node.offsetWidth - MARGIN, top);
    }
    this.node.focus();
  }

  override dispose(): void {
    this.unlisten();
    super.dispose();
  }

  protected render(): React.ReactElement {
    const { sessions, trans } = this;
    const session = sessions.active;
    return (
      <>
        <header onPointerDown={event => this.drag(event)}>
          <span>{trans.__('Plot Settings')}</span>
          <button
            className="jp-CppScope-iconButton"
            title={trans.__('Close')}
            onClick={() => this.dispose()}
          >
            <closeIcon.react tag={null} />
          </button>
        </header>
        <div className="jp-CppScope-settingsBody">
          <DisplayForm
            display={session.display}
            trans={trans}
            onChange={change => sessions.configure(session, change)}
          />
          <ComponentList sessions={sessions} session={session} trans={trans} />
        </div>
      </>
    );
  }

  private moveTo(left: number, top: number): void {
    const within = (value: number, most: number): string =>
      `${Math.max(0, Math.min(value, most))}px`;
    this.node.style.left = within(left, innerWidth - this.node.offsetWidth);
    this.node.style.top = within(top, innerHeight - this.node.offsetHeight);
  }

  private drag({ target, currentTarget, pointerId, clientX, clientY }: React.PointerEvent): void {
    if ((target as Element).closest('button')) {
      return;
    }
    const handle = currentTarget as HTMLElement;
    const { left, top } = this.node.getBoundingClientRect();
    handle.setPointerCapture(pointerId);
    handle.onpointermove = to =>
      this.moveTo(left + to.clientX - clientX, top + to.clientY - clientY);
    handle.onlostpointercapture = () => (handle.onpointermove = null);
  }
}
