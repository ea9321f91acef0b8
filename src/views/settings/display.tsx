import React, { useState } from 'react';
import { editedSettings } from '../../core/edit/following';
import { applyEverywhere, countOverrides } from '../../core/edit/panel-settings';
import { controlsOfSession, sessionDefaults } from '../../core/edit/settings';
import type { Limits } from '../../core/figure/axis';
import type { Display } from '../../core/plots/shared/display';
import { newest } from '../../core/session/components/component';
import { figureOf } from '../../core/session/editing';
import { ColorMapField } from '../form/color-maps';
import { Field, isTyped } from '../form/fields';
import type { PaneProps } from './context';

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
  const figure = session.design && figureOf(session);
  const applying = (change: () => void, field?: string): void => {
    const { samples } = session.display;
    sessions.display.undoably(session, change, field);
    if (session.display.samples !== samples) {
      session.components.forEach(component => resampler.request(component));
    }
  };
  return (
    <div className="jp-CppScope-form" role="group" aria-label={trans.__('Display')}>
      {Object.entries(controls).map(([key, control]) => {
        const Input = key === 'colorMap' ? ColorMapField : Field;
        const own = figure ? countOverrides(figure, display, key) : 0;
        const overrule = (): void =>
          sessions.display.editFigure(session, 'settings', now =>
            applyEverywhere(now, display, key)
          );
        return (
          <React.Fragment key={`${key} ${resets}`}>
            <Input
              control={control}
              value={key in display ? display[key] : sessionDefaults[key]}
              trans={trans}
              note={
                reachesZeroOnLog(display, key)
                  ? trans.__('A logarithmic scale ignores an end that is not above 0.')
                  : undefined
              }
              onChange={value =>
                applying(
                  () => sessions.display.configure(session, { [key]: value }),
                  isTyped(control) ? key : undefined
                )
              }
            />
            {own > 0 && (
              <small className="jp-CppScope-overrides" role="note">
                {trans._n('%1 panel keeps its own.', '%1 panels keep their own.', own)}{' '}
                <button
                  className="jp-CppScope-link"
                  title={trans.__('%1 as set here, in every panel', trans.__(control.label))}
                  onClick={overrule}
                >
                  {trans.__('Apply to all')}
                </button>
              </small>
            )}
          </React.Fragment>
        );
      })}
      <button
        className="jp-CppScope-textButton"
        title={trans.__('The defaults are under CppScope in the Settings Editor.')}
        onClick={() => {
          applying(() => {
            sessions.display.configure(session, edited);
            sessions.display.resetDisplay(session);
          });
          setResets(resets + 1);
        }}
      >
        {trans.__('Reset to defaults')}
      </button>
    </div>
  );
}
