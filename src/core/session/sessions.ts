import { elementCount, itemSize } from '../dtype';
import { ScopeError } from '../errors';
import { defaultDisplay, type Display, type FigurePart } from '../figure';
import { formatShape } from '../format';
import { plotType, typesFor, type PlotType } from '../plots';
import { Emitter } from '../signal';
import type { Outline, Snapshot } from '../snapshot';
import { newest, SESSION_IDS, type Component, type SessionId } from './component';

export interface Session {
  readonly id: SessionId;
  components: Component[];
  display: Display;
}

/** The type that was asked for, or the default. Throws if it cannot draw this value. */
export function choosePlotType(name: string, outline: Outline, id?: string): PlotType {
  const fitting = typesFor(outline);
  const chosen = id === undefined ? fitting[0] : plotType(id);
  if (fitting.includes(chosen)) {
    return chosen;
  }
  const what = `${name} (${outline.dtype}, ${formatShape(outline.shape)})`;
  throw new ScopeError(
    'unplottable',
    fitting.length
      ? `${what} cannot be drawn as ${id}. Use ${fitting.map(type => type.id).join(', ')}.`
      : `No plot type draws ${what}.`
  );
}

function sizeOf({ dtype, shape, sparse }: Snapshot): number {
  return sparse
    ? sparse.rows.length * (itemSize(dtype) + 8)
    : elementCount(shape) * itemSize(dtype);
}

/** What one notebook has plotted: its three sessions, and the history of their components. */
export class Sessions {
  readonly changed = new Emitter();
  /** The budget for all snapshots but each component's newest. */
  historyBytes = 512 * 2 ** 20;
  private activeId: SessionId = 'data';
  private readonly sessions = Object.fromEntries(
    SESSION_IDS.map(id => [id, { id, components: [], display: { ...defaultDisplay } } as Session])
  ) as Record<SessionId, Session>;
  /** The snapshots that count against the budget, oldest first. */
  private history: { component: Component; bytes: number }[] = [];
  /** Snapshots from stored figures. Their digests cannot be compared with the program's. */
  private readonly standIns = new WeakSet<Snapshot>();

  get active(): Session {
    return this.sessions[this.activeId];
  }

  get components(): Component[] {
    return SESSION_IDS.flatMap(id => this.sessions[id].components);
  }

  get(id: SessionId): Session {
    return this.sessions[id];
  }

  /** Adds a component, or replaces the one of that name, and makes its session the active one. */
  plot(name: string, snapshot: Snapshot, typeId?: string): Component {
    const type = choosePlotType(name, snapshot, typeId);
    const { components } = this.sessions[type.session];
    const index = components.findIndex(component => component.name === name);
    let component = components[index];
    if (component && newest(component).cppType === snapshot.cppType) {
      this.append(component, snapshot);
    } else {
      if (component) {
        this.forget(component);
      }
      const fresh = { name, type: type.id, options: {}, hidden: false, live: true, dropped: 0 };
      component = { ...fresh, snapshots: [snapshot] };
      components[index < 0 ? components.length : index] = component;
    }
    const options = component.type === type.id ? component.options : {};
    Object.assign(component, { type: type.id, options, hidden: false });
    this.activeId = type.session;
    this.changed.emit();
    return component;
  }

  /**
   * Adds the parts of a stored figure, not live. Where other components share a session, only the
   * display settings that the figure sets are taken over.
   */
  adopt(parts: readonly FigurePart[], display: Display, reason: string): Component[] {
    const adopted: Component[] = parts.map(({ name, snapshot, type, hidden = false, options }) => {
      const component = this.plot(name, snapshot, type);
      if (newest(component) === snapshot) {
        this.standIns.add(snapshot);
      }
      return Object.assign(component, { hidden, options: { ...options }, live: false, reason });
    });
    const set = Object.entries(display).filter(
      ([key, value]) => value !== defaultDisplay[key as keyof Display]
    );
    for (const session of Object.values(this.sessions)) {
      const own = session.components.filter(component => adopted.includes(component));
      if (own.length) {
        const alone = own.length === session.components.length;
        this.configure(session, alone ? display : Object.fromEntries(set));
      }
    }
    return adopted;
  }

  /** Takes the component's present value. */
  update(component: Component, snapshot: Snapshot): void {
    const wasLive = component.live;
    if (!this.components.includes(component)) {
      snapshot.values.release();
    } else if (this.append(component, snapshot) || !wasLive) {
      this.changed.emit();
    }
  }

  /** The component keeps its data, and is marked as not live. */
  suspend(component: Component, reason: string): void {
    if (component.live || component.reason !== reason) {
      Object.assign(component, { live: false, reason });
      this.changed.emit();
    }
  }

  restyle(component: Component, change: Partial<Pick<Component, 'hidden' | 'options'>>): void {
    Object.assign(component, change);
    this.changed.emit();
  }

  /** Draws the component as another type of its session. */
  retype(component: Component, typeId: string): void {
    const type = choosePlotType(component.name, newest(component), typeId);
    Object.assign(component, { type: type.id, options: {} });
    this.changed.emit();
  }

  configure(session: Session, change: Partial<Display>): void {
    session.display = { ...session.display, ...change };
    this.changed.emit();
  }

  remove(...components: Component[]): void {
    for (const session of Object.values(this.sessions)) {
      session.components = session.components.filter(kept => !components.includes(kept));
    }
    components.forEach(component => this.forget(component));
    this.changed.emit();
  }

  /** Empties the active session. */
  clear(): void {
    this.remove(...this.active.components);
  }

  /** Returns whether anything that is drawn has changed. */
  private append(component: Component, snapshot: Snapshot): boolean {
    const last = newest(component);
    Object.assign(component, { live: true, reason: undefined });
    if (this.standIns.has(last)) {
      // It gives way, or the same data would count as two revisions.
      component.snapshots.pop();
      const earlier = this.history.map(entry => entry.component).lastIndexOf(component);
      if (earlier < 0) {
        component.snapshots.push(snapshot);
      } else {
        this.history.splice(earlier, 1);
        this.append(component, snapshot);
      }
      return true;
    }
    if (last.digest === snapshot.digest && `${last.shape}` === `${snapshot.shape}`) {
      // The earlier copy may be lost with its kernel, while this one can still arrive.
      const lost = !last.values.data;
      if (lost) {
        component.snapshots[component.snapshots.length - 1] = snapshot;
      }
      (lost ? last : snapshot).values.release();
      return lost;
    }
    component.snapshots.push(snapshot);
    this.history.push({ component, bytes: sizeOf(last) });
    this.trim();
    return true;
  }

  private trim(): void {
    let bytes = this.history.reduce((sum, entry) => sum + entry.bytes, 0);
    while (bytes > this.historyBytes) {
      const oldest = this.history.shift()!;
      oldest.component.snapshots.shift()!.values.release();
      oldest.component.dropped++;
      bytes -= oldest.bytes;
    }
  }

  private forget(component: Component): void {
    component.snapshots.forEach(snapshot => snapshot.values.release());
    this.history = this.history.filter(entry => entry.component !== component);
  }
}
