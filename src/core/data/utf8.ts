/** The embedded V8 has neither a TextEncoder nor a TextDecoder. */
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

/** Takes one character for each byte. What is not UTF-8 stays as it is, and so reads as Latin-1. */
export function fromUtf8(binary: string): string {
  try {
    return decodeURIComponent(escape(binary));
  } catch {
    return binary;
  }
}
