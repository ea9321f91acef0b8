import type { ISessionContext } from '@jupyterlab/apputils';
import type { CodeCell } from '@jupyterlab/cells';
import { NotebookPanel } from '@jupyterlab/notebook';
import type { Kernel } from '@jupyterlab/services';
import { Signal } from '@lumino/signaling';
import { Emitter } from '../../core/data/emitter';
import { cellPath } from '../../core/session/history/timeline-source';
import { recordable, recordedBindings, type Mark } from '../../core/session/marks';
import { marksIn, showMarks } from '../../views/recording/gutter';
import { codeCellsOf, codeOf, viewOf } from '../lab/cells';
import type { Owner } from '../lab/owner';
import type { IScope } from '../tokens';

interface DebugRequest {
  command?: string;
  arguments?: { source?: { path?: string }; breakpoints?: { line: number }[] };
}

/**
 * Which breakpoints of one notebook record, and what they read. JupyterLab knows only their lines,
 * so whenever it sends those to a kernel, the marks follow: after an edit and after a restart.
 */
export class Recorder {
  readonly changed = new Emitter();
  /** By the path of a cell's code. */
  private readonly marks = new Map<string, Mark[]>();
  /** JupyterLab has ended the debugger, and may or may not bring its breakpoints back. */
  private detached = false;
  private told: string;
  private due = false;

  constructor(
    private readonly context: ISessionContext,
    private readonly scope: IScope,
    private readonly owners: () => Owner[]
  ) {
    // What the bridge reads stays as it is until the user changes something on this page.
    this.told = this.wanted;
    const connect = (): void => void context.session?.kernel?.anyMessage.connect(this.hear, this);
    context.kernelChanged.connect(connect, this);
    context.disposed.connect(() => Signal.clearData(this), this);
    connect();
    scope.sessions.changed.on(() => this.followSoon());
    scope.feed.isRequested = name =>
      [...this.marks.values()].flat().some(({ expressions }) => expressions.includes(name));
  }

  get plotted(): string[] {
    return recordable(this.scope.sessions.components);
  }

  markAt(path: string, line: number): Mark | undefined {
    return this.marksOf(path).find(mark => mark.line === line);
  }

  /** Takes the marks that the bridge has kept over a reload. */
  adopt(marks: Record<string, Mark[]>): void {
    Object.entries(marks).forEach(([path, list]) => this.marks.set(path, list));
    this.paint();
  }

  /** Gives the mark at the line to which the bridge has moved it. */
  async set(path: string, mark: Mark): Promise<Mark> {
    const others = this.marksOf(path).filter(({ line }) => line !== mark.line);
    const made = await this.send(path, [...others, mark]);
    this.followSoon();
    return made.filter(({ line }) => line >= mark.line).sort((a, b) => a.line - b.line)[0];
  }

  async unset(path: string, line: number): Promise<void> {
    const others = this.marksOf(path).filter(mark => mark.line !== line);
    await this.send(path, others);
  }

  /** What the bridge must know. It leaves out what changes as the program runs. */
  private get wanted(): string {
    const bindings = recordedBindings(this.scope.sessions.components);
    return JSON.stringify([this.plotted, bindings], (_, value) =>
      typeof value?.declaration === 'string' ? value.declaration : value
    );
  }

  private get cells(): CodeCell[] {
    return this.owners().flatMap(codeCellsOf);
  }

  /** Code that was just edited has a new path, and only its editor knows where the marks are. */
  private marksOf(path: string): Mark[] {
    const moved = this.cells.flatMap(cell => {
      const view = viewOf(cell);
      const marks = view ? marksIn(view) : [];
      return marks.length && cellPath(codeOf(cell)) === path ? [marks] : [];
    });
    return moved[0] ?? this.marks.get(path) ?? [];
  }

