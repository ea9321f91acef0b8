import { Emitter } from '../data/emitter';
import { hasCode, messageOf } from '../data/errors';
import { SnapshotOwner } from '../data/owner';
import type { Snapshot } from '../data/snapshot';
import type { FigurePart } from '../edit/compose';
import type { Figure } from '../figure/document';
import type { Program, ExecutionContext } from '../inspect/client/program';
import type { Moment } from '../inspect/client/transport';
import { domainOf, type Domain, type ReadOptions } from '../inspect/evaluation';
import { plotType } from '../plots';
import type { Display } from '../plots/shared/display';
import { ReadFailures } from './read-failures';
import { newest, type Component } from './components/component';
import { sampledOn, samplingOf, withExtent } from './components/domain';
import {
  inputBoundOf,
  inputExpressions,
  lacksInputs,
  readAskedInputs,
  readInputs
} from './components/inputs';
import { expressionOf } from './components/watch';
import { boundOf } from './history/identity';
import { choosePlotType, UNREAD, type Sessions } from './sessions';

const OUTDATED = 'The program has run since this was evaluated.';
const STORED = 'These are the values that a cell output holds.';

/** An extent came from the magic's --x and --y, and holds for as long as the shape does. */
function inExtentOf(component: Component, snapshot: Snapshot): Snapshot {
  const { extent, shape, role } = newest(component);
  return extent && !role && `${shape}` === `${snapshot.shape}`
    ? withExtent(snapshot, extent)
    : snapshot;
}

/**
 * One spell of contact with a kernel. `resume` takes it from idle to following, and back once
 * nothing is plotted. `lose` ends it for good, which outdates whatever is under way.
 */
interface Connection {
  /** `seen` is the moment that all components have seen. */
  state: { kind: 'idle' } | { kind: 'following'; seen?: Moment } | { kind: 'lost' };
}

/** Plots expressions, and keeps them in step with the program. */
export class Follower {
  /** The mistakes in the spec files, as last read. */
  specProblems: readonly string[] = [];
  readonly specsRead = new Emitter();
  readonly frameChosen = new Emitter();
  /** Takes what the program gave on its way to a moment, which must come first in the history. */
  beforeReading: ((moment: Moment) => Promise<void>) | undefined;
  private chosen: Promise<(Moment & { frame: number }) | undefined> | undefined;
  /** Reads run one after another, so that an older result never replaces a newer one. */
  private queue: Promise<unknown> = Promise.resolve();
  private connection: Connection = { state: { kind: 'idle' } };
  /** The bridge that answered last. */
  private bridge: string | undefined;
  private readonly failures = new ReadFailures();
  /** When and how each component that runs C++ was last evaluated. */
  private readonly evaluations = new WeakMap<Component, { moment?: Moment; domain?: Domain }>();

  constructor(
    private readonly program: Program,
    private readonly sessions: Sessions
  ) {
    sessions.revived.on(() => this.catchUp());
  }

  /** Does the work at the next still moment, in the chosen frame. */
  whenStill<T>(work: (context: ExecutionContext) => Promise<T>): Promise<T> {
    return this.program.whenStill(
      context => this.enqueue(() => work(this.noted(context)), context.moment),
      moment => this.frameAt(moment)
    );
  }

  /** The program at a still moment in the chosen frame, for work that must not hold up plots. */
  async open(moment: Moment, owner?: SnapshotOwner): Promise<ExecutionContext> {
    return this.noted(await this.program.open(moment, await this.frameAt(moment), owner));
  }

  /** A name that is plotted already keeps its domain and each input, unless another is given. */
  plot(
    expression: string,
    typeId?: string,
    given?: Domain,
    inputs: Readonly<Record<string, string>> = {}
  ): Promise<Component> {
    const name = expression.trim();
    if (typeId !== undefined) {
      plotType(typeId);
    }
    return this.whenStill(async context => {
      const { reader, moment } = context;
      const twin = this.plotted(name, typeId);
      const domain = given ?? (twin && sampledOn(twin, this.evaluations.get(twin)?.domain));
      const read = await reader.read(name, this.evaluating(typeId, domain));
      const snapshot = twin ? inExtentOf(twin, read) : read;
      const { sessions } = this;
      const style = sessions.styleFor(name, snapshot, typeId);
      const [both, options] = await readAskedInputs(context, snapshot, style, inputs);
      const component = sessions.plot(name, both, style.type);
      if (Object.keys(options).length) {
        const restyle = (): void =>
          sessions.restyle(component, { options: { ...component.options, ...options } });
        void (twin ? sessions.display.undoably(sessions.active, restyle) : restyle());
      }
      this.evaluations.delete(component);
      if (snapshot.evaluated) {
        this.evaluations.set(component, { moment, domain });
      }
      this.fetch(component);
      this.resume(moment);
      return component;
    });
  }

