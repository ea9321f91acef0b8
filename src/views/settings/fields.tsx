import React, { useState } from 'react';

export function Field({
  label,
  children
}: React.PropsWithChildren<{ label: string }>): React.ReactElement {
  return (
    <label className="jp-CppScope-field">
      <span>{label}</span>
      <span>{children}</span>
    </label>
  );
}

interface NumberProps {
  label: string;
  value: number | null;
  placeholder: string;
  valid?(value: number): boolean;
  onChange(value: number | null): void;
}

/** Empty means automatic. Text that is no valid number is marked, and changes nothing. */
export function NumberInput({
  label,
  value,
  placeholder,
  valid,
  onChange
}: NumberProps): React.ReactElement {
  const [draft, setDraft] = useState<string>();
  const parse = (text: string): number | null | undefined => {
    const number = Number(text);
    if (!text.trim()) {
      return null;
    }
    return Number.isFinite(number) && (valid?.(number) ?? true) ? number : undefined;
  };
  return (
    <input
      aria-label={label}
      aria-invalid={draft !== undefined && parse(draft) === undefined}
      inputMode="decimal"
      placeholder={placeholder}
      value={draft ?? value ?? ''}
      onBlur={() => setDraft(undefined)}
      onChange={({ target }) => {
        setDraft(target.value);
        const parsed = parse(target.value);
        if (parsed !== undefined) {
          onChange(parsed);
        }
      }}
    />
  );
}

/** The sessions redraw asynchronously, so the box keeps its own text while it has the focus. */
export function TextInput({
  value,
  onChange
}: {
  value: string;
  onChange(value: string): void;
}): React.ReactElement {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      value={draft ?? value}
      onBlur={() => setDraft(undefined)}
      onChange={({ target }) => {
        setDraft(target.value);
        onChange(target.value);
      }}
    />
  );
}
