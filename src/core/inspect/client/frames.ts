import { fromBytes } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { Origin, Snapshot } from '../../data/snapshot';
import { localValues } from '../../data/values';
import { canonicalName } from '../spec/names';
import { statsFrom, type SentStats } from './inspector';
import { RANGE_BYTES } from './transfers';
import type { Transport } from './transport';
import type { Source } from './watched';

/** How far a page has read one bridge's frames. */
export interface Cursor {
  bridge: string;
  after: number;
  /** By name, how many kept values it has taken, or been told were dropped. */
  counts: [name: string, count: number][];
}

/** One name in a frame. It has no snapshot if it could not be read, or only ends a watch. */
export interface Item {
  name: string;
  origin: Origin;
  snapshot?: Snapshot;
  problem?: string;
  source?: Source;
  /** At the end of a cell: the calls in all, and the path by which the result was read. */
  calls?: number;
  expression?: string;
}

export interface Frame {
  number: number;
  origin: Origin;
  kept: boolean;
  items: Item[];
}

export interface Batch<F = Frame> {
  bridge: string;
  frames: F[];
  /** The number of the bridge's newest frame. */
  newest: number;
  /** By name, how many kept values the bridge has dropped in all. */
  dropped: [name: string, count: number][];
}

/** Bytes in the reply's buffer, or else held by the bridge. */
type Part = { length: number; start: number; handle?: string };
type SentItem = Omit<Item, 'snapshot'> &
  Pick<Snapshot, 'cppType' | 'dtype' | 'shape' | 'digest' | 'notes' | 'role' | 'bindings'> & {
    stats: SentStats;
    parts: Part[];
  };

/** One page's link to the frames that the bridge holds. */
export class Frames {
  constructor(
    private readonly transport: Transport,
    private readonly page: string
  ) {}

  /** Whether there is a frame beyond the cursor, counting those that the end of a cell is about to give. */
  async pending(cursor?: Cursor): Promise<boolean> {
    const args = { ...this.place(cursor), now: true };
    return (await this.transport.request<{ pending: boolean }>('fed', args)).body.pending;
  }

  /** The next frames, whole. With `wait`, once there are any. */
  async next(cursor?: Pick<Cursor, 'bridge' | 'after'>, wait = false): Promise<Batch> {
    const { body, buffers } = await this.transport.request<
      Batch<Omit<Frame, 'items'> & { items: SentItem[] }>
    >('frames', { ...this.place(cursor), wait });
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

  private place(cursor?: Pick<Cursor, 'bridge' | 'after'>): object {
    return { page: this.page, bridge: cursor?.bridge, after: cursor?.after };
  }

  private async bytes({ start, length, handle }: Part, buffer: Uint8Array): Promise<Uint8Array> {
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
  const { cppType, dtype, shape, digest, notes, role, stats, bindings } = sent;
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