  /** Takes over a stored figure. Its paths follow the program if there is one; no C++ runs. */
  adopt(parts: readonly FigurePart[], display: Display, design?: Figure): void {
    this.sessions.adopt(parts, display, STORED, design).forEach((component, index) => {
      const { snapshot } = parts[index];
      this.evaluations.delete(component);
      if (snapshot.evaluated) {
        this.evaluations.set(component, { domain: domainOf(snapshot) });
      }
    });
    this.catchUp();
  }

  /** Reads the components now, without waiting for the program to run on. No C++ runs. */
  private catchUp(): void {
    if (this.connection.state.kind === 'following') {
      // The loop that follows the program reports a failure.
      this.program
        .still()
        .then(moment => this.refresh(moment))
        .catch(() => undefined);
    }
    this.resume();
  }

  /** Runs a component's C++ again, for the user who asked. A failure becomes its reason. */
  async evaluate(component: Component): Promise<void> {
    try {
      await this.plot(component.name, component.type);
    } catch (error) {
      this.sessions.suspend(component, messageOf(error));
    }
  }

  /** Samples a function anew, for the user who asked. If that fails, it keeps its data. */
  resample(component: Component, domain: Domain): Promise<void> {
    return this.whenStill(async ({ reader, moment }) => {
      const { name, type, frozen } = component;
      if (frozen || !this.sessions.sessionOf(component)) {
        return;
      }
      const snapshot = await reader.read(name, this.evaluating(type, domain));
      if (snapshot.role !== 'function' || !plotType(component.type).accepts(snapshot)) {
        throw new Error(`${name} is no longer this kind of function. Plot it again.`);
      }
      this.evaluations.set(component, { moment, domain });
      this.sessions.update(component, snapshot);
      this.fetch(component);
    });
  }

  /** Names mean what they mean in this frame, until the program runs on. */
  async chooseFrame(frame: number | undefined): Promise<void> {
    if (frame === undefined && !this.chosen) {
      return;
    }
    const state = this.program.state().catch(() => undefined);
    this.chosen = frame === undefined ? undefined : state.then(now => now && { ...now, frame });
    this.frameChosen.emit();
    const moment = await state;
    if (moment && !moment.busy && this.sessions.components.length) {
      await this.refresh(moment).catch(() => undefined);
    }
  }

  /** The kernel is gone or out of reach: components keep their data, and are not live. */
  lose(reason: string): void {
    this.connection.state = { kind: 'lost' };
    this.connection = { state: { kind: 'idle' } };
    for (const component of this.sessions.components) {
      this.failures.note(component, this.bridge, reason);
      this.sessions.suspend(component, reason);
    }
  }

  /** Follows the program for as long as anything is plotted. A `seen` moment is not read again. */
  resume(seen?: Moment): void {
    const { connection } = this;
    if (connection.state.kind === 'following') {
      connection.state.seen ??= seen;
      return;
    }
    const following = (connection.state = { kind: 'following' as const, seen });
    const follow = async (): Promise<void> => {
      while (connection.state === following) {
        if (!this.sessions.components.length) {
          connection.state = { kind: 'idle' };
          return;
        }
        following.seen = await this.program.still(following.seen?.epoch);
        if (connection.state === following) {
          await this.refresh(following.seen);
        }
      }
    };
    follow().catch(error => connection.state === following && this.lose(messageOf(error)));
  }

