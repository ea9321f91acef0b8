import type { TranslationBundle } from '@jupyterlab/translation';
import type { Component } from '../../core/session/components/component';
import type { Follower } from '../../core/session/follower';
import type { Resampler } from '../../core/session/resampler';
import type { Session, Sessions } from '../../core/session/sessions';

export interface SettingsOptions {
  sessions: Sessions;
  follower: Follower;
  trans: TranslationBundle;
  openPanel(component: Component): void;
}

/** What each half of the window is given. */
export interface PaneProps extends SettingsOptions {
  session: Session;
  resampler: Resampler;
}
