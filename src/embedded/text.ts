import type { Inspector, Place } from '../core/inspect/inspector';
import { Context } from '../core/inspect/memory/context';
import { charactersOf, isString, type Characters } from '../core/inspect/read/std/string';
import { BUILT_IN_SPECS } from '../core/inspect/spec/specs';

const LONGEST_TEXT = 200;
const PAGE = 4096;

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
  return JSON.stringify(decode(cut ? bytes : bytes.subarray(0, end))) + (cut ? '...' : '');
}

/** The embedded V8 has no TextDecoder. What is not UTF-8 is taken as Latin-1. */
function decode(bytes: Uint8Array): string {
  const escaped = Array.from(bytes, byte => `%${byte.toString(16).padStart(2, '0')}`).join('');
  try {
    return decodeURIComponent(escaped);
  } catch {
    return unescape(escaped);
  }
}
