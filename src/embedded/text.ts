import type { Inspector, Place } from '../core/read/inspector';

const LONGEST_TEXT = 200;
const PAGE = 4096;

/** Where characters start, and how many there are if that is stored. */
type Characters = [start: number, length?: number];

export async function wordAt(inspector: Inspector, address: number): Promise<bigint> {
  const bytes = await inspector.bytes(address, 8);
  return new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true);
}

async function charactersOf(inspector: Inspector, place: Place): Promise<Characters | undefined> {
  const word = async (offset: number): Promise<bigint> => wordAt(inspector, place.address + offset);
  const gnu = await inspector.member(place, '_M_dataplus');
  if (gnu) {
    const length = await inspector.member(place, '_M_string_length');
    return [Number(await word(gnu.offset)), length ? Number(await word(length.offset)) : undefined];
  }
  if (!(await inspector.member(place, '__rep_')) && !(await inspector.member(place, '__r_'))) {
    return undefined;
  }
  // libc++: the lowest bit marks a long string. A short one follows its length, in the object.
  const first = Number((await word(0)) & 0xffn);
  if (first & 1) {
    return [Number(await word(16)), Number(await word(8))];
  }
  return first >> 1 < place.type.size ? [place.address + 1, first >> 1] : undefined;
}

/** The text of a `std::string` or a `char*`, in quotes; undefined for anything else. */
export async function quotedText(
  inspector: Inspector,
  place: Place,
  type: string
): Promise<string | undefined> {
  let found: Characters | undefined;
  if (/^std::(string$|basic_string<char[,>])/.test(type)) {
    found = await charactersOf(inspector, place);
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
