import React, { useState } from 'react';
import type { Display, Limits } from '../../core/figure';
import { editedSettings } from '../../core/figure/following';
import { controlsOfSession, sessionDefaults } from '../../core/figure/settings';
import { newest } from '../../core/session/component';
import { ColorMapField } from './color-maps';
import type { PaneProps } from './context';
import { Field } from './fields';

function reachesZeroOnLog(display: Display, key: string): boolean {
  const isLog: Record<string, boolean> = {
    xRange: display.logX,
    yRange: display.logY,
    zRange: display.logZ,
    colorRange: display.colorScale === 'log'
  };
  return isLog[key] && !!(display[key] as Limits | null)?.some(end => end !== null && end <= 0);
}

/** A session's display controls. */
export function DisplayForm({
  session,
  sessions,
  resampler,
  trans
}: PaneProps): React.ReactElement {
  // A reset also drops the text that was refused.
  const [resets, setResets] = useState(0);
  const { components } = session;
  const edited = editedSettings(session.design, session.display);
  const display = { ...session.display, ...edited };
  const controls = controlsOfSession(session.id, components.map(newest));
  const applying = (change: () => void): void => {
    const { samples } = session.display;
    change();
    if (session.display.samples !== samples) {
      session.components.forEach(component => resampler.request(component));
    }
  };
  return (
    <div className="jp-CppScope-form" role="group" aria-label={trans.__('Display')}>
      {Object.entries(controls).map(([key, control]) => {
        const Input = key === 'colorMap' ? ColorMapField : Field;
        return (
          <Input
            key={`${key} ${resets}`}
            control={control}
            value={key in display ? display[key] : sessionDefaults[key]}
            trans={trans}
            note={
              reachesZeroOnLog(display, key)
                ? trans.__('A logarithmic scale ignores an end that is not above 0.')
                : undefined
            }
            onChange={value => applying(() => sessions.configure(session, { [key]: value }))}
          />
        );
      })}
      <button
        className="jp-CppScope-textButton"
        title={trans.__('The defaults are under CppScope in the Settings Editor.')}
        onClick={() => {
          sessions.configure(session, edited);
          applying(() => sessions.resetDisplay(session));
          setResets(resets + 1);
        }}
      >
        {trans.__('Reset to defaults')}
      </button>
    </div>
  );
}
