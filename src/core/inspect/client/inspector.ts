import { adoptBytes, elementCount, fromBytes } from '../../data/dtype';
import type { Origin, Stats } from '../../data/snapshot';
import { localValues, type Copy } from '../../data/values';
import type { Sampling } from '../evaluation';
import type {
  Conversion,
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
import { RemoteValues, type Transfers } from './transfers';
import type { Moment, Reply } from './transport';

/** The protocol's largest `bytes` reply. */
const MOST_BYTES = 8 << 20;

/** Answers by question. A refusal is forgotten, so that it is asked again. */
export class Answers {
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

/** JSON has no NaN. */
export type SentStats = Record<keyof Stats, number | null>;

export function statsFrom({ min, max, mean, nan, infinite }: SentStats): Stats {
  return {
    min: min ?? NaN,
    max: max ?? NaN,
    mean: mean ?? NaN,
    nan: nan ?? 0,
    infinite: infinite ?? 0
  };
}

interface CopyBody {
  digest: string;
  stats: SentStats;
  unsteady?: boolean;
  handle?: unknown;
  overview?: { block: number[]; shape: number[] };
}

/** The Inspector over the bridge's protocol, for one moment and one frame. */
export class RemoteInspector implements Inspector {
  readonly origin: Origin;
  private readonly names = new Answers();

  /** `types` outlives the moment, because a type id means one layout for the bridge's life. */
  constructor(
    private readonly transfers: Transfers,
    private readonly types: Answers,
    private readonly moment: Moment,
    private readonly frame?: number,
    private readonly evaluation?: number
  ) {
    this.origin = { ...moment.origin, bridge: moment.bridge };
  }

  variables(): Promise<Variable[]> {
    return this.names.get([], async () => {
      const { variables } = await this.ask<{ variables: Variable[] }>('variables', {});
      variables.forEach(variable => this.names.set([variable.name], variable));
      return variables;
    });
  }

  locate(
    name: string,
    withPage?: (address: number, page: Uint8Array) => void
  ): Promise<Variable | null> {
    return this.names.get([name], async () => {
      const { body, buffers } = await this.request<{ variable: Variable | null }>('locate', {
        name
      });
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
      async () => (await this.ask<{ member: Member | null }>('member', args)).member,
      member => member?.fixed ?? true
    );
  }

  layout({ type, address }: Place): Promise<Layout> {
    return this.types.get(
      ['layout', type.id],
      () => this.ask<Layout>('layout', { type: type.id, address }),
      ({ fields, bases }) => [...fields, ...bases].every(member => member.fixed)
    );
  }

  argument(type: CppType, index: number): Promise<CppType | null> {
    return this.types.get(['argument', type.id, index], async () => {
      return (await this.ask<{ type: CppType | null }>('argument', { type: type.id, index })).type;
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
    return (await this.ask<{ mapped: boolean }>('mapped', { address, length })).mapped;
  }

  async copy(request: CopyRequest): Promise<Copy> {
    const { dtype, shape } = request;
    const { body, buffers } = await this.request<CopyBody>('copy', {
      ...request,
      blocks: groupBlocks(request.blocks)
    });
    const values = body.overview
      ? new RemoteValues(this.transfers, body.handle, dtype, elementCount(shape), {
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
    const { evaluation, ...value } = await this.ask<
      Pick<Evaluation, 'typeName' | 'place'> & { evaluation: number }
    >('evaluate', { text, ...sampling });
    const { transfers, types, moment, frame } = this;
    const inspector = new RemoteInspector(transfers, types, moment, frame, evaluation);
    return {
      ...value,
      inspector,
      convert: () => inspector.ask<Conversion>('convert', {}),
      // The bridge ends it by itself in time.
      discard: () => inspector.ask<void>('discard', {}).catch(() => undefined)
    };
  }

  private request<Body>(name: string, args: object): Promise<Reply<Body>> {
    const { epoch } = this.moment;
    const { frame, evaluation } = this;
    return this.transfers.transport.request(name, { ...args, epoch, frame, evaluation });
  }

  private async ask<Body>(name: string, args: object): Promise<Body> {
    return (await this.request<Body>(name, args)).body;
  }
}
