/** What a form shows for each place in a figure, as the figure's schema describes it. */
import { TICKER_OPTIONS } from '../../draw/ticks/type';
import type { Side, TickerKind } from '../../figure/axis';
import { isHorizontal, type Figure } from '../../figure/document';
import type { Control } from '../../plots/shared/controls';
import { referencesAt } from './references';
import {
  isObject,
  isOf,
  listedBy,
  propertiesOf,
  rootSchema,
  typesOf,
  valueAt,
  variantsOf,
  type KeyPath,
  type Schema
} from './schema';

/** A place that holds a value, or may. */
export interface Slot {
  path: KeyPath;
  schema: Schema;
  required: boolean;
  /** The default, if the figure has none there. */
  value: unknown;
}

export type Input =
  /** The program or the figure's structure decides it. */
  | { kind: 'fixed' }
  /** With `ids`, the choices name other parts of the figure. */
  | (Control & { ids?: boolean })
  | { kind: 'image' }
  /** An `optional` group is there whole or not at all. */
  | { kind: 'group'; slots: Slot[]; optional: boolean }
  /** `next` is what can be added. */
  | { kind: 'list'; slots: Slot[]; next: Slot | undefined; removable: boolean };

export interface Description {
  label: string;
  hint: string | undefined;
  input: Input;
  /** The forms that the user can switch between, if there are several, and the present one. */
  variants: Schema[];
  variant: Schema;
}

/** Parts come and go with components, menus and tools, which mend what refers to them. */
const PARTS = /^(layout|cells?|insets|axes|colorScales|plots|items|layers|space)$/;
const FIXED = /^(version|id|data|type|live|options|firstColor)$/;

/** Whether it is a part of the figure with a form of its own, or a list of such. */
export function isPart(path: KeyPath): boolean {
  return PARTS.test(String(path.findLast(key => typeof key === 'string')));
}

/** As in "Grid lines" for `gridLines`. */
export function wordsOf(key: string): string {
  const words = key.replace(/[A-Z]|\d+/g, start => ` ${start.toLowerCase()}`);
  return (words.charAt(0).toUpperCase() + words.slice(1)).replace(/(?<=^C|c)olor/, 'olour');
}

export function rootSlot(figure: Figure): Slot {
  return { path: [], schema: rootSchema, required: true, value: figure };
}

/** The slot of an object that the figure holds. */
export function slotOf(figure: Figure, part: object, within = rootSlot(figure)): Slot | undefined {
  if (within.value === part) {
    return within;
  }
  const { input } = describeSlot(figure, within);
  for (const slot of 'slots' in input ? input.slots : []) {
    const found = isObject(slot.value) && slotOf(figure, part, slot);
    if (found) {
      return found;
    }
  }
  return undefined;
}

export function describeSlot(figure: Figure, slot: Slot): Description {
  const { path, schema, value } = slot;
  const all = variantsOf(schema);
  const number = all.find(one => /number|integer/.test(typesOf(one).join()));
  const auto = number && all.length === 2 && all.some(one => one.const === 'auto');
  const variant = auto ? number : (all.find(one => isOf(one, value)) ?? all[0]);
  const key = path.at(-1) ?? 'figure';
  const title = schema.title ?? variant.title;
  const entry = (index: number) =>
    path.at(-2) === 'unit' ? 'xy'[index] : `${title ?? ''} ${index + 1}`.trimStart();
  const label = typeof key === 'number' ? entry(key) : (title ?? wordsOf(key));
  return {
    label,
    hint: variant.description,
    input: isFixed(path) ? { kind: 'fixed' } : inputOf(figure, slot, variant, label, !!auto),
    variants: auto || all.length < 2 || isPart(path) || isFixed(path) ? [] : all,
    variant
  };
}

function isFixed(path: KeyPath): boolean {
  const key = String(path.at(-1));
  return (
    FIXED.test(key) ||
    (key === 'kind' && isPart(path.slice(0, -1))) ||
    (key === 'name' && path[0] === 'layers')
  );
}

