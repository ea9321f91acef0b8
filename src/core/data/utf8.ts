/** The embedded V8 has no TextEncoder. */
export function utf8(text: string): Uint8Array {
  const binary = text.replace(/[\u0080-\uffff]+/g, run =>
    unescape(encodeURIComponent(run.replace(/\p{Surrogate}/gu, '\ufffd')))
  );
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) {
    bytes[i] = binary.charCodeAt(i);
  }
  return bytes;
}
