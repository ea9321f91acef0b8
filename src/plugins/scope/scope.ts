import { Notification, type ISessionContext } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import { UUID } from '@lumino/coreutils';
import { Signal } from '@lumino/signaling';
import type { Snapshot } from '../../core/data/snapshot';
import type { FigurePart } from '../../core/edit/compose';
import { displayFrom } from '../../core/edit/settings';
import type { Figure } from '../../core/figure/document';
import { Frames } from '../../core/inspect/client/frames';
import { Program } from '../../core/inspect/client/program';
import type { Display } from '../../core/plots/shared/display';
import { Feed } from '../../core/session/feed';
import { Follower } from '../../core/session/follower';
import { Sessions } from '../../core/session/sessions';
import { KernelTransport } from '../../kernel/transport';
import { notifyError } from '../lab/notify';
import { documentOf, pathOf, type Owner } from '../lab/owner';
import { Keeping } from '../persistence/keeping';
import type { IScope, Services } from '../tokens';
import { ScopeViews } from './scope-views';

const MIB = 2 ** 20;
/** How long a request may wait before the user is told why. */
const PATIENCE_MS = 300;

export class Scope implements IScope {
  readonly sessions = new Sessions();
  readonly follower: Follower;
  readonly feed: Feed;
  readonly transport: KernelTransport;
  readonly program: Program;
  readonly views: ScopeViews;
  private readonly keeping: Keeping;

  constructor(
    private readonly context: ISessionContext,
    private readonly owner: () => Owner | undefined,
    private readonly services: Services
  ) {
    this.transport = new KernelTransport(context);
    this.program = new Program(this.transport);
    this.follower = new Follower(this.program, this.sessions);
    this.transport.lost.on(reason => this.follower.lose(reason));
    this.transport.found.on(() => this.follower.resume());
    this.feed = new Feed(new Frames(this.transport, UUID.uuid4()), this.sessions, this.follower);
    this.feed.began.on(() => void this.views.reveal().catch(notifyError));
    this.transport.lost.on(() => this.feed.pause());
    this.views = new ScopeViews(this, owner, services);
    this.keeping = new Keeping(this.sessions, this.path, services.trans);
    context.propertyChanged.connect(this.onRenamed, this);
    documentOf(owner())?.pathChanged.connect(this.onRenamed, this);
    services.settings?.changed.connect(this.applySettings, this);
    this.applySettings();
  }

  get path(): string {
    return pathOf(this.owner(), this.context);
  }

  get name(): string {
    return documentOf(this.owner()) ? PathExt.basename(this.path) : this.context.name;
  }

  /** Brings back what was plotted on an earlier visit. It comes before any other use. */
  async restore(): Promise<void> {
    await this.keeping.restore();
    this.transport.found.on(() => this.feed.resume());
    this.feed.start();
  }

  async plot(expression: string, type?: string, inputs?: Record<string, string>): Promise<void> {
    // The window's code loads while the kernel answers.
    const plotted = this.patiently(
      expression,
      this.follower.plot(expression, type, undefined, inputs)
    );
    await Promise.all([plotted, import('../../views/window/window')]);
    await (await this.views.open(false)).drawn();
  }

  async adopt(parts: readonly FigurePart[], display: Display, design?: Figure): Promise<void> {
    this.follower.adopt(parts, display, design);
    await (await this.views.open(false)).drawn();
  }

  read(expression: string): Promise<Snapshot> {
    return this.patiently(
      expression,
      this.follower.whenStill(({ reader }) => reader.read(expression, { evaluate: true }))
    );
  }

  dispose(): void {
    Signal.clearData(this);
    this.keeping.dispose();
    this.views.dispose();
    this.sessions.dispose();
    this.transport.dispose();
  }

  private onRenamed(): void {
    this.keeping.moveTo(this.path);
    this.views.relabel();
  }

  private applySettings(): void {
    const settings = this.services.settings?.composite;
    if (settings) {
      this.program.maxBytes = (settings.snapshotLimit as number) * MIB;
      this.sessions.historyBytes = (settings.historyLimit as number) * MIB;
      this.sessions.display.setDefaults(displayFrom(settings));
    }
  }

  /** Says so while the work waits for a busy kernel. */
  private async patiently<T>(expression: string, work: Promise<T>): Promise<T> {
    let notice: string | undefined;
    let done = false;
    const timer = setTimeout(async () => {
      const state = await this.program.state().catch(() => undefined);
      if (state?.busy && !done) {
        const text = 'The kernel is busy. %1 is read at the next stop, or when the cell ends.';
        notice = Notification.emit(this.services.trans.__(text, expression), 'in-progress', {
          autoClose: false
        });
      }
    }, PATIENCE_MS);
    try {
      return await work;
    } finally {
      done = true;
      clearTimeout(timer);
      if (notice) {
        Notification.dismiss(notice);
      }
    }
  }
}
