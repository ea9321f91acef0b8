import { ScopeError } from '../../data/errors';
import type { At, Parted } from './protocol';
import type { Args, Name, Reply, Transport } from './transport';

/**
 * In characters. Quoting can double them, and the Jupyter server closes a websocket on which a
 * message has more than 10 MiB.
 */
export const PART_LENGTH = 2 ** 18;
/** For a server or a proxy with a lower limit. */
export const SHORT_PART_LENGTH = 2 ** 14;
/** The bridge takes no more than this. */
const LONGEST_REQUEST = 2 ** 28;
/** Enough to hide the latency, and few enough that a cell's request is not held up behind them. */
const PARTS_IN_FLIGHT = 4;

/** In ASCII, a text can be cut anywhere, and its length is its size. */
function asciiJson(value: object): string {
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\x7f-\uffff]/g, escape);
}

/** Sends long arguments in parts, so that no message grows with the data. */
export class PartedTransport implements Transport {
  private partLength = PART_LENGTH;
  private longInFlight = 0;

  constructor(
    private readonly inner: {
      request<N extends Name>(name: N, args: Args<N> | Parted): Promise<Reply<N>>;
    }
  ) {}

  async request<N extends Name>(name: N, args: Args<N>): Promise<Reply<N>> {
    const text = asciiJson(args);
    if (text.length <= this.partLength) {
      return this.send(name, args, text.length);
    }
    if (text.length > LONGEST_REQUEST) {
      throw new ScopeError(
        'limit',
        'The value is stored in too many separate places. Plot a slice of it, or copy it to one std::vector.'
      );
    }
    const id = Math.random().toString(36).slice(2);
    const { epoch } = args as Partial<At>;
    let next = 0;
    const sendParts = async (): Promise<void> => {
      while (next < text.length) {
        const [start, part] = [next, text.slice(next, next + this.partLength)];
        next += part.length;
        // With the epoch, the bridge refuses the rest as soon as the program runs on.
        await this.send('part', { id, start, text: part, epoch }, part.length);
      }
    };
    try {
      await Promise.all(Array.from({ length: PARTS_IN_FLIGHT }, sendParts));
    } finally {
      next = text.length;
    }
    return this.inner.request(name, { parts: { id, length: text.length } });
  }

  /**
   * The connection has dropped. If a long message was on its way, that may be why. Sending it again
   * after each reconnection would then keep all cells from running.
   */
  dropped(): void {
    if (this.longInFlight) {
      this.partLength = SHORT_PART_LENGTH;
    }
  }

  private async send<N extends Name>(name: N, args: Args<N>, length: number): Promise<Reply<N>> {
    const long = length > SHORT_PART_LENGTH ? 1 : 0;
    this.longInFlight += long;
    try {
      return await this.inner.request(name, args);
    } finally {
      this.longInFlight -= long;
    }
  }
}
