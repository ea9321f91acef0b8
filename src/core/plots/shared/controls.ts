import type { Outline } from '../../data/snapshot';

/**
 * The one description of an option. Its field in Plot Settings, its text in `%plot --set` and its
 * check in a stored figure all come from it. A figure's own properties get theirs from its schema.
 */
export type Control = Kind & {
  readonly label: string;
  /** A short sentence that says what it does. */
  readonly hint?: string;
  /** `session`: a display setting, shared by the session. The default is a component's own style. */
  readonly scope?: 'session' | 'component';
  /** Whether it means anything for this value. Absent means always. */
  applies?(outline: Outline): boolean;
};

type Kind =
  | { readonly kind: 'choice'; readonly choices: readonly unknown[] }
  /** The bounds are inclusive. With `auto`, the value may also be `'auto'`. */
  | {
      readonly kind: 'number';
      readonly min?: number;
      readonly max?: number;
      readonly whole?: boolean;
      readonly auto?: boolean;
    }
  | { readonly kind: 'boolean' }
  /** `[low, high]`, rising. A null end, or null for the whole, is automatic. */
  | { readonly kind: 'range' }
  /** `#rrggbb`, or `'auto'` for the theme's. A `pattern` takes the place of that rule. */
  | { readonly kind: 'color'; readonly pattern?: RegExp }
  /** Empty means none. */
  | { readonly kind: 'text' | 'expression' }
  /** A list of indices from 0. */
  | { readonly kind: 'indices' };

export type Controls<Options = Record<string, unknown>> = {
  readonly [Key in keyof Options]: Control;
};

const MAX_TEXT = 8192;
const MAX_INDICES = 6;
const MAX_INDEX = 2 ** 31 - 1;

function within(value: unknown, min = -Infinity, max = Infinity): value is number {
  return typeof value === 'number' && Number.isFinite(value) && value >= min && value <= max;
}

/** Whether the control can have this value. It may come from a file. */
export function allows(control: Control, value: unknown): boolean {
  switch (control.kind) {
    case 'choice':
      return control.choices.includes(value);
    case 'number':
      return value === 'auto'
        ? !!control.auto
        : within(value, control.min, control.max) && (!control.whole || Number.isInteger(value));
    case 'boolean':
      return typeof value === 'boolean';
    case 'range':
      return (
        value === null ||
        (Array.isArray(value) &&
          value.length === 2 &&
          value.every(end => end === null || within(end)) &&
          (value[0] ?? -Infinity) < (value[1] ?? Infinity))
      );
    case 'color':
      return typeof value === 'string' && (control.pattern ?? /^(auto|#[\da-f]{6})$/i).test(value);
    case 'text':
    case 'expression':
      return typeof value === 'string' && value.length <= MAX_TEXT;
    case 'indices':
      return (
        Array.isArray(value) &&
        value.length <= MAX_INDICES &&
        value.every(index => within(index, 0, MAX_INDEX) && Number.isInteger(index))
      );
  }
}

/** What the control takes, to follow "takes" in a message. */
export function wanted(control: Control): string {
  switch (control.kind) {
    case 'choice':
      return `one of ${control.choices.join(', ')}`;
    case 'number': {
      const { min, max, whole, auto } = control;
      const from = min === undefined ? '' : ` from ${min}`;
      const to = max === undefined ? '' : ` ${from ? 'to' : 'up to'} ${max}`;
      return `${auto ? 'auto or ' : ''}a ${whole ? 'whole ' : ''}number${from}${to}`;
    }
    case 'boolean':
      return 'true or false';
    case 'range':
      return 'a rising range, as in -1:1 or 0:';
    case 'color':
      return `${control.pattern ? '' : 'auto or '}a colour, as in #ff8800`;
    case 'text':
    case 'expression':
      return `a text of at most ${MAX_TEXT} characters`;
    case 'indices':
      return 'indices from 0, as in 5 or 5,2';
  }
}

export function numberOf(text: string): number | undefined {
  const valid = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
  return valid && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function guess({ kind }: Control, text: string): unknown {
  const word = text.trim();
  switch (kind) {
    case 'number':
      return word === 'auto' ? word : numberOf(word);
    case 'boolean':
      return word === 'true' || word === 'false' ? word === 'true' : undefined;
    case 'range':
      return word === 'auto'
        ? null
        : word.split(/[:,]/).map(end => (end.trim() ? numberOf(end) : null));
    case 'indices': {
      const list = word.replace(/^\[(.*)\]$/, '$1');
      return word === '[]' ? [] : list.split(',').map(numberOf);
    }
    default:
      return kind === 'text' ? text : word;
  }
}

/** The value that the text stands for, or undefined if the control does not allow it. */
export function parseValue(control: Control, text: string): unknown {
  const value = guess(control, text);
  return allows(control, value) ? value : undefined;
}

/** The inverse of `parseValue`. */
export function valueText({ kind }: Control, value: unknown): string {
  if (kind === 'range') {
    return Array.isArray(value) ? value.map(end => end ?? '').join(':') : 'auto';
  }
  return kind === 'indices' ? String(value) || '[]' : String(value);
}

/** The first key that has no control, or whose value its control does not allow. */
export function misfit(controls: Controls, values: object): string | undefined {
  return Object.entries(values).find(
    ([key, value]) => !Object.hasOwn(controls, key) || !allows(controls[key], value)
  )?.[0];
}
