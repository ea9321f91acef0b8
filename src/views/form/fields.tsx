import type { TranslationBundle } from '@jupyterlab/translation';
import React, { useId, useState } from 'react';
import {
  numberOf,
  parseValue,
  valueText,
  wanted,
  type Control
} from '../../core/plots/shared/controls';

export interface FieldProps {
  control: Control;
  value: unknown;
  trans: TranslationBundle;
  /** Stands below the field, unless its text is not valid. */
  note?: string;
  /** The words for a choice, if they are not its value. */
  textOf?(choice: unknown): string;
  /** It gets only values that the control allows. */
  onChange(value: unknown): void;
}

type RowProps = React.PropsWithChildren<{
  id: string;
  label: string;
  hint?: string;
  problem?: string;
  note?: string;
}>;

/** A label, the inputs for it, and what is wrong with them. */
export function Row({ id, label, hint, problem, note, children }: RowProps): React.ReactElement {
  return (
    <div className="jp-CppScope-field" title={hint}>
      <label htmlFor={id}>{label}</label>
      <span>{children}</span>
      {(problem ?? note) && (
        <small id={`${id}-note`} role={problem ? 'alert' : 'note'}>
          {problem ?? note}
        </small>
      )}
    </div>
  );
}

export function rowOf({ control: { label, hint }, trans, note }: FieldProps, id: string): RowProps {
  return { id, label: trans.__(label), hint: hint && trans.__(hint), note };
}

/** Whether a value comes about in many small changes, by typing or dragging. */
export function isTyped({ kind }: Control): boolean {
  return kind !== 'boolean' && kind !== 'choice';
}

/** The inputs for one option. Text that is not valid stays, is marked, and changes nothing. */
export function Field(props: FieldProps): React.ReactElement {
  const { control, value, onChange } = props;
  const id = useId();
  switch (control.kind) {
    case 'boolean':
      return (
        <Row {...rowOf(props, id)}>
          <input
            id={id}
            type="checkbox"
            checked={value === true}
            onChange={({ target }) => onChange(target.checked)}
          />
        </Row>
      );
    case 'choice':
      return <ChoiceField {...props} choices={control.choices} />;
    case 'range':
      return <RangeField {...props} />;
    default:
      return <TextField {...props} />;
  }
}

function ChoiceField(props: FieldProps & { choices: readonly unknown[] }): React.ReactElement {
  const { choices, value, trans, textOf, onChange } = props;
  const id = useId();
  const words = new Map<unknown, string>([
    [undefined, trans.__('automatic')],
    [true, trans.__('on')],
    [false, trans.__('off')]
  ]);
  const texts = choices.map(one => words.get(one) ?? textOf?.(one) ?? trans.__(`${one}`));
  // A value that names something that is gone must not pass for the first choice.
  const all = choices.includes(value) ? choices : [...choices, value];
  return (
    <Row {...rowOf(props, id)}>
      <select
        id={id}
        value={`${value ?? ''}`}
        onChange={({ target }) => onChange(all[target.selectedIndex])}
      >
        {all.map((one, index) => (
          <option key={index} value={`${one ?? ''}`}>
            {texts[index] ?? `${one}`}
          </option>
        ))}
      </select>
    </Row>
  );
}

/** The text that an empty box stands for. */
function blankOf(control: Control): string {
  if (control.kind === 'color' ? !control.pattern : control.kind === 'number' && control.auto) {
    return 'auto';
  }
  return control.kind === 'indices' ? '[]' : '';
}

/** The palette takes six digits only. */
function paletteColor(color: string): string {
  const digits = /^#([\da-f]+)$/i.exec(color)?.[1] ?? '808080';
  return `#${(digits.length < 6 ? digits.replace(/./g, '$&$&') : digits).slice(0, 6)}`;
}

/** Bounds that lie further apart than this make a slider too coarse. */
const SLIDER_SPAN = 100;

