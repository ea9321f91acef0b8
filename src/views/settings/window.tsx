import React from 'react';
import { Resampler } from '../../core/session/resampler';
import { FloatingWindow } from '../floating-window';
import { ComponentList } from './components';
import type { SettingsOptions } from './context';
import { DisplayForm } from './display';
import { Tabs } from './tabs';

/** Plot Settings: the display controls and the components of each session. */
export class SettingsWindow extends FloatingWindow {
  private readonly resampler: Resampler;

  constructor(private readonly options: SettingsOptions) {
    super(options.trans, options.trans.__('Plot Settings'));
    this.resampler = new Resampler(options.follower);
    for (const { changed } of [options.sessions, this.resampler]) {
      this.disposed.connect(changed.on(() => this.update()));
    }
  }

  protected renderBody(): React.ReactNode {
    const { options, resampler } = this;
    const pane = { ...options, resampler, session: options.sessions.active };
    return (
      <>
        <Tabs {...options} />
        <div className="jp-CppScope-settingsBody" role="tabpanel" key={pane.session.id}>
          <DisplayForm {...pane} />
          <ComponentList {...pane} />
        </div>
      </>
    );
  }
}
