import React from 'react';
import type { SessionId } from '../../core/session/components/component';
import { sessionName } from '../session-names';
import type { SettingsOptions } from './context';

const TABS: readonly SessionId[] = ['curve', 'surface', 'data'];

/** Choosing a tab also shows that session in the plot window, where its changes can be seen. */
export function Tabs({ sessions, trans }: SettingsOptions): React.ReactElement {
  return (
    <div role="tablist" aria-label={trans.__('Sessions')}>
      {TABS.map((id, index) => (
        <button
          key={id}
          role="tab"
          aria-selected={id === sessions.active.id}
          tabIndex={id === sessions.active.id ? 0 : -1}
          onClick={() => sessions.activate(id)}
          onKeyDown={({ key, currentTarget }) => {
            const step = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[key];
            if (step) {
              const next = (index + step) % TABS.length;
              sessions.activate(TABS[next]);
              (currentTarget.parentElement!.children[next] as HTMLElement).focus();
            }
          }}
        >
          {sessionName(id, trans)}
        </button>
      ))}
    </div>
  );
}
