import type { TranslationBundle } from '@jupyterlab/translation';
import React from 'react';
import { colorMaps, type ColorMapName, type Display } from '../../core/figure';
import { Field, NumberInput, TextInput } from './fields';

interface Props {
  display: Display;
  trans: TranslationBundle;
  onChange(change: Partial<Display>): void;
}

/** A session's display controls. */
export function DisplayForm({ display, trans, onChange }: Props): React.ReactElement {
  const auto = trans.__('auto');
  const text = (key: 'title' | 'xLabel' | 'yLabel', label: string): React.ReactElement => (
    <Field label={label}>
      <TextInput value={display[key]} onChange={value => onChange({ [key]: value })} />
    </Field>
  );
  const range = (key: 'xRange' | 'yRange' | 'colorRange', label: string): React.ReactElement => {
    const [low, high] = display[key] ?? [null, null];
    return (
      <Field label={label}>
        <NumberInput
          label={trans.__('%1 from', label)}
          placeholder={auto}
          value={low}
          onChange={value => onChange({ [key]: [value, high] })}
        />
        <NumberInput
          label={trans.__('%1 to', label)}
          placeholder={auto}
          value={high}
          onChange={value => onChange({ [key]: [low, value] })}
        />
      </Field>
    );
  };
  const check = (
    key: 'logX' | 'logY' | 'gridLines' | 'legend',
    label: string
  ): React.ReactElement => (
    <Field label={label}>
      <input
        type="checkbox"
        checked={display[key]}
        onChange={({ target }) => onChange({ [key]: target.checked })}
      />
    </Field>
  );
  return (
    <div className="jp-CppScope-form">
      {text('title', trans.__('Title'))}
      {text('xLabel', trans.__('X label'))}
      {text('yLabel', trans.__('Y label'))}
      {range('xRange', trans.__('X range'))}
      {range('yRange', trans.__('Y range'))}
      {check('logX', trans.__('Logarithmic x'))}
      {check('logY', trans.__('Logarithmic y'))}
      {check('gridLines', trans.__('Grid lines'))}
      {check('legend', trans.__('Legend'))}
      <Field label={trans.__('Colour map')}>
        <select
          value={display.colorMap}
          onChange={({ target }) => onChange({ colorMap: target.value as ColorMapName })}
        >
          {colorMaps.map(name => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </Field>
      {range('colorRange', trans.__('Colour limits'))}
      <Field label={trans.__('Bins')}>
        <NumberInput
          label={trans.__('Bins')}
          placeholder={auto}
          value={display.bins === 'auto' ? null : display.bins}
          valid={bins => Number.isInteger(bins) && bins >= 1 && bins <= 10_000}
          onChange={bins => onChange({ bins: bins ?? 'auto' })}
        />
      </Field>
    </div>
  );
}