function inputOf(figure: Figure, slot: Slot, variant: Schema, label: string, auto: boolean): Input {
  const { path, required } = slot;
  const { description: hint, minimum: min, maximum: max, pattern = '' } = variant;
  const key = String(path.at(-1));
  // What has no default can be left out, which is then one more choice.
  const unset = required || variant.default !== undefined ? [] : [undefined];
  const choice = (values: unknown[], ids = false): Input => ({
    kind: 'choice',
    label,
    hint,
    ids,
    choices: [...unset, ...values]
  });
  const listed = listedBy(variant);
  if (listed && key === 'side') {
    // Plots lie along an axis, so it can only move to the opposite side.
    const along = (side: unknown): boolean => isHorizontal({ side: side as Side });
    return choice(listed.filter(side => along(side) === along(slot.value)));
  }
  if (listed) {
    return listed.length > 1 ? choice(listed) : { kind: 'fixed' };
  }
  const [type] = typesOf(variant);
  switch (type) {
    case 'boolean':
      return unset.length && key !== 'equalAspect'
        ? choice([true, false])
        : { kind: 'boolean', label, hint };
    case 'number':
    case 'integer': {
      const whole = type === 'integer';
      return { kind: 'number', label, hint, min, max, whole, auto: auto || !required };
    }
    case 'string': {
      if (key === 'image') {
        return { kind: key };
      }
      if (key === 'color') {
        return { kind: key, label, hint, pattern: RegExp(required ? pattern : `^$|${pattern}`) };
      }
      const ids = referencesAt(figure, path);
      return ids ? choice(ids, true) : { kind: 'text', label, hint };
    }
    case 'array':
      return key === 'range' ? { kind: key, label, hint } : listOf(slot, variant);
    case 'object':
      return groupOf(slot, variant);
    default:
      return { kind: 'fixed' };
  }
}

function listOf({ path, value }: Slot, variant: Schema): Input {
  const { items: schema = {}, minItems = 0, maxItems = Infinity } = variant;
  const values = (value ?? []) as unknown[];
  const at = (index: number): Slot => ({
    path: [...path, index],
    schema,
    required: true,
    value: values[index]
  });
  return {
    kind: 'list',
    slots: values.map((_, index) => at(index)),
    next: !isPart(path) && values.length < maxItems ? at(values.length) : undefined,
    removable: !isPart(path) && values.length > minItems
  };
}

function slotsOf({ path, value }: Slot, variant: Schema): Slot[] {
  return propertiesOf(variant).map(([key, schema]) => ({
    path: [...path, key],
    schema,
    required: !!variant.required?.includes(key),
    value: valueAt(value, [key]) ?? variantsOf(schema)[0].default
  }));
}

function groupOf(slot: Slot, variant: Schema): Input {
  const { path, value, required } = slot;
  const heeded: readonly unknown[] | undefined =
    path.at(-1) === 'ticker'
      ? ['kind', ...TICKER_OPTIONS[valueAt(value, ['kind']) as TickerKind]]
      : undefined;
  const slots = slotsOf(slot, variant).filter(
    child =>
      (heeded?.includes(child.path.at(-1)) ?? true) &&
      !(isPart(child.path) && !Object.keys(child.value ?? {}).length)
  );
  const optional = !required && !!variant.required?.length && !isPart(path);
  return { kind: 'group', slots: optional && !value ? [] : slots, optional };
}

/** The least that is valid in a slot, for a new entry of a list or another variant. */
export function freshValue(
  figure: Figure,
  slot: Slot,
  variant = variantsOf(slot.schema)[0]
): unknown {
  if (variant.default !== undefined && isOf(variant, variant.default)) {
    return variant.default;
  }
  const { minimum = -Infinity, maximum = Infinity, minItems = 0, items: schema = {} } = variant;
  const listed = listedBy(variant);
  switch (listed ? 'listed' : typesOf(variant)[0]) {
    case 'listed':
      return listed![0];
    case 'boolean':
      return false;
    case 'string':
      return referencesAt(figure, slot.path)?.[0] ?? '';
    case 'array':
      return Array.from({ length: minItems }, (_, index) =>
        freshValue(figure, { ...slot, schema, path: [...slot.path, index] })
      );
    case 'object':
      return Object.fromEntries(
        slotsOf(slot, variant)
          .filter(child => child.required)
          .map(child => [child.path.at(-1), freshValue(figure, child)])
      );
    default:
      return Math.min(Math.max(0, minimum), maximum);
  }
}
