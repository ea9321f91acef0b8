import { allocate, bytesOf, itemSize, type Dtype, type NumericArray } from '../../data/dtype';
import { Emitter } from '../../data/emitter';
import { messageOf, ScopeError } from '../../data/errors';
import type { Overview, Values } from '../../data/snapshot';
import type { Transport } from './transport';

/** All channels share one websocket, so a larger range would hold up a step or a cell's output. */
export const RANGE_BYTES = 2 << 20;

/** Moves ranges one at a time, for the newest snapshot first, since that is the one on screen. */
export class Transfers {
  private readonly waiting: RemoteValues[] = [];
  private running = false;

  constructor(readonly transport: Transport) {}

  add(values: RemoteValues): void {
    this.remove(values);
    this.waiting.push(values);
    void this.run();
  }

  remove(values: RemoteValues): void {
    const index = this.waiting.indexOf(values);
    if (index >= 0) {
      this.waiting.splice(index, 1);
    }
  }

  private async run(): Promise<void> {
    if (this.running) {
      return;
    }
    this.running = true;
    try {
      if (this.transport.painted) {
        // Ranges would take the processor from the overview's drawing.
        await this.transport.painted();
      }
      for (let next; (next = this.waiting.at(-1));) {
        await next.fetchRange();
      }
    } finally {
      this.running = false;
    }
  }
}

interface Pending {
  promise: Promise<NumericArray>;
  resolve(data: NumericArray): void;
  reject(error: Error): void;
}

/** Numbers that the bridge holds under a handle. */
export class RemoteValues implements Values {
  readonly changed = new Emitter();
  data: NumericArray | undefined;
  private partial: NumericArray | undefined;
  private received = 0;
  private pending: Pending | undefined;
  private released = false;

  constructor(
    private readonly transfers: Transfers,
    private readonly handle: string,
    private readonly dtype: Dtype,
    private readonly elements: number,
    readonly overview: Overview
  ) {}

  get progress(): number {
    return this.received / (this.elements * itemSize(this.dtype));
  }

  load(): Promise<NumericArray> {
    if (this.data) {
      return Promise.resolve(this.data);
    }
    if (this.released) {
      return Promise.reject(new ScopeError('cancelled', 'This copy was dropped. Plot it again.'));
    }
    if (!this.pending) {
      const pending = {} as Pending;
      pending.promise = new Promise((resolve, reject) => {
        Object.assign(pending, { resolve, reject });
      });
      this.pending = pending;
    }
    this.transfers.add(this);
    return this.pending.promise;
  }

  cancel(): void {
    this.end(new ScopeError('cancelled', 'The transfer was cancelled, so this is an overview.'));
  }

  release(): void {
    this.cancel();
    this.free();
  }

  async fetchRange(): Promise<void> {
    try {
      const values = (this.partial ??= allocate(this.dtype, this.elements));
      const start = this.received;
      const length = Math.min(RANGE_BYTES, values.byteLength - start);
      const { buffers } = await this.transfers.transport.request('range', {
        handle: this.handle,
        start,
        length
      });
      if (buffers[0]?.byteLength !== length) {
        throw new Error('a range came back short');
      }
      bytesOf(values).set(buffers[0], start);
      this.received += length;
      if (this.received < values.byteLength) {
        this.changed.emit();
        return;
      }
      this.data = values;
      this.free();
      this.end(values);
    } catch (error) {
      const cause = messageOf(error);
      this.end(new ScopeError('unavailable', `Only an overview of the data arrived: ${cause}`));
    }
  }

  private end(result: NumericArray | Error): void {
    const { pending } = this;
    this.pending = undefined;
    this.transfers.remove(this);
    if (result instanceof Error) {
      pending?.reject(result);
    } else {
      pending?.resolve(result);
    }
    if (pending) {
      this.changed.emit();
    }
  }

  private free(): void {
    if (!this.released) {
      this.released = true;
      this.partial = undefined;
      // A bridge that is gone has nothing left to free.
      this.transfers.transport.request('release', { handle: this.handle }).catch(() => undefined);
    }
  }
}
