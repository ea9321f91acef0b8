import type { TranslationBundle } from '@jupyterlab/translation';
import { closeIcon, ReactWidget } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import React from 'react';
import { IconButton } from './icon-button';

const MARGIN = 8;

/** A window that floats over the page and blocks nothing. */
export abstract class FloatingWindow extends ReactWidget {
  private opener: Element | null = null;
  private readonly keepInView = (): void => this.moveTo(this.node.offsetLeft, this.node.offsetTop);

  constructor(
    protected readonly trans: TranslationBundle,
    title: string
  ) {
    super();
    this.addClass('jp-CppScope-settings');
    this.addClass('jp-ThemedContainer');
    this.node.tabIndex = -1;
    this.node.setAttribute('role', 'dialog');
    this.node.ariaLabel = title;
    this.node.addEventListener('keydown', ({ key }) => key === 'Escape' && this.dispose());
    this.holdFocus();
    window.addEventListener('resize', this.keepInView);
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
    super.dispose();
  }

  protected abstract renderBody(): React.ReactNode;

  protected render(): React.ReactElement {
    return (
      <>
        <header onPointerDown={event => this.drag(event)}>
          <span>{this.node.ariaLabel}</span>
          <IconButton
            icon={closeIcon}
            title={this.trans.__('Close')}
            onClick={() => this.dispose()}
          />
        </header>
        {this.renderBody()}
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
