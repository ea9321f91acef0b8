/** How deep an output's data lies in a notebook file, which indents by one space a level. */
const INDENT = 6;

/** At least the bytes that JSON takes in a notebook file, even one that escapes all but ASCII. */
export function weigh(json: unknown): number {
  const text = JSON.stringify(json, null, 1);
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return text.length + 5 * count(/[^\n -~]/g) + (INDENT + 1) * (count(/\n/g) + 1);
}

/** A notebook file holds text as a list of its lines. */
export function weighText(text: string): number {
  return weigh(text.split(/(?<=[\n\r\u0085\u2028\u2029])/));
}
