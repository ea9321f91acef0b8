import { closeIcon, ReactWidget } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import React from 'react';
import { Resampler } from '../../core/session/resampler';
import { ComponentList } from './components';
import type { SettingsOptions } from './context';
import { DisplayForm } from './display';
import { Tabs } from './tabs';

const MARGIN = 8;

/** Plot Settings: a window that floats over the page and blocks nothing. */
export class SettingsWindow extends ReactWidget {
  private readonly resampler: Resampler;
  private readonly listeners: (() => void)[];
  private opener: Element | null = null;
  private readonly keepInView = (): void => this.moveTo(this.node.offsetLeft, this.node.offsetTop);

  constructor(private readonly options: SettingsOptions) {
    super();
    const { sessions, follower, trans } = options;
    this.resampler = new Resampler(follower);
    this.addClass('jp-CppScope-settings');
    this.addClass('jp-ThemedContainer');
    this.node.tabIndex = -1;
    this.node.setAttribute('role', 'dialog');
    this.node.setAttribute('aria-label', trans.__('Plot Settings'));
    this.node.addEventListener('keydown', ({ key }) => key === 'Escape' && this.dispose());
    this.holdFocus();
    window.addEventListener('resize', this.keepInView);
    this.listeners = [sessions.changed, this.resampler.changed].map(changed =>
      changed.on(() => this.update())
    );
  }

  /** Opens to the left of the plot, so that changes can be seen. */
  openNear(plot: HTMLElement): void {
    if (!this.isAttached) {
      this.opener = document.activeElement;
      Widget.attach(this, document.body);
      const { left, top } = plot.getBoundingClientRect();
      this.moveTo(left - this.node.offsetWidth - MARGIN, top);
    }
    this.node.focus();
  }

  override dispose(): void {
    if (this.node.contains(document.activeElement)) {
      (this.opener as HTMLElement | null)?.focus();
    }
    window.removeEventListener('resize', this.keepInView);
    this.listeners.forEach(remove => remove());
    super.dispose();
  }

  protected render(): React.ReactElement {
    const { options, resampler } = this;
    const { sessions, trans } = options;
    const pane = { ...options, resampler, session: sessions.active };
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
        <Tabs {...options} />
        <div className="jp-CppScope-settingsBody" role="tabpanel" key={pane.session.id}>
          <DisplayForm {...pane} />
          <ComponentList {...pane} />
        </div>
      </>
    );
  }

  /** The focused element may go with a deleted or moved component, and Escape must still work. */
  private holdFocus(): void {
    let focused: Element | undefined;
    this.node.addEventListener('focusin', ({ target }) => (focused = target as Element));
    new MutationObserver(() => {
      if (focused && !focused.isConnected && document.activeElement === document.body) {
        this.node.focus();
      }
    }).observe(this.node, { childList: true, subtree: true });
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
