/** Brings a stored figure of an earlier version to today's form. It has not been checked yet. */
import { STORED_VERSION } from './limits';

type Unchecked = Record<string, unknown> | null;

/** Version 1 kept a value's inputs under the key `extras`. The given object stays as it is. */
export function migrated(json: unknown): unknown {
  const stored = json as Unchecked;
  const data = stored?.data;
  if (stored?.version !== 1 || !Array.isArray(data) || !data.some(value => value?.extras)) {
    return json;
  }
  const renamed = (value: Unchecked): Unchecked => {
    const { extras, ...rest } = value ?? {};
    return extras ? { ...rest, inputs: extras } : value;
  };
  return { ...stored, version: STORED_VERSION, data: data.map(renamed) };
}
