import type { TranslationBundle } from '@jupyterlab/translation';
import { closeIcon } from '@jupyterlab/ui-components';
import React, { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../core/data/errors';
import { shownValue } from '../../core/edit/form/digits';
import { typesOf, valueAt, type KeyPath, type Schema } from '../../core/edit/form/schema';
import {
  describeSlot,
  freshValue,
  isPart,
  wordsOf,
  type Description,
  type Slot
} from '../../core/edit/form/slots';
import type { Figure } from '../../core/figure/document';
import type { Scene } from '../../core/render/scene';
import { Field, isTyped } from '../form/fields';
import { ImageField } from '../form/image';
import { IconButton } from '../icon-button';
import type { Names } from './names';

export interface FormProps {
  slot: Slot;
  figure: Figure;
  scene: Scene | undefined;
  names: Names;
  trans: TranslationBundle;
  /** Throws if the value is refused. Changes with one `gesture` share an undo step. */
  change(path: KeyPath, value: unknown, gesture?: object): void;
}

interface SlotProps extends FormProps {
  about: Description;
  set(value: unknown, path?: KeyPath): void;
}

/** Groups that few people need start closed. */
const RARE = /^(selected|marginGroups|camera)/;

/** The fields of one part of the figure, those that open into more fields last. */
export function Fields(props: FormProps): React.ReactElement {
  const { figure, slot } = props;
  const { input } = describeSlot(figure, slot);
  const rank = ({ path }: Slot) => Number(isPart(path) || RARE.test(String(path.at(-1))));
  const slots = 'slots' in input ? input.slots.toSorted((a, b) => rank(a) - rank(b)) : [];
  return (
    <>
      {slots.map(child => (
        <SlotView {...props} key={child.path.at(-1)} slot={child} />
      ))}
    </>
  );
}

/** One place in the figure, and why its last change was refused. */
function SlotView(props: FormProps): React.ReactElement | null {
  const { figure, slot, trans, change } = props;
  const about = describeSlot(figure, slot);
  const { input, variants, variant } = about;
  const [problem, setProblem] = useState<string>();
  const gesture = useRef({});
  const held = JSON.stringify('slots' in input || input.kind === 'image' ? null : slot.value);
  useEffect(() => setProblem(undefined), [held]);
  if (input.kind === 'fixed' && !variants.length) {
    return null;
  }
  // What is typed, or dragged on a slider, until the focus moves on is one step.
  const typed = 'label' in input && isTyped(input);
  const set = (value: unknown, path = slot.path): void => {
    try {
      change(path, value, typed ? gesture.current : undefined);
      setProblem(undefined);
    } catch (error) {
      setProblem(messageOf(error));
    }
  };
  // Only a group's variants stand alone. Any other value has a row of its own, with the label.
  const alone = input.kind === 'group' || input.kind === 'fixed';
  const label = alone ? about.label : trans.__('%1 for x and y', trans.__(about.label));
  const textOf = (one: Schema) =>
    one.title ?? (typesOf(one).includes('array') ? 'one each' : 'one for both');
  return (
    <div onBlur={() => (gesture.current = {})}>
      {variants.length > 0 && (
        <Field
          control={{ kind: 'choice', label, hint: about.hint, choices: [...variants.keys()] }}
          value={variants.indexOf(variant)}
          trans={trans}
          textOf={index => trans.__(textOf(variants[index as number]))}
          onChange={index => set(freshValue(figure, slot, variants[index as number]))}
        />
      )}
      <SlotInput {...props} about={about} set={set} />
      {problem && <small role="alert">{problem}</small>}
    </div>
  );
}

function SlotInput(props: SlotProps): React.ReactElement | null {
  const { figure, scene, slot, about, names, trans, set } = props;
  const { input, label, hint } = about;
  const { value, required } = slot;
  switch (input.kind) {
    case 'fixed':
      return null;
    case 'group':
    case 'list':
      return <Group {...props} />;
    case 'image':
      return (
        <ImageField
          control={{ kind: 'text', label, hint }}
          onChange={set}
          {...{ value, required, trans }}
        />
      );
  }
  const blank = { number: 'auto', text: '', color: '' }[input.kind as string];
  return (
    <Field
      control={input}
      value={shownValue(figure, slot, scene) ?? blank}
      trans={trans}
      textOf={input.ids ? id => names.of(`${id}`) : undefined}
      onChange={next =>
        set(next === blank && !required ? undefined : next === null ? [null, null] : next)
      }
    />
  );
}

/** A group or a list. Its fields exist only while it is open, since a figure may have thousands. */
function Group(props: SlotProps): React.ReactElement {
  const { figure, slot, about, names, trans, set } = props;
  const { input } = about;
  const { path, value } = slot;
  const [open, setOpen] = useState(!isPart(path) && !RARE.test(String(path.at(-1))));
  if (input.kind === 'group' && input.optional) {
    return (
      <>
        <Field
          control={{ kind: 'boolean', label: about.label, hint: about.hint }}
          value={!!value}
          trans={trans}
          onChange={on => set(on ? freshValue(figure, slot) : undefined)}
        />
        <Fields {...props} />
      </>
    );
  }
  const [id, name, kind] = ['id', 'name', 'kind'].map(key => valueAt(value, [key]));
  const own = isPart(path) && (name ?? (id && names.of(`${id}`)) ?? (kind && wordsOf(`${kind}`)));
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary title={about.hint}>{own ? String(own) : trans.__(about.label)}</summary>
      {open && input.kind === 'group' && <Fields {...props} />}
      {open && input.kind === 'list' && (
        <>
          {input.slots.map((entry, index) => (
            // A removal moves the later entries up, and text that was refused must not stay behind.
            <div className="jp-CppScope-entry" key={`${index} of ${input.slots.length}`}>
              <SlotView {...props} slot={entry} />
              {input.removable && (
                <IconButton
                  icon={closeIcon}
                  title={trans.__('Remove')}
                  onClick={() => set(undefined, entry.path)}
                />
              )}
            </div>
          ))}
          {input.next && (
            <button
              className="jp-CppScope-textButton"
              onClick={() => set(freshValue(figure, input.next!), input.next!.path)}
            >
              {trans.__('Add')}
            </button>
          )}
        </>
      )}
    </details>
  );
}
