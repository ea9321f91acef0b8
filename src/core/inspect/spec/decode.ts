import { fromUtf8 } from '../../data/utf8';

/** UTF-8 or UTF-16, with or without a byte-order mark. The embedded V8 has no TextDecoder. */
export function decode(bytes: Uint8Array): string {
  const { units, little, big } = codeUnits(bytes);
  // Run by run, since a comment in a Windows code page must not cost the file.
  const text = little || big ? units : units.replace(/[\x80-\xff]+/g, fromUtf8);
  return text.replace(/^\ufeff/, '');
}

/** One character for each unit of the encoding, and the byte order if that is UTF-16. */
export function codeUnits(bytes: Uint8Array): { units: string; little: boolean; big: boolean } {
  // JSON starts with an ASCII character, so a zero byte beside it gives UTF-16 away.
  const little = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const big = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  return { units: little || big ? utf16(bytes, little) : latin1(bytes), little, big };
}

function utf16(bytes: Uint8Array, little: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: bytes.length >> 1 }, (_, at) =>
    String.fromCharCode(view.getUint16(2 * at, little))
  ).join('');
}

function latin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return text;
}
