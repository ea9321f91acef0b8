import { hasCode, ScopeError } from '../../data/errors';
import { SnapshotOwner } from '../../data/owner';
import type { Copy } from '../../data/values';
import type { CopyRequest, CppType, Inspector, Place, Variable } from '../inspector';
import { Dependencies, PAGE, PAGES_PER_REQUEST } from './dependencies';

/** A pointer or a size. */
export const WORD: CppType = { id: 'word', name: 'void*', size: 8, kind: 'other' };

/** A walk that keeps missing fetches the neighbourhood too, where the next nodes tend to lie. */
const NEIGHBOURHOODS = [
  { misses: 24, bytes: 512 * 1024 },
  { misses: 4, bytes: 32 * 1024 }
];
const MOST_PAGES = 2 ** 30 / PAGE;
/** Up to this many bytes, copying garbage in vain costs little. */
const MOST_ASSUMED = 2 ** 20;

function isAddressable(address: number, length: number): boolean {
  return address >= PAGE && Number.isSafeInteger(address + length);
}

function unreadable(address: number): ScopeError {
  return new ScopeError('unmapped', `The address 0x${address.toString(16)} cannot be read.`);
}

/** Reads sizes and pointers by the page, so that an object's members cost one round trip. */
export class Memory {
  private readonly pages = new Map<number, Uint8Array>();
  readonly dependencies = new Dependencies(this.pages);
  /** Owns the copies of this reading. */
  readonly owner = new SnapshotOwner();
  /** Numbers changed while they were copied. */
  unsteady = false;

  private readonly holed = new Set<string>();
  private misses = 0;
  private assumed: { address: number; length: number; copied?: boolean } | undefined;

  /** If `optimistic`, one short range counts as mapped without asking: see `assumptionHeld`. */
  constructor(
    private readonly inspector: Inspector,
    private optimistic = false
  ) {}

  /** Unless this holds, nothing that was read may be used. */
  async assumptionHeld(): Promise<boolean> {
    const { assumed } = this;
    return !assumed || assumed.copied || this.inspector.mapped(assumed.address, assumed.length);
  }

  stopAssuming(): void {
    this.optimistic = false;
    this.assumed = undefined;
  }

  /** Has the copy check that the pointers and sizes read so far still hold. */
  checked(request: CopyRequest): CopyRequest {
    // The debugger stops all threads.
    const { paused } = this.inspector.origin;
    return paused ? request : { ...request, expected: this.dependencies.expected() };
  }

  async copy(request: CopyRequest): Promise<Copy> {
    const copy = await this.inspector.copy(this.checked(request));
    this.unsteady ||= !!copy.unsteady;
    return this.owner.take(copy);
  }

  async isUnchanged(): Promise<boolean> {
    return this.inspector.origin.paused || this.dependencies.hold(this.inspector);
  }

  /** A copy has read all of these bytes, so they are mapped. */
  copied(address: number, length: number): void {
    const { assumed } = this;
    if (assumed?.address === address && assumed.length <= length) {
      assumed.copied = true;
    }
  }

  /** Finds a variable, and keeps its page if that comes along. */
  locate(name: string): Promise<Variable | null> {
    return this.inspector.locate(name, (address, page) => {
      const index = Math.floor(address / PAGE);
      // One reading must not see two states of a page that a thread is writing to.
      this.pages.set(index, this.pages.get(index) ?? page);
    });
  }

  private consult(address: number, length: number): void {
    this.dependencies.add(address, length);
    this.inspector.consulted?.(address, length);
  }

  /** A pointer or size without waiting, or undefined if it takes `fetchWord`. */
  word(address: number): number | undefined {
    const page = this.pages.get(Math.floor(address / PAGE));
    const at = address % PAGE;
    if (!page || at > PAGE - 8) {
      return undefined;
    }
    this.consult(address, 8);
    let value = 0;
    for (let byte = 7; byte >= 0; byte--) {
      value = value * 256 + page[at + byte];
    }
    return value;
  }

  async fetchWord(address: number): Promise<number> {
    if (!isAddressable(address, 8)) {
      throw unreadable(address);
    }
    return Number(await this.integer({ type: WORD, address }));
  }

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
    this.consult(address, type.size);
    const signed = type.kind === 'number' && type.scalar.startsWith('int');
    return signed ? BigInt.asIntN(8 * type.size, value) : value;
  }

  async bytes(address: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length;) {
      const at = address + done;
      const page = this.pages.get(Math.floor(at / PAGE)) ?? (await this.page(at));
      const part = page.subarray(at % PAGE, (at % PAGE) + length - done);
      bytes.set(part, done);
      done += part.length;
    }
    if (length) {
      this.consult(address, length);
    }
    return bytes;
  }

  async mapped(address: number, length: number): Promise<boolean> {
    if (!isAddressable(address, length)) {
      return false;
    }
    if ((address % PAGE) + length > PAGE) {
      if (!this.optimistic || this.assumed || length > MOST_ASSUMED) {
        return this.inspector.mapped(address, length);
      }
      this.assumed = { address, length };
      return true;
    }
    return this.tryLoad(address, 1);
  }

  /** False if the range is not mapped. */
  private tryLoad(address: number, length: number): Promise<boolean> {
    return this.load(address, length).then(
      () => true,
      error => (hasCode(error, 'unmapped') ? false : Promise.reject(error))
    );
  }

  /** Fetches a range in few requests, ahead of many small reads. */
  async load(address: number, length: number): Promise<void> {
    if (!isAddressable(address, length)) {
      throw unreadable(address);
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
    if (this.pages.size > MOST_PAGES) {
      throw new ScopeError(
        'limit',
        'The value is scattered over more than 1 GiB. Copy it to a std::vector, or plot a slice of it.'
      );
    }
    this.misses++;
    for (const { misses, bytes } of NEIGHBOURHOODS) {
      const start = address - (address % bytes);
      const key = `${start} ${bytes}`;
      if (this.misses > misses && !this.holed.has(key) && !(await this.tryLoad(start, bytes))) {
        this.holed.add(key);
      }
    }
    await this.load(address, 1);
    return this.pages.get(Math.floor(address / PAGE))!;
  }
}
