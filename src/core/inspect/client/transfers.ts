import { allocate, bytesOf, itemSize, type Dtype, type NumericArray } from '../../data/dtype';
import { Emitter } from '../../data/emitter';
import { messageOf, ScopeError } from '../../data/errors';
import type { Overview, Values } from '../../data/snapshot';
import type { Transport } from './transport';

/** All channels share one websocket, so a larger range would hold up a step or a cell's output. */
export const RANGE_BYTES = 2 << 20;

const CANCELLED = 'The transfer was cancelled, so this is an overview.';

/** Moves ranges one at a time, for the newest snapshot first, since that is the one on screen. */
export class Transfers {
  private waiting: RemoteValues[] = [];
  private running = false;

  constructor(readonly transport: Transport) {}

  add(values: RemoteValues): void {
    this.remove(values);
    this.waiting.push(values);
    void this.run();
  }

  remove(values: RemoteValues): void {
    this.waiting = this.waiting.filter(other => other !== values);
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

type State =
  | { kind: 'paused' }
  | ({ kind: 'loading'; promise: Promise<NumericArray> } & Settlers)
  | { kind: 'loaded'; data: NumericArray }
  | { kind: 'released' };

interface Settlers {
  resolve(data: NumericArray): void;
  reject(error: Error): void;
}

/** Numbers that the bridge holds under a handle. */
export class RemoteValues implements Values {
  readonly changed = new Emitter();
  private state: State = { kind: 'paused' };
  private partial: NumericArray | undefined;
  private received = 0;

  constructor(
    private readonly transfers: Transfers,
    private readonly handle: string,
    private readonly dtype: Dtype,
    private readonly elements: number,
    readonly overview: Overview
  ) {}

  get data(): NumericArray | undefined {
    return this.state.kind === 'loaded' ? this.state.data : undefined;
  }

  get progress(): number {
    return this.received / (this.elements * itemSize(this.dtype));
  }

  load(): Promise<NumericArray> {
    if (this.state.kind === 'loaded') {
      return Promise.resolve(this.state.data);
    }
    if (this.state.kind === 'released') {
      return Promise.reject(new ScopeError('cancelled', 'This copy was dropped. Plot it again.'));
    }
    if (this.state.kind === 'paused') {
      let settlers!: Settlers;
      const promise = new Promise<NumericArray>(
        (resolve, reject) => (settlers = { resolve, reject })
      );
      this.state = { kind: 'loading', promise, ...settlers };
    }
    const { promise } = this.state;
    this.transfers.add(this);
    return promise;
  }

  cancel(): void {
    this.end({ kind: 'paused' });
  }

  release(): void {
    this.end({ kind: 'released' });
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
      this.end({ kind: 'loaded', data: values });
    } catch (error) {
      const cause = messageOf(error);
      this.end(
        { kind: 'paused' },
        new ScopeError('unavailable', `Only an overview of the data arrived: ${cause}`)
      );
    }
  }

  /** Makes every transition but `load`'s. A range that was under way may complete a released copy. */
  private end(next: Exclude<State, { kind: 'loading' }>, failure?: Error): void {
    const last = this.state;
    if (last.kind === 'loaded' || (last.kind === 'released' && next.kind !== 'loaded')) {
      return;
    }
    this.state = next;
    this.transfers.remove(this);
    if (next.kind !== 'paused' && last.kind !== 'released') {
      this.partial = undefined;
      // A bridge that is gone has nothing left to free.
      this.transfers.transport.request('release', { handle: this.handle }).catch(() => undefined);
    }
    if (last.kind === 'loading') {
      if (next.kind === 'loaded') {
        last.resolve(next.data);
      } else {
        last.reject(failure ?? new ScopeError('cancelled', CANCELLED));
      }
      this.changed.emit();
    }
  }
}
