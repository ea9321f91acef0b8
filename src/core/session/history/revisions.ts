/** When a reading starts a new revision, and what it shares with the one before. */
import type { Snapshot } from '../../data/snapshot';

/** Equal for equal data, whatever the inputs. */
export const keyOf = ({ digest, shape }: Snapshot): string => `${shape} ${digest}`;

function same(a: Snapshot | string | undefined, b: Snapshot | string): boolean {
  return typeof a === 'object' && typeof b === 'object' ? keyOf(a) === keyOf(b) : a === b;
}

/** Whether the data differs, or that of an input which both have. */
export function hasChanged(old: Snapshot, fresh: Snapshot): boolean {
  return (
    keyOf(old) !== keyOf(fresh) ||
    [...(fresh.inputs ?? [])].some(
      ([text, input]) => old.inputs?.has(text) && !same(old.inputs.get(text), input)
    )
  );
}

/** Whether `old` has all that `fresh` has, inputs included. */
export function covers(old: Snapshot, fresh: Snapshot): boolean {
  const inputs = [...(fresh.inputs ?? [])];
  return same(old, fresh) && inputs.every(([text, input]) => same(old.inputs?.get(text), input));
}

/** Takes the old copy of each input that has not changed, so that a constant one is held once. */
export function sharingInputs(old: Snapshot | undefined, fresh: Snapshot): Snapshot {
  if (!old?.inputs || !fresh.inputs) {
    return fresh;
  }
  const inputs = [...fresh.inputs].map(([text, input]) => {
    const before = old.inputs!.get(text);
    const shares = typeof before === 'object' && typeof input === 'object' && same(before, input);
    return [text, shares ? { ...input, values: before.values } : input] as const;
  });
  return { ...fresh, inputs: new Map(inputs) };
}

/** For a visit: the expressions of the inputs that came with the snapshot. */
export function inputsRead({ inputs }: Snapshot): { inputs?: string[] } {
  return inputs?.size ? { inputs: [...inputs.keys()] } : {};
}
