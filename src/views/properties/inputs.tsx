import type { TranslationBundle } from '@jupyterlab/translation';
import React, { useId, useRef, useState } from 'react';
import { MAX_IMAGE_LENGTH } from '../../core/render/items/picture';
import { Row } from '../settings/fields';

interface InputProps {
  label: string;
  hint: string | undefined;
  value: unknown;
  required: boolean;
  trans: TranslationBundle;
  /** `undefined` takes the value away. */
  onChange(value: unknown): void;
}

type ChoiceProps = InputProps & { choices: [value: unknown, text: string][] };

export function ChoiceInput(props: ChoiceProps): React.ReactElement {
  const { label, hint, value, choices, onChange } = props;
  const id = useId();
  // A value that names something that is gone must not pass for the first choice.
  const all = choices.some(([one]) => one === value)
    ? choices
    : [...choices, [value, String(value)] as const];
  return (
    <Row {...{ id, label, hint }}>
      <select
        id={id}
        value={all.findIndex(([one]) => one === value)}
        onChange={({ target }) => onChange(all[Number(target.value)][0])}
      >
        {all.map(([, text], index) => (
          <option key={index} value={index}>
            {text}
          </option>
        ))}
      </select>
    </Row>
  );
}

/** The palette takes six digits only. */
function paletteColor(color: string): string {
  const digits = /^#([\da-f]+)$/i.exec(color)?.[1] ?? '808080';
  return `#${(digits.length < 6 ? digits.replace(/./g, '$&$&') : digits).slice(0, 6)}`;
}

export function ColorInput(
  props: InputProps & { pattern: RegExp | undefined }
): React.ReactElement {
  const { label, hint, value, required, pattern, trans, onChange } = props;
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const allows = (typed: string) => (typed ? (pattern?.test(typed) ?? true) : !required);
  const invalid = draft !== undefined && !allows(draft.trim());
  const color = String(value ?? '');
  const problem = `${trans.__('It takes a colour, as in #ff8800.')} ${hint ?? ''}`;
  return (
    <Row {...{ id, label, hint }} problem={invalid ? problem : undefined}>
      <input
        id={id}
        aria-invalid={invalid}
        aria-describedby={`${id}-note`}
        autoComplete="off"
        spellCheck={false}
        placeholder={trans.__('auto')}
        value={draft ?? color}
        onBlur={() => !invalid && setDraft(undefined)}
        onChange={({ target }) => {
          setDraft(target.value);
          if (allows(target.value.trim())) {
            onChange(target.value.trim() || undefined);
          }
        }}
      />
      <input
        type="color"
        aria-label={trans.__('Pick from a palette')}
        value={paletteColor(color)}
        onChange={({ target }) => {
          setDraft(undefined);
          onChange(target.value);
        }}
      />
    </Row>
  );
}

export function ImageInput(
  props: InputProps & { pattern: RegExp | undefined }
): React.ReactElement {
  const { label, hint, value, required, pattern, trans, onChange } = props;
  const id = useId();
  const chooser = useRef<HTMLInputElement>(null);
  const [problem, setProblem] = useState<string>();
  const types = ['png', 'jpeg', 'gif', 'webp'].filter(
    type => pattern?.test(`data:image/${type};base64,AAAA`) ?? true
  );
  const accepted = types.map(type => `image/${type}`);
  const read = (file: File): void => {
    if (!accepted.includes(file.type) || (file.size * 4) / 3 > MAX_IMAGE_LENGTH) {
      const kinds = types.join(', ').toUpperCase();
      setProblem(trans.__('%1 cannot be used. Choose an image (%2) under 6 MB.', file.name, kinds));
      return;
    }
    const reader = new FileReader();
    reader.onload = () => onChange(reader.result);
    reader.onerror = () => setProblem(trans.__('%1 could not be read.', file.name));
    setProblem(undefined);
    reader.readAsDataURL(file);
  };
  return (
    <Row {...{ id, label, hint, problem }}>
      {typeof value === 'string' && value.startsWith('data:image/') && <img src={value} alt="" />}
      <input
        ref={chooser}
        hidden
        type="file"
        accept={accepted.join()}
        onChange={({ target }) => {
          [...target.files!].forEach(read);
          // Or choosing the same file again would be no change.
          target.value = '';
        }}
      />
      <button id={id} className="jp-CppScope-textButton" onClick={() => chooser.current!.click()}>
        {trans.__('Choose…')}
      </button>
      {!!value && !required && (
        <button className="jp-CppScope-textButton" onClick={() => onChange(undefined)}>
          {trans.__('Remove')}
        </button>
      )}
    </Row>
  );
}
