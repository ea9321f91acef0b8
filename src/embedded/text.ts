import { fromUtf8 } from '../core/data/utf8';
import type { Inspector, Place } from '../core/inspect/inspector';
import { Context } from '../core/inspect/memory/context';
import { PAGE } from '../core/inspect/memory/dependencies';
import { charactersOf, isString, type Characters } from '../core/inspect/read/std/string';
import { BUILT_IN_SPECS } from '../core/inspect/spec/specs';

const LONGEST_TEXT = 200;

export async function wordAt(inspector: Inspector, address: number): Promise<bigint> {
  const bytes = await inspector.bytes(address, 8);
  return new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true);
}

/** The text of a `std::string` or a `char*`, in quotes; undefined for anything else. */
export async function quotedText(
  inspector: Inspector,
  place: Place,
  type: string
): Promise<string | undefined> {
  let found: Characters | undefined;
  if (isString(place.type)) {
    found = await charactersOf(new Context(inspector, BUILT_IN_SPECS), place);
  } else if (/^char ?\*$/.test(type)) {
    found = [Number(await wordAt(inspector, place.address))];
  }
  if (!found || !Number.isSafeInteger(found[0]) || !(await inspector.mapped(found[0], 1))) {
    return undefined;
  }
  const [start, length] = found;
  const whole = await inspector.mapped(start, LONGEST_TEXT);
  const bytes = await inspector.bytes(start, whole ? LONGEST_TEXT : PAGE - (start % PAGE));
  const end = length ?? bytes.indexOf(0);
  const cut = end < 0 || end > bytes.length;
  const text = fromUtf8(String.fromCharCode(...(cut ? bytes : bytes.subarray(0, end))));
  return JSON.stringify(text) + (cut ? '...' : '');
}