  private async send(path: string, marks: Mark[]): Promise<Mark[]> {
    const [, { body }] = await Promise.all([
      this.tellPlotted(),
      this.scope.transport.request('record', { path, marks })
    ]);
    this.keep(path, body.marks);
    return body.marks;
  }

  private keep(path: string, marks: Mark[]): void {
    this.marks.set(path, marks);
    this.paint(path);
  }

  private tellPlotted(): Promise<unknown> {
    const { transport, program, sessions } = this.scope;
    const [expressions, bindings] = [this.plotted, recordedBindings(sessions.components)];
    this.told = this.wanted;
    const maxBytes = program.maxBytes && Math.round(program.maxBytes);
    return transport.request('plotted', { expressions, bindings, maxBytes });
  }

  private hear(_: unknown, { msg, direction }: Kernel.IAnyMessageArgs): void {
    const sent = direction === 'send' && msg.header.msg_type;
    if (sent === 'execute_request' && [...this.marks.values()].some(marks => marks.length)) {
      // Another tab may have told the bridge of its own plots since.
      this.tellPlotted().catch(() => undefined);
    }
    if (sent !== 'debug_request') {
      return;
    }
    const { command, arguments: args } = msg.content as DebugRequest;
    if (command === 'disconnect') {
      this.detached = true;
    } else if (command === 'dumpCell' && this.detached) {
      // This starts a new breakpoint. Had the old ones come back, they would have come first.
      this.detached = false;
      this.marks.clear();
      this.cells.forEach(cell => show(cell, []));
    } else if (command === 'setBreakpoints' && args?.source?.path) {
      this.detached = false;
      this.keepLines(args.source.path, args.breakpoints ?? []);
    }
  }

  private keepLines(path: string, points: { line: number }[]): void {
    const before = this.marksOf(path);
    const marks = before.filter(mark => points.some(({ line }) => line === mark.line));
    if (before.length) {
      this.keep(path, marks);
    }
    if (marks.length) {
      // JupyterLab reports a kernel that is gone, and the bridge one that cannot stop.
      this.scope.transport.request('record', { path, marks }).catch(() => undefined);
      this.tellPlotted().catch(() => undefined);
    }
  }

  /** After the whole of a change, since a hit must not see half of a new list. */
  private followSoon(): void {
    if (!this.due) {
      this.due = true;
      queueMicrotask(() => {
        this.due = false;
        // A bridge that comes back is told everything along with its breakpoints.
        this.follow().catch(() => undefined);
      });
    }
  }

  private async follow(): Promise<void> {
    if (this.told !== this.wanted) {
      await this.tellPlotted();
    }
    // A name that has become a component is one like any other, which can be frozen or deleted.
    const plotted = (name: string) => this.scope.sessions.components.some(c => c.name === name);
    for (const [path, marks] of this.detached ? [] : this.marks) {
      if (marks.some(({ expressions }) => expressions.some(plotted))) {
        const left = marks.map(mark => ({
          ...mark,
          expressions: mark.expressions.filter(name => !plotted(name))
        }));
        this.keep(path, left);
        await this.scope.transport.request('record', { path, marks: left });
      }
    }
  }

  private paint(only?: string): void {
    for (const cell of this.cells) {
      const draw = (): void => {
        const path = cellPath(codeOf(cell));
        const marks = this.marks.get(path);
        if (marks && path === (only ?? path)) {
          show(cell, marks);
        }
      };
      void (viewOf(cell) ? draw() : cell.ready.then(() => cell.isDisposed || draw()));
    }
    for (const owner of this.owners()) {
      if (owner instanceof NotebookPanel) {
        // A cell that is moved or pasted gets a new editor.
        owner.model?.cells.changed.connect(this.repaint, this);
      }
    }
    this.changed.emit();
  }

  private repaint(): void {
    queueMicrotask(() => this.context.isDisposed || this.paint());
  }
}

function show(cell: CodeCell, marks: Mark[]): void {
  const view = viewOf(cell);
  if (view) {
    showMarks(view, marks);
  }
}
