import React, { useId } from 'react';
import { colorMap, colorMaps } from '../../core/draw/colors';
import type { FieldProps } from './fields';

const STOPS = 12;

function gradientOf(name: string): string {
  const stops = Array.from({ length: STOPS }, (_, i) => colorMap(name).at(i / (STOPS - 1)));
  return `linear-gradient(to right, ${stops.join(', ')})`;
}

/** The colour maps, each with a preview. */
export function ColorMapField({ control, value, trans, onChange }: FieldProps): React.ReactElement {
  const id = useId();
  return (
    <div className="jp-CppScope-field">
      <span id={id}>{trans.__(control.label)}</span>
      <div className="jp-CppScope-colorMaps" role="radiogroup" aria-labelledby={id}>
        {colorMaps.map(name => (
          <label key={name}>
            <input
              type="radio"
              name={id}
              checked={name === value}
              style={{ backgroundImage: gradientOf(name) }}
              onChange={() => onChange(name)}
            />
            {name}
          </label>
        ))}
      </div>
    </div>
  );
}