  /** Does work that adds snapshots, in its turn. */
  enqueue<T>(work: () => Promise<T>, moment?: Moment): Promise<T> {
    const result = this.queue.then(() => moment && this.beforeReading?.(moment)).then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private refresh(moment: Moment): Promise<void> {
    const { connection } = this;
    const work = async (owner: SnapshotOwner): Promise<void> => {
      const context = await this.open(moment, owner);
      const open = this.sessions.components.filter(one => !one.frozen);
      const components = open.filter(one => !this.evaluations.has(one) && !newest(one).evaluated);
      for (const component of open) {
        const then = this.evaluations.get(component)?.moment;
        if (then && (component.live || component.reason === UNREAD)) {
          if (then.bridge !== moment.bridge || then.epoch < moment.epoch) {
            this.sessions.suspend(component, OUTDATED);
          } else if (!component.live && connection.state.kind !== 'lost') {
            this.sessions.confirm(component);
          }
        }
      }
      const results = await Promise.allSettled(components.map(one => this.reread(context, one)));
      // All at once, so that a plot never shows one component a stop behind another as live.
      const moved = results.some(r => r.status === 'rejected' && hasCode(r.reason, 'moved'));
      if (moved || connection.state.kind === 'lost') {
        return;
      }
      results.forEach((result, index) => {
        const component = components[index];
        if (result.status === 'fulfilled') {
          this.sessions.update(component, result.value);
          this.fetch(component);
        } else {
          const why = this.failures.explain(component, moment.bridge, result.reason);
          this.sessions.suspend(component, why);
        }
      });
      for (const component of open.filter(one => !components.includes(one))) {
        if (component.live && lacksInputs(component)) {
          await this.completeInputs(context, component);
        }
      }
    };
    return this.enqueue(() => new SnapshotOwner().during(work), moment);
  }

  private async reread(context: ExecutionContext, component: Component): Promise<Snapshot> {
    const { reader } = context;
    const name = await expressionOf(context, component);
    const bound = boundOf(component);
    const [was, is] = [newest(component).cppType, await reader.cppType(name, bound)];
    if (is !== was) {
      throw new Error(`${name} is a ${is} here, not a ${was}. Plot it again to follow this one.`);
    }
    const snapshot = await reader.read(name, { bound });
    choosePlotType(name, snapshot, component.type);
    return this.withInputs(context, component, inExtentOf(component, snapshot));
  }

  private withInputs(
    context: ExecutionContext,
    component: Component,
    snapshot: Snapshot
  ): Promise<Snapshot> {
    return readInputs(context, snapshot, inputExpressions(component), text => ({
      bound: inputBoundOf(component, text)
    }));
  }

  /** A value that ran C++ is not read again. While it is the present one, a new input can join it. */
  private async completeInputs(context: ExecutionContext, component: Component): Promise<void> {
    const [old, { origin }] = [newest(component), component.visits.at(-1)!.instant];
    const both = await this.withInputs(context, component, { ...old, origin }).catch(
      () => undefined
    );
    if (both && component.live && newest(component) === old) {
      this.sessions.update(component, both);
    }
  }

  /** The component of this name, and of several the one in the session of this type. */
  private plotted(name: string, typeId?: string): Component | undefined {
    const { sessions } = this;
    const home = typeId === undefined ? sessions.active : sessions.get(plotType(typeId).session);
    return [...home.components, ...sessions.components].find(one => one.name === name);
  }

  /** Brings the data over even if no view asks for it, so that it outlives the kernel. */
  private fetch(component: Component): void {
    // The views report a failed transfer.
    newest(component)
      .values.load()
      .catch(() => undefined);
  }

  /** Without a type, only the read tells which session a function goes to. */
  private evaluating(typeId: string | undefined, domain?: Domain): ReadOptions {
    const own = typeId === undefined ? undefined : plotType(typeId).session;
    const curve = this.sessions.get(own ?? 'curve');
    const surface = this.sessions.get(own ?? 'surface');
    return { evaluate: true, domain: { ...samplingOf(curve.display, surface.display), ...domain } };
  }

  private noted(context: ExecutionContext): ExecutionContext {
    if (this.bridge && this.bridge !== context.moment.bridge) {
      // A new kernel counts its cells and stops from the start again.
      this.sessions.timeline.close();
    }
    this.bridge = context.moment.bridge;
    if (context.specs.problems !== this.specProblems) {
      this.specProblems = context.specs.problems;
      this.specsRead.emit();
    }
    return context;
  }

  private async frameAt({ bridge, epoch }: Moment): Promise<number | undefined> {
    const chosen = await this.chosen;
    return chosen && chosen.epoch === epoch && chosen.bridge === bridge ? chosen.frame : undefined;
  }
}
