/** How deep an output's data lies in a notebook file, which indents by one space a level. */
const INDENT = 6;

/** At least the bytes that JSON takes in a notebook file, even one that escapes all but ASCII. */
export function weigh(json: unknown): number {
  let packed = 0;
  // Base64 needs no escapes, and is nearly all of a document, so it is counted and not written.
  const withoutBase64 = function (this: object, key: string, value: unknown) {
    if (key !== 'bytes' || typeof value !== 'string' || !('checksum' in this)) {
      return value;
    }
    packed += value.length;
    return '';
  };
  const text = JSON.stringify(json, withoutBase64, 1);
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return packed + text.length + 5 * count(/[^\n -~]/g) + (INDENT + 1) * (count(/\n/g) + 1);
}

/** A notebook file holds text as a list of its lines. */
export function weighText(text: string): number {
  return weigh(text.split(/(?<=[\n\r\u0085\u2028\u2029])/));
}
