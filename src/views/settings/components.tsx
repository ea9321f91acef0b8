import type { TranslationBundle } from '@jupyterlab/translation';
import React from 'react';
import { formatShape } from '../../core/format';
import { typesFor } from '../../core/plots';
import { newest } from '../../core/session/component';
import type { Session, Sessions } from '../../core/session/sessions';
import { shortName } from '../../core/spec';
import { clearIcon } from '../icons';

interface Props {
  sessions: Sessions;
  session: Session;
  trans: TranslationBundle;
}

/** A session's components, with their type, shape and state. */
export function ComponentList({ sessions, session, trans }: Props): React.ReactElement {
  return (
    <ul className="jp-CppScope-components" aria-label={trans.__('Components')}>
      {session.components.map(component => {
        const { name, type, live, reason } = component;
        const snapshot = newest(component);
        return (
          <li key={name}>
            <div>
              <code>{name}</code>
              <small title={reason ?? snapshot.cppType}>
                {shortName(snapshot.cppType)} · {formatShape(snapshot.shape)} ·{' '}
                {live ? trans.__('live') : trans.__('not live')}
              </small>
            </div>
            <select
              aria-label={trans.__('Plot type of %1', name)}
              value={type}
              onChange={({ target }) => sessions.retype(component, target.value)}
            >
              {typesFor(snapshot).map(({ id, label }) => (
                <option key={id} value={id}>
                  {label}
                </option>
              ))}
            </select>
            <button
              className="jp-CppScope-iconButton"
              title={trans.__('Delete %1', name)}
              onClick={() => sessions.remove(component)}
            >
              <clearIcon.react tag={null} />
            </button>
          </li>
        );
      })}
    </ul>
  );
}
