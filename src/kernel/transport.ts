import type { ISessionContext } from '@jupyterlab/apputils';
import type { Kernel } from '@jupyterlab/services';
import { Signal } from '@lumino/signaling';
import { bytesOf } from '../core/data/dtype';
import { Emitter } from '../core/data/emitter';
import { ScopeError } from '../core/data/errors';
import { Loss } from '../core/inspect/client/losses';
import { PartedTransport } from '../core/inspect/client/parts';
import type { Refusal } from '../core/inspect/client/protocol';
import type { Args, Name, Reply, Transport } from '../core/inspect/client/transport';
import { obstacle } from './bridged';

interface DebugReply {
  success: boolean;
  message?: string;
  body?: Partial<Refusal>;
}

const FRAME_MS = 100;

const LOSSES: Partial<Record<Kernel.Status, string>> = {
  restarting: Loss.restarted,
  autorestarting: Loss.died,
  terminating: Loss.shutDown,
  dead: Loss.ended
};

/** The senders that a notebook has had, so that a later transport takes none of them for new. */
const heard = new WeakMap<ISessionContext, ReadonlySet<string>>();

/** The bridge's protocol over the kernel connection of one notebook or console. */
export class KernelTransport implements Transport {
  /** The kernel ended or went out of reach, for this reason. Pending requests were rejected. */
  readonly lost = new Emitter<string>();
  /** A kernel can be asked again after a loss. */
  readonly found = new Emitter();
  private readonly pending = new Set<(reason: string) => void>();
  private loss: string | undefined;
  /** A kernel whose websocket has dropped. JupyterLab would queue requests for as long as it lasts. */
  private dropped: Kernel.IKernelConnection | null | undefined;
  /** The session in the headers of the bridge's replies, and those seen in any message. */
  private bridge: string | undefined;
  private readonly senders: Set<string>;
  private seq = 0;
  private readonly parted = new PartedTransport({ request: this.send.bind(this) });

  constructor(private readonly context: ISessionContext) {
    this.senders = new Set(heard.get(context));
    context.statusChanged.connect((_, status) => {
      if (status === 'restarting') {
        // A kernel that has died says this too, and `autorestarting` a microtask later.
        queueMicrotask(() => this.loss === Loss.died || this.check(Loss.restarted));
      } else {
        this.check(LOSSES[status]);
      }
    }, this);
    context.kernelChanged.connect((_, { oldValue, newValue }) => {
      // A restart ends with this signal too, when the same kernel is already back.
      if (oldValue && oldValue !== newValue) {
        this.check(Loss.ended);
      }
      this.check(undefined);
    }, this);
    context.connectionStatusChanged.connect((_, status) => {
      const kernel = context.session?.kernel;
      const cause = !kernel || kernel.isDisposed ? Loss.shutDown : LOSSES[kernel.status];
      if (status === 'connected') {
        this.dropped = undefined;
        this.check(undefined);
      } else if (cause) {
        this.check(cause);
      } else if (status === 'disconnected' || this.bridge) {
        // The first connection to a bridge is worth waiting for.
        this.dropped = kernel;
        this.parted.dropped();
        this.check(Loss.offline);
      }
    }, this);
    context.iopubMessage.connect((_, { header }) => this.hear(header.session), this);
  }

  request<N extends Name>(name: N, args: Args<N>): Promise<Reply<N>> {
    return this.parted.request(name, args);
  }

  private async send<N extends Name>(name: N, args: object): Promise<Reply<N>> {
    if (!this.context.isReady && !this.context.hasNoKernel) {
      await this.context.ready;
    }
    const kernel = this.context.session?.kernel;
    const problem = obstacle(this.context) ?? (kernel === this.dropped ? Loss.offline : undefined);
    if (problem || !kernel) {
      // So that a kernel that is started later counts as found.
      this.loss ??= problem;
      throw new ScopeError('unavailable', problem ?? '');
    }
    const future = kernel.requestDebug({
      type: 'request',
      seq: ++this.seq,
      command: `cppscope/${name}`,
      arguments: args
    });
    return new Promise((resolve, reject) => {
      const end = (): void => {
        this.pending.delete(fail);
        future.dispose();
      };
      const fail = (reason: string): void => {
        reject(new ScopeError('unavailable', reason));
        end();
      };
      this.pending.add(fail);
      // No status message follows these requests, so `done` never resolves; it rejects on disposal.
      future.done.catch(() => fail(Loss.ended));
      future.onReply = ({ header, content, buffers = [] }) => {
        if (this.bridge && this.bridge !== header.session) {
          this.check(Loss.restarted);
          return this.check(undefined);
        }
        this.bridge = header.session;
        const { success, message, body } = content as DebugReply;
        if (success) {
          const views = buffers.map(b => (ArrayBuffer.isView(b) ? bytesOf(b) : new Uint8Array(b)));
          resolve({ body: body as Reply<N>['body'], buffers: views });
        } else {
          reject(new ScopeError(body?.code ?? 'failed', message ?? 'The kernel refused.'));
        }
        end();
      };
    });
  }

  async painted(): Promise<void> {
    if (!document.hidden) {
      await new Promise(resolve => {
        requestAnimationFrame(() => setTimeout(resolve));
        // The tab may go to the background, where no frame comes.
        setTimeout(resolve, FRAME_MS);
      });
    }
  }

  dispose(): void {
    Signal.clearData(this);
    this.check(Loss.closed);
  }

  /** JupyterLab tells nobody of a restart from another tab, so ask who answers now. */
  private hear(sender: string): void {
    if (!this.senders.has(sender)) {
      heard.set(this.context, this.senders.add(sender));
      if (this.bridge && this.bridge !== sender) {
        this.request('state', {}).catch(() => undefined);
      }
    }
  }

  private check(loss: string | undefined): void {
    const kernel = this.context.session?.kernel;
    if (loss) {
      this.bridge = undefined;
      [...this.pending].forEach(fail => fail(loss));
      // A lost connection may turn out to be a lost kernel.
      if (!this.loss || (this.loss === Loss.offline && loss !== this.loss)) {
        this.loss = loss;
        this.lost.emit(loss);
      }
    } else if (
      this.loss &&
      // A kernel that is told to end may first finish its paused cell, and say that it is idle.
      !this.context.isRestarting &&
      !this.context.isTerminating &&
      kernel?.connectionStatus === 'connected' &&
      // The status of a restarted kernel can stay unknown until it is given something to do.
      !LOSSES[kernel.status] &&
      !obstacle(this.context)
    ) {
      this.loss = undefined;
      this.found.emit();
    }
  }
}
