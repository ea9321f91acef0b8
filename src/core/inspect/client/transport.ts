import type { Origin } from '../../data/snapshot';

export interface Reply<Body> {
  body: Body;
  buffers: Uint8Array[];
}

/** Carries the requests of docs/protocol.md. A refusal rejects with a `ScopeError`. */
export interface Transport {
  request<Body>(name: string, args?: object): Promise<Reply<Body>>;
  /** Resolves once what has arrived so far has had the chance to be painted. */
  painted?(): Promise<void>;
}

export const PROTOCOL = 1;

/** The reply to `state` and `still`. */
export interface Moment {
  protocol: number;
  bridge: string;
  busy: boolean;
  epoch: number;
  origin: Origin;
  /** The number of the newest frame. */
  frames?: number;
  specs: string;
}
