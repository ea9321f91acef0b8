/** UTF-8 or UTF-16, with or without a byte-order mark. The embedded V8 has no TextDecoder. */
export function decode(bytes: Uint8Array): string {
  // JSON starts with an ASCII character, so a zero byte beside it gives UTF-16 away.
  const little = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const big = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  const text = little || big ? utf16(bytes, little) : utf8(bytes);
  return text.replace(/^\ufeff/, '');
}

function utf16(bytes: Uint8Array, little: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: bytes.length >> 1 }, (_, at) =>
    String.fromCharCode(view.getUint16(2 * at, little))
  ).join('');
}

function utf8(bytes: Uint8Array): string {
  let latin1 = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    latin1 += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return latin1.replace(/[\x80-\xff]+/g, run => {
    try {
      return decodeURIComponent(run.replace(/[^]/g, byte => `%${byte.charCodeAt(0).toString(16)}`));
    } catch {
      // A comment in a Windows code page must not cost the file.
      return run;
    }
  });
}
