import { ScopeError, type ErrorCode } from '../core/data/errors';
import type { Args, Name, Reply, Transport } from '../core/inspect/client/transport';

interface Answer {
  body?: unknown;
  /** The ids of buffers that Python made with `allocate` and filled. */
  buffers?: number[];
  error?: { code: ErrorCode; message: string };
}

/** Requests by a call into Python. Only text crosses the call; bytes go through shared buffers. */
export class EmbeddedTransport implements Transport {
  private readonly buffers = new Map<number, ArrayBuffer>();
  private readonly files = new Map<number, Iterator<Uint8Array>>();
  private nextFile = 0;

  constructor(private readonly ask: (name: string, args: string) => Promise<string>) {}

  allocate(id: number, length: number): ArrayBuffer {
    const buffer = new ArrayBuffer(length);
    this.buffers.set(id, buffer);
    return buffer;
  }

  async request<N extends Name>(name: N, args: Args<N>): Promise<Reply<N>> {
    const answer = await this.ask(name, JSON.stringify(args));
    const { body, buffers = [], error }: Answer = JSON.parse(answer);
    if (error) {
      throw new ScopeError(error.code, error.message);
    }
    return { body: body as Reply<N>['body'], buffers: buffers.map(id => this.take(id)) };
  }

  /** Python pulls the parts one at a time, so a large file is never whole in memory. */
  async save(path: string, parts: Iterable<Uint8Array>): Promise<void> {
    const file = this.nextFile++;
    this.files.set(file, parts[Symbol.iterator]());
    try {
      await this.request('save', { path, file });
    } finally {
      this.files.delete(file);
    }
  }

  /** The next part of a file that is being saved. It is never empty, and null after the last. */
  pull(file: number): ArrayBuffer | null {
    for (let step; !(step = this.files.get(file)!.next()).done;) {
      if (step.value.length) {
        return step.value.slice().buffer;
      }
    }
    return null;
  }

  private take(id: number): Uint8Array {
    const bytes = new Uint8Array(this.buffers.get(id) ?? new ArrayBuffer(0));
    this.buffers.delete(id);
    return bytes;
  }
}
