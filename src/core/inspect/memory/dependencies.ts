import { hasCode } from '../../data/errors';
import type { Expected, Inspector } from '../inspector';

/** No system maps memory in smaller units, so a page is readable if any byte of it is. */
export const PAGE = 4096;
export const PAGES_PER_REQUEST = 2048;

/** The bridge compares this many words around each of its reads, which one system call can fetch. */
const MOST_EXPECTED = 1024;

const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

/** The bytes that one reading took pointers, sizes and indices from. */
export class Dependencies {
  /** By page, in the order of first use: a byte for each word, with a bit for each of its bytes. */
  private readonly masks = new Map<number, Uint8Array>();
  private words = 0;

  /** `pages` holds the memory as the reading saw it. */
  constructor(private readonly pages: ReadonlyMap<number, Uint8Array>) {}

  /** Whether `expected` covers all of them. */
  get few(): boolean {
    return this.words <= MOST_EXPECTED;
  }

  add(address: number, length: number): void {
    for (let at = address, end = address + length; at < end;) {
      const [page, offset] = [Math.floor(at / PAGE), at % PAGE];
      const count = Math.min(end - at, 8 - (offset & 7));
      let mask = this.masks.get(page);
      if (!mask) {
        this.masks.set(page, (mask = new Uint8Array(PAGE / 8)));
      }
      this.words += mask[offset >> 3] ? 0 : 1;
      mask[offset >> 3] |= ((1 << count) - 1) << (offset & 7);
      at += count;
    }
  }

  /** The first of them, which belong to the outermost container. */
  expected(): Expected {
    const expected: Expected = { addresses: [], masks: '', bytes: '' };
    for (const [page, mask] of this.masks) {
      const bytes = this.pages.get(page)!;
      for (let word = 0; word < mask.length; word++) {
        if (expected.addresses.length === MOST_EXPECTED) {
          return expected;
        }
        if (mask[word]) {
          expected.addresses.push(page * PAGE + 8 * word);
          expected.masks += hex(mask[word]);
          expected.bytes += Array.from(bytes.subarray(8 * word, 8 * word + 8), hex).join('');
        }
      }
    }
    return expected;
  }

  /** Fetches all of them again, and says whether they are as they were. */
  async hold(inspector: Inspector): Promise<boolean> {
    const used = Float64Array.from(this.masks.keys()).sort();
    for (let next = 0; next < used.length;) {
      const [from, first] = [next, used[next]];
      // Pages in between that were readable before come along, to save requests.
      for (let page = first; page < first + PAGES_PER_REQUEST && this.pages.has(page); page++) {
        next += used[next] === page ? 1 : 0;
      }
      const now = await inspector
        .bytes(first * PAGE, (used[next - 1] - first + 1) * PAGE)
        .catch(error => (hasCode(error, 'unmapped') ? undefined : Promise.reject(error)));
      const isSame = (page: number) => this.same(page, now!.subarray((page - first) * PAGE));
      if (!now || !used.subarray(from, next).every(isSame)) {
        return false;
      }
    }
    return true;
  }

  private same(page: number, now: Uint8Array): boolean {
    const [mask, then] = [this.masks.get(page)!, this.pages.get(page)!];
    for (let at = 0; at < PAGE; at++) {
      if (now[at] !== then[at] && (mask[at >> 3] >> (at & 7)) & 1) {
        return false;
      }
    }
    return true;
  }
}
