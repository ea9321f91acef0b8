import { hasCode, ScopeError } from '../../data/errors';
import { SnapshotOwner } from '../../data/owner';
import type { Inspector } from '../inspector';
import { BindingReader } from '../read/bindings';
import type { SpecFile } from '../spec/file';
import { loadSpecs, type Specs } from '../spec/specs';
import { PromiseCache, RemoteInspector } from './inspector';
import { Transfers } from './transfers';
import { PROTOCOL, type Args, type Moment, type Transport } from './transport';

/** The program at one still moment, seen from one frame. */
export interface ExecutionContext {
  moment: Moment;
  inspector: Inspector;
  specs: Specs;
  reader: BindingReader;
}

export async function fetchSpecFiles(transport: Transport): Promise<SpecFile[]> {
  const { body, buffers } = await transport.request('specs', {});
  return body.files.map((file, index) => ({ ...file, bytes: buffers[index] }));
}

function nothingKnown(bridge: string) {
  return { bridge, types: new PromiseCache(), specs: new PromiseCache(), stamp: '' };
}

/** The user's program, as the bridge shows it. */
export class Program {
  /** The limit for one snapshot; the reader's default when undefined. */
  maxBytes: number | undefined;
  private readonly transfers: Transfers;
  private known = nothingKnown('');

  constructor(private readonly transport: Transport) {
    this.transfers = new Transfers(transport);
  }

  /** How things stand now, busy or not. */
  state(): Promise<Moment> {
    return this.moment('state', {});
  }

  /** Waits until the program is still, and if `after` is given, until it has run since. */
  still(after?: number): Promise<Moment> {
    return this.moment('still', { after });
  }

  /** `owner` takes the snapshots that are read. Without one, they belong to whoever reads them. */
  async open(moment: Moment, frame?: number, owner?: SnapshotOwner): Promise<ExecutionContext> {
    if (this.known.bridge !== moment.bridge) {
      this.known = nothingKnown(moment.bridge);
    }
    const { known } = this;
    if (known.stamp !== moment.specs) {
      Object.assign(known, { stamp: moment.specs, specs: new PromiseCache() });
    }
    const specs = await known.specs.get([], () => fetchSpecFiles(this.transport).then(loadSpecs));
    const inspector = new RemoteInspector(this.transfers, known.types, moment, frame);
    const key = `${moment.bridge} ${moment.epoch}`;
    const reader = new BindingReader(inspector, specs, key, { maxBytes: this.maxBytes }, owner);
    return { moment, inspector, specs, reader };
  }

  /**
   * Does the work at the next still moment, and again if the program runs on before it ends. The
   * snapshots that it reads are released then, unless it returns one or the history takes them.
   */
  async whenStill<T>(
    work: (context: ExecutionContext) => Promise<T>,
    frameAt?: (moment: Moment) => Promise<number | undefined>
  ): Promise<T> {
    for (let after: number | undefined; ;) {
      const moment = await this.still(after);
      try {
        return await new SnapshotOwner().during(async owner =>
          work(await this.open(moment, await frameAt?.(moment), owner))
        );
      } catch (error) {
        if (!hasCode(error, 'moved')) {
          throw error;
        }
        after = moment.epoch;
      }
    }
  }

  private async moment<N extends 'state' | 'still'>(name: N, args: Args<N>): Promise<Moment> {
    const { body } = await this.transport.request(name, args);
    if (body.protocol !== PROTOCOL) {
      throw new ScopeError(
        'unavailable',
        'The page and the kernel run different versions of CppScope. ' +
          'Reload the page and restart the kernel.'
      );
    }
    return body;
  }
}
