import type { ISessionContext } from '@jupyterlab/apputils';
import type { Kernel } from '@jupyterlab/services';
import { Signal } from '@lumino/signaling';
import { bytesOf } from '../core/dtype';
import { ScopeError, type ErrorCode } from '../core/errors';
import type { Reply, Transport } from '../core/link/transport';
import { Emitter } from '../core/signal';
import { obstacle } from './bridged';

interface DebugReply {
  success: boolean;
  message?: string;
  body?: { code?: ErrorCode };
}

const FRAME_MS = 100;

const LOSSES: Partial<Record<Kernel.Status, string>> = {
  restarting: 'The kernel restarted. Run the cells again.',
  autorestarting: 'The kernel died and restarted. Run the cells again.',
  terminating: 'The kernel was shut down.',
  dead: 'The kernel has ended.'
};

/** The bridge's protocol over the kernel connection of one notebook or console. */
export class KernelTransport implements Transport {
  /** The kernel ended or went out of reach, for this reason. Pending requests were rejected. */
  readonly lost = new Emitter<string>();
  /** A kernel can be asked again after a loss. */
  readonly found = new Emitter();
  private readonly pending = new Set<(reason: string) => void>();
  private isLost = false;
  private seq = 0;

  constructor(private readonly context: ISessionContext) {
    context.statusChanged.connect((_, status) => this.check(LOSSES[status]), this);
    context.kernelChanged.connect((_, { oldValue, newValue }) => {
      // A restart ends with this signal too, when the same kernel is already back.
      if (oldValue && oldValue !== newValue) {
        this.check('The kernel has ended.');
      }
      this.check(undefined);
    }, this);
    context.connectionStatusChanged.connect((_, status) => {
      const cause = LOSSES[context.session?.kernel?.status ?? 'dead'];
      this.check(status === 'connected' ? undefined : (cause ?? 'The kernel is out of reach.'));
    }, this);
  }

  async request<Body>(name: string, args: object = {}): Promise<Reply<Body>> {
    if (!this.context.isReady && !this.context.hasNoKernel) {
      await this.context.ready;
    }
    const kernel = this.context.session?.kernel;
    const problem = obstacle(this.context);
    if (problem || !kernel) {
      // So that a kernel that is started later counts as found.
      this.isLost = true;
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
      future.done.catch(() => fail('The kernel has ended.'));
      future.onReply = ({ content, buffers = [] }) => {
        const { success, message, body } = content as DebugReply;
        if (success) {
          const views = buffers.map(b => (ArrayBuffer.isView(b) ? bytesOf(b) : new Uint8Array(b)));
          resolve({ body: body as Body, buffers: views });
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
    this.check('The notebook was closed.');
  }

  private check(loss: string | undefined): void {
    const kernel = this.context.session?.kernel;
    if (loss) {
      [...this.pending].forEach(fail => fail(loss));
      if (!this.isLost) {
        this.isLost = true;
        this.lost.emit(loss);
      }
    } else if (
      this.isLost &&
      kernel?.connectionStatus === 'connected' &&
      // The status of a restarted kernel can stay unknown until it is given something to do.
      !LOSSES[kernel.status] &&
      !obstacle(this.context)
    ) {
      this.isLost = false;
      this.found.emit();
    }
  }
}
