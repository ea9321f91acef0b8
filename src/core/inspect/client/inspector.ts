import { adoptBytes, elementCount, fromBytes } from '../../data/dtype';
import type { Origin } from '../../data/snapshot';
import { localValues, statsFrom, type Copy } from '../../data/values';
import type { Sampling } from '../evaluation';
import type {
  CopyRequest,
  CppType,
  Evaluation,
  Inspector,
  Layout,
  Member,
  Place,
  Variable
} from '../inspector';
import { groupBlocks } from './blocks';
import type { At, Moment } from './protocol';
import { RemoteValues, type Transfers } from './transfers';
import type { Args, Name, Reply } from './transport';

/** The protocol's largest `bytes` reply. */
const MOST_BYTES = 8 << 20;

/** Answers by question. A refusal is forgotten, so that it is asked again. */
export class PromiseCache {
  private readonly known = new Map<string, Promise<unknown>>();

  async get<T>(key: unknown[], ask: () => Promise<T>, lasts?: (answer: T) => boolean): Promise<T> {
    const text = JSON.stringify(key);
    const known = this.known.get(text) as Promise<T> | undefined;
    if (known) {
      // Another moment's question may have been refused, and another object's answer may not hold.
      const [shared] = await Promise.allSettled([known]);
      if (shared.status === 'fulfilled' && (lasts?.(shared.value) ?? true)) {
        return shared.value;
      }
    }
    const answer = ask();
    this.known.set(text, answer);
    return answer;
  }

  set(key: unknown[], value: unknown): void {
    this.known.set(JSON.stringify(key), Promise.resolve(value));
  }
}

/** The Inspector over the bridge's protocol, for one moment and one frame. */
export class RemoteInspector implements Inspector {
  readonly origin: Origin;
  private readonly names = new PromiseCache();

  /** `types` outlives the moment, because a type id means one layout for the bridge's life. */
  constructor(
    private readonly transfers: Transfers,
    private readonly types: PromiseCache,
    private readonly moment: Moment,
    private readonly frame?: number,
    private readonly evaluation?: number
  ) {
    this.origin = { ...moment.origin, bridge: moment.bridge };
  }

  variables(): Promise<Variable[]> {
    return this.names.get([], async () => {
      const { variables } = await this.ask('variables', {});
      variables.forEach(variable => this.names.set([variable.name], variable));
      return variables;
    });
  }

  locate(
    name: string,
    withPage?: (address: number, page: Uint8Array) => void
  ): Promise<Variable | null> {
    return this.names.get([name], async () => {
      const { body, buffers } = await this.request('locate', { name });
      if (body.variable && buffers.length) {
        withPage?.(body.variable.address, buffers[0]);
      }
      return body.variable;
    });
  }

  member({ type, address }: Place, name: string): Promise<Member | null> {
    const args = { type: type.id, name, address };
    return this.types.get(
      ['member', type.id, name],
      async () => (await this.ask('member', args)).member,
      member => member?.fixed ?? true
    );
  }

  layout({ type, address }: Place): Promise<Layout> {
    return this.types.get(
      ['layout', type.id],
      () => this.ask('layout', { type: type.id, address }),
      ({ fields, bases }) => [...fields, ...bases].every(member => member.fixed)
    );
  }

  argument(type: CppType, index: number): Promise<CppType | null> {
    return this.types.get(['argument', type.id, index], async () => {
      return (await this.ask('argument', { type: type.id, index })).type;
    });
  }

  async bytes(address: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at += MOST_BYTES) {
      const part = { address: address + at, length: Math.min(MOST_BYTES, length - at) };
      bytes.set((await this.request('bytes', part)).buffers[0], at);
    }
    return bytes;
  }

  async mapped(address: number, length: number): Promise<boolean> {
    return (await this.ask('mapped', { address, length })).mapped;
  }

  async copy(request: CopyRequest): Promise<Copy> {
    const { dtype, shape } = request;
    const { body, buffers } = await this.request('copy', {
      ...request,
      blocks: groupBlocks(request.blocks)
    });
    const values = body.overview
      ? new RemoteValues(this.transfers, body.handle!, dtype, elementCount(shape), {
          ...body.overview,
          min: fromBytes('float64', buffers[0]) as Float64Array,
          max: fromBytes('float64', buffers[1]) as Float64Array,
          flags: buffers[2].slice()
        })
      : localValues(adoptBytes(dtype, buffers[0] ?? new Uint8Array()));
    const { stats, digest, unsteady } = body;
    return { values, stats: statsFrom(stats), digest, ...(unsteady && { unsteady }) };
  }

  async evaluate(text: string, sampling: Sampling): Promise<Evaluation> {
    const { evaluation, ...value } = await this.ask('evaluate', { text, ...sampling });
    const { transfers, types, moment, frame } = this;
    const inspector = new RemoteInspector(transfers, types, moment, frame, evaluation);
    return {
      ...value,
      inspector,
      convert: () => inspector.ask('convert', {}),
      // The bridge ends it by itself in time.
      discard: async () => void (await inspector.ask('discard', {}).catch(() => undefined))
    };
  }

  private request<N extends Name>(name: N, args: Omit<Args<N>, keyof At>): Promise<Reply<N>> {
    const { epoch } = this.moment;
    const { frame, evaluation } = this;
    return this.transfers.transport.request(name, { ...args, epoch, frame, evaluation } as Args<N>);
  }

  private async ask<N extends Name>(
    name: N,
    args: Omit<Args<N>, keyof At>
  ): Promise<Reply<N>['body']> {
    return (await this.request(name, args)).body;
  }
}
