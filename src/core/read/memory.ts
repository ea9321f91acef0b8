import { hasCode, ScopeError } from '../errors';
import type { Inspector, Place } from './inspector';

/** No system maps memory in smaller units, so a page is readable if any byte of it is. */
const PAGE = 4096;
const PAGES_PER_REQUEST = 2048;

function isAddressable(address: number, length: number): boolean {
  return address >= PAGE && Number.isSafeInteger(address + length);
}

/** Reads sizes and pointers by the page, so that an object's members cost one round trip. */
export class Memory {
  private readonly pages = new Map<number, Uint8Array>();

  constructor(private readonly inspector: Inspector) {}

  /** An integer or an address, little-endian. */
  async integer({ type, address }: Place): Promise<bigint> {
    let value = 0n;
    let page: Uint8Array | undefined;
    for (let at = address + type.size - 1, left = type.size; left > 0; at--, left--) {
      if (!page || at % PAGE === PAGE - 1) {
        page = this.pages.get(Math.floor(at / PAGE)) ?? (await this.page(at));
      }
      value = (value << 8n) | BigInt(page[at % PAGE]);
    }
    const signed = type.kind === 'number' && type.scalar.startsWith('int');
    return signed ? BigInt.asIntN(8 * type.size, value) : value;
  }

  async mapped(address: number, length: number): Promise<boolean> {
    if (!isAddressable(address, length)) {
      return false;
    }
    if ((address % PAGE) + length > PAGE) {
      return this.inspector.mapped(address, length);
    }
    try {
      await this.load(address, 1);
      return true;
    } catch (error) {
      if (hasCode(error, 'unmapped')) {
        return false;
      }
      throw error;
    }
  }

  /** Fetches a range in few requests, ahead of many small reads. */
  async load(address: number, length: number): Promise<void> {
    if (!isAddressable(address, length)) {
      throw new ScopeError('unmapped', `The address 0x${address.toString(16)} cannot be read.`);
    }
    const end = Math.ceil((address + length) / PAGE);
    for (let first = Math.floor(address / PAGE); first < end; first++) {
      if (!this.pages.has(first)) {
        const count = Math.min(end - first, PAGES_PER_REQUEST);
        const bytes = await this.inspector.bytes(first * PAGE, count * PAGE);
        for (let at = 0; at < count; at++) {
          this.pages.set(first + at, bytes.subarray(at * PAGE, (at + 1) * PAGE));
        }
      }
    }
  }

  private async page(address: number): Promise<Uint8Array> {
    await this.load(address, 1);
    return this.pages.get(Math.floor(address / PAGE))!;
  }
}
