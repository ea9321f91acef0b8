import { fromBytes } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { Origin, Snapshot } from '../../data/snapshot';
import { localValues, statsFrom } from '../../data/values';
import { canonicalName } from '../spec/names';
import type { ItemHead, ItemPart, SentBatch, SentFrame, SentItem, ValueHead } from './protocol';
import { RANGE_BYTES } from './transfers';
import type { Transport } from './transport';

/** How far a page has read one bridge's frames. */
export interface Cursor {
  bridge: string;
  after: number;
  /** By name, how many kept values it has taken, or been told were dropped. */
  counts: [name: string, count: number][];
}

/** One name in a frame. It has no snapshot if it could not be read, or only ends a watch. */
export interface Item extends Omit<ItemHead, keyof ValueHead> {
  name: string;
  origin: Origin;
  snapshot?: Snapshot;
}

export type Frame = Omit<SentFrame, 'items'> & { items: Item[] };
export type Batch = Omit<SentBatch, 'frames'> & { frames: Frame[] };

/** One page's link to the frames that the bridge holds. */
export class Frames {
  constructor(
    private readonly transport: Transport,
    private readonly page: string
  ) {}

  /** Whether there is a frame beyond the cursor, counting those that the end of a cell is about to give. */
  async pending(cursor?: Cursor): Promise<boolean> {
    const args = { bridge: cursor?.bridge, after: cursor?.after, now: true };
    return (await this.transport.request('fed', args)).body.pending;
  }

  /** The next frames, whole. With `wait`, once there are any. */
  async next(cursor?: Pick<Cursor, 'bridge' | 'after'>, wait = false): Promise<Batch> {
    const args = { page: this.page, bridge: cursor?.bridge, after: cursor?.after, wait };
    const { body, buffers } = await this.transport.request('frames', args);
    const frames: Frame[] = [];
    for (const frame of body.frames) {
      const items: Item[] = [];
      for (const sent of frame.items) {
        const parts: Uint8Array[] = [];
        for (const part of sent.parts) {
          parts.push(await this.bytes(part, buffers[0] ?? new Uint8Array()));
        }
        const origin = { ...sent.origin, bridge: body.bridge, frame: frame.number };
        items.push(itemOf({ ...sent, origin }, parts));
      }
      frames.push({ ...frame, items });
    }
    return { ...body, frames };
  }

  /** The kept frames that a cursor has passed, as far as its bridge still holds them. */
  async keptUpTo({ bridge, after: last }: Cursor): Promise<Frame[]> {
    const found: Frame[][] = [];
    for (let after = 0; after < last;) {
      const { frames, ...batch } = await this.next({ bridge, after });
      found.push(frames.filter(({ kept, number }) => kept && number <= last));
      after = batch.bridge === bridge ? (frames.at(-1)?.number ?? last) : last;
    }
    return found.flat();
  }

  private async bytes(stored: ItemPart, buffer: Uint8Array): Promise<Uint8Array> {
    const { start = 0, length, handle } = stored;
    if (handle === undefined) {
      return buffer.subarray(start, start + length);
    }
    const bytes = new Uint8Array(length);
    try {
      for (let at = 0; at < length; at += RANGE_BYTES) {
        const range = { handle, start: at, length: Math.min(RANGE_BYTES, length - at) };
        const [part] = (await this.transport.request('range', range)).buffers;
        if (part?.byteLength !== range.length) {
          throw new ScopeError('unavailable', 'A part of a frame came back short.');
        }
        bytes.set(part, at);
      }
      return bytes;
    } finally {
      this.transport.request('release', { handle }).catch(() => undefined);
    }
  }
}

/** A watch sends a map of numbers as rows of two, and one of a single entry as a vector. */
function asMap(
  cppType: string,
  shape: readonly number[]
): Pick<Snapshot, 'role' | 'shape'> | undefined {
  const isMap = /^std::(unordered_)?(multi)?map<.*>$/.test(cppType);
  return isMap && shape.length <= 2 && shape.at(-1) === 2
    ? { role: 'map', shape: shape.length === 1 ? [1, 2] : shape }
    : undefined;
}

function itemOf(sent: SentItem, [data, rows, columns]: Uint8Array[]): Item {
  const { name, origin, problem, source, calls, expression } = sent;
  const { cppType, dtype, shape, digest, notes, role, stats, bindings } = sent as ValueHead;
  const places = (bytes: Uint8Array) => fromBytes('int32', bytes) as Int32Array;
  const snapshot = data && {
    // A watch spells the type as its compiler does.
    cppType: origin.hit === undefined ? canonicalName(cppType) : cppType,
    ...{ dtype, shape, digest, notes, origin },
    ...(role && { role }),
    ...(bindings && { bindings }),
    ...(origin.hit === undefined && asMap(canonicalName(cppType), shape)),
    ...(rows && { sparse: { rows: places(rows), columns: places(columns) } }),
    stats: statsFrom(stats),
    values: localValues(fromBytes(dtype, data))
  };
  return { name, origin, snapshot, problem, source, calls, expression };
}
