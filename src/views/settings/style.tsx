import React from 'react';
import { controlsOfComponent } from '../../core/edit/settings';
import { plotType, typesFor } from '../../core/plots';
import { newest, type Component } from '../../core/session/components/component';
import { Field, isTyped, RangeField } from '../form/fields';
import type { PaneProps } from './context';

/** One component's own settings: its type, that type's options, and a function's domain. */
export function StyleForm(props: PaneProps & { component: Component }): React.ReactElement {
  const { component, session, sessions, resampler, trans } = props;
  const { name, type, options } = component;
  const snapshot = newest(component);
  const domain = resampler.domainOf(component);
  return (
    <div className="jp-CppScope-style" role="group" aria-label={trans.__('Style of %1', name)}>
      <Field
        control={{
          kind: 'choice',
          label: 'Plot type',
          choices: typesFor(snapshot).map(({ id }) => id)
        }}
        value={type}
        trans={trans}
        textOf={id => trans.__(plotType(id as string).label)}
        onChange={id => sessions.list.retype(component, id as string)}
      />
      {(['x', 'y'] as const).map(
        axis =>
          domain?.[axis] && (
            <RangeField
              key={axis}
              closed
              control={{ kind: 'range', label: axis === 'x' ? 'X domain' : 'Y domain' }}
              value={domain[axis]}
              trans={trans}
              note={component.frozen ? trans.__('Unfreeze it to sample it again.') : undefined}
              onChange={ends => resampler.request(component, { [axis]: ends })}
            />
          )
      )}
      {Object.entries(controlsOfComponent(type, snapshot)).map(([key, control]) => (
        <Field
          key={`${type} ${key}`}
          control={control}
          value={{ ...plotType(type).defaults, ...options }[key]}
          trans={trans}
          onChange={value =>
            sessions.display.undoably(
              session,
              () =>
                sessions.restyle(component, { options: { ...component.options, [key]: value } }),
              isTyped(control) ? `${key} of ${name}` : undefined
            )
          }
        />
      ))}
    </div>
  );
}