function TextField(props: FieldProps): React.ReactElement {
  const { control, value, trans, onChange } = props;
  const id = useId();
  // The sessions redraw asynchronously, so the box keeps its own text while it is edited.
  const [draft, setDraft] = useState<string>();
  const [blank, text] = [blankOf(control), valueText(control, value)];
  const parse = (typed: string): unknown => parseValue(control, typed || blank);
  const invalid = draft !== undefined && parse(draft) === undefined;
  // Half an expression names something else, or nothing.
  const waits = control.kind === 'expression';
  const settle = (): void => {
    if (draft !== undefined && !invalid) {
      setDraft(undefined);
      if (waits) {
        onChange(parse(draft));
      }
    }
  };
  const pick = (picked: unknown): void => {
    setDraft(undefined);
    onChange(picked);
  };
  const { min = -Infinity, max = Infinity, whole } = control.kind === 'number' ? control : {};
  const row = rowOf(props, id);
  // Only the hint says which other forms a colour's own pattern allows.
  const forms = control.kind === 'color' && control.pattern ? ` ${row.hint ?? ''}` : '';
  const auto = blank === 'auto' || control.kind === 'color';
  return (
    <Row {...row} problem={invalid ? trans.__('It takes %1.', wanted(control)) + forms : undefined}>
      <input
        id={id}
        aria-invalid={invalid}
        aria-describedby={`${id}-note`}
        autoComplete="off"
        spellCheck={false}
        placeholder={waits ? trans.__('expression, then Enter') : auto ? trans.__('auto') : ''}
        value={draft ?? (text === blank ? '' : text)}
        onBlur={settle}
        onKeyDown={({ key }) => key === 'Enter' && settle()}
        onChange={({ target }) => {
          setDraft(target.value);
          const parsed = parse(target.value);
          if (parsed !== undefined && !waits) {
            onChange(parsed);
          }
        }}
      />
      {control.kind === 'color' && (
        <input
          type="color"
          aria-label={trans.__('Pick from a palette')}
          value={paletteColor(text)}
          onChange={({ target }) => pick(target.value)}
        />
      )}
      {max - min <= SLIDER_SPAN && (
        <input
          type="range"
          aria-label={trans.__('Slider')}
          aria-describedby={id}
          {...{ min, max, step: whole ? 1 : 10 ** Math.floor(Math.log10((max - min) / 50)) }}
          value={typeof value === 'number' ? value : (min + max) / 2}
          onChange={({ target }) => pick(target.valueAsNumber)}
        />
      )}
    </Row>
  );
}

/** With `closed`, neither end can be left to the data. */
export function RangeField(props: FieldProps & { closed?: boolean }): React.ReactElement {
  const { control, value, trans, closed, onChange } = props;
  const id = useId();
  const [draft, setDraft] = useState<string[]>();
  const texts = draft ?? ((value ?? [null, null]) as unknown[]).map(end => `${end ?? ''}`);
  const parse = (typed: string[]) => {
    const ends = typed.map(end => (closed || !/^\s*(auto)?\s*$/.test(end) ? numberOf(end) : null));
    const unread = ends.map(end => end === undefined);
    if (unread.includes(true)) {
      const problem = closed
        ? trans.__('Each end takes a number.')
        : trans.__('An end takes a number. Leave it empty to follow the data.');
      return { ends, marked: unread, problem };
    }
    return (ends[0] ?? -Infinity) < (ends[1] ?? Infinity)
      ? { ends }
      : { ends, marked: [true, true], problem: trans.__('The first end must be the lower one.') };
  };
  const { marked, problem } = parse(texts);
  const label = trans.__(control.label);
  return (
    <Row {...rowOf(props, id)} problem={problem}>
      {[trans.__('%1 from', label), trans.__('%1 to', label)].map((name, side) => (
        <input
          key={side}
          id={side ? undefined : id}
          aria-label={name}
          aria-invalid={!!marked?.[side]}
          aria-describedby={`${id}-note`}
          autoComplete="off"
          placeholder={closed ? '' : trans.__('auto')}
          value={texts[side]}
          onBlur={() => !problem && setDraft(undefined)}
          onChange={({ target }) => {
            const typed = texts.map((text, at) => (at === side ? target.value : text));
            setDraft(typed);
            const { ends, problem: refused } = parse(typed);
            if (!refused) {
              onChange(ends.every(end => end === null) ? null : ends);
            }
          }}
        />
      ))}
    </Row>
  );
}
