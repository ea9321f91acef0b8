import { fromByteArray, toByteArray } from 'base64-js';

/** Engines from 2025 on have these, and they are many times as fast. */
interface Native {
  fromBase64?(text: string): Uint8Array;
  prototype: { toBase64?(this: Uint8Array): string };
}

const native = Uint8Array as Native;

export function toBase64(bytes: Uint8Array): string {
  return native.prototype.toBase64?.call(bytes) ?? fromByteArray(bytes);
}

/** Text that is not base64 throws, or gives arbitrary bytes. */
export function fromBase64(text: string): Uint8Array {
  return native.fromBase64?.(text) ?? toByteArray(text);
}
