import type { Requests } from './protocol';

export { PROTOCOL, type Moment } from './protocol';

export type Name = keyof Requests;
export type Args<N extends Name> = Requests[N]['args'];

export interface Reply<N extends Name> {
  body: Requests[N]['body'];
  buffers: Uint8Array[];
}

/** Carries the requests of docs/protocol.md. A refusal rejects with a `ScopeError`. */
export interface Transport {
  request<N extends Name>(name: N, args: Args<N>): Promise<Reply<N>>;
  /** Resolves once what has arrived so far has had the chance to be painted. */
  painted?(): Promise<void>;
}
