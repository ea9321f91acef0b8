import { ScopeError } from '../errors';
import { defaultDisplay, type Display, type Figure, type FigurePart } from '../figure';
import { editedSettings, followDisplay } from '../figure/following';
import { formatShape } from '../format';
import { plotType, typesFor, type PlotType } from '../plots';
import { Emitter } from '../signal';
import type { Extras, Outline, Snapshot } from '../snapshot';
import { newest, SESSION_IDS, type Component, type Session, type SessionId } from './component';
import { Editing, recall, shareOf, remember, type Edit } from './editing';
import { lacksExtras, sameExtras } from './extras';
import { History, sizeOf } from './history';
import { UndoStack, type Step } from './undo';

export { sizeOf, type Session };

const FROZEN = 'It is frozen, and takes no updates.';
export const UNREAD = 'It has not been read again yet.';

interface Place {
  session: Session;
  component: Component;
  index: number;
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

/** What one notebook has plotted: its three sessions, and the history of their components. */
export class Sessions {
  readonly changed = new Emitter();
  /** Components that missed updates take them again. */
  readonly revived = new Emitter();
  readonly steps = new UndoStack();
  /** The budget for all snapshots but each component's newest. */
  historyBytes = 512 * 2 ** 20;
  private defaults: Readonly<Display> = defaultDisplay;
  private activeId: SessionId = 'data';
  private readonly sessions = Object.fromEntries(
    SESSION_IDS.map(id => [
      id,
      { id, components: [], display: { ...defaultDisplay }, overrides: {} } as Session
    ])
  ) as Record<SessionId, Session>;
  /** Snapshots from stored figures. Their digests cannot be compared with the program's. */
  readonly standIns = new WeakSet<Snapshot>();
  /** The step that can bring back a deleted component. */
  private readonly keepers = new WeakMap<Component, Step>();
  private readonly history = new History(this.steps, this.standIns, () => this.historyBytes);
  private readonly editing = new Editing(this.steps, session => {
    this.activeId = session.id;
    this.changed.emit();
    if (session.components.some(lacksExtras)) {
      this.revived.emit();
    }
  });

  get active(): Session {
    return this.sessions[this.activeId];
  }

  get components(): Component[] {
    return SESSION_IDS.flatMap(id => this.sessions[id].components);
  }

  get(id: SessionId): Session {
    return this.sessions[id];
  }

  /** Undefined once the component is deleted. */
  sessionOf(component: Component): Session | undefined {
    return Object.values(this.sessions).find(({ components }) => components.includes(component));
  }

  activate(id: SessionId): void {
    if (id !== this.activeId) {
      this.activeId = id;
      this.changed.emit();
    }
  }

  /** Adds a component, or replaces the one of that name, and makes its session the active one. */
  plot(name: string, snapshot: Snapshot, typeId?: string): Component {
    const type = choosePlotType(name, snapshot, typeId);
    const { components } = this.sessions[type.session];
    const index = components.findIndex(component => component.name === name);
    let component = components[index];
    if (component && newest(component).cppType === snapshot.cppType) {
      this.history.append(component, snapshot);
    } else {
      if (component) {
        this.history.forget(component);
      }
      const fresh = { name, type: type.id, options: {}, hidden: false, live: true, dropped: 0 };
      component = { ...fresh, frozen: false, snapshots: [snapshot] };
      components[index < 0 ? components.length : index] = component;
    }
    const options = component.type === type.id ? component.options : {};
    Object.assign(component, { type: type.id, options, hidden: false, frozen: false });
    component.extras = undefined;
    this.activeId = type.session;
    this.changed.emit();
    return component;
  }

  /**
   * Adds the parts of a stored figure, not live. Where other components share a session, only the
   * display settings that the figure sets are taken over. Its design replaces the session's, as a
   * step that can be undone.
   */
  adopt(
    parts: readonly FigurePart[],
    display: Display,
    reason: string,
    design?: Figure
  ): Component[] {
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
    const { activeId } = this;
    for (const session of Object.values(this.sessions)) {
      const own = session.components.filter(component => adopted.includes(component));
      if (own.length) {
        const alone = own.length === session.components.length;
        if (alone) {
          this.resetDisplay(session, display);
        } else {
          this.configure(session, Object.fromEntries(set));
        }
        if (design) {
          this.editFigure(session, 'open', () => shareOf(session, design));
        }
      }
    }
    this.activate(activeId);
    return adopted;
  }

  /** Takes the sessions of an earlier visit, before anything else is plotted. */
  restore(sessions: Omit<Session, 'display'>[], active: SessionId): void {
    sessions.forEach(session => {
      const display = { ...this.defaults, ...session.overrides };
      Object.assign(this.sessions[session.id], session, { display });
    });
    for (const component of this.components) {
      this.history.admit(component);
      component.reason = component.frozen ? FROZEN : component.reason;
    }
    this.activeId = active;
    this.history.trim();
    this.setDefaults(this.defaults);
    this.revived.emit();
  }

  /** Takes the component's present value. */
  update(component: Component, snapshot: Snapshot): void {
    const wasLive = component.live;
    if (component.frozen || !this.sessionOf(component)) {
      snapshot.values.release();
    } else if (this.history.append(component, snapshot) || !wasLive) {
      this.changed.emit();
    }
  }

  /** The component's data has turned out to be the present value. */
  confirm(component: Component): void {
    Object.assign(component, { live: true, reason: undefined });
    this.changed.emit();
  }

  /** The component keeps its data, and is marked as not live. */
  suspend(component: Component, reason: string): void {
    if (!component.frozen && (component.live || component.reason !== reason)) {
      Object.assign(component, { live: false, reason });
      this.changed.emit();
    }
  }

  restyle(component: Component, change: Partial<Pick<Component, 'hidden' | 'options'>>): void {
    Object.assign(component, change);
    this.changed.emit();
    if (lacksExtras(component)) {
      this.revived.emit();
    }
  }

  /** Takes the values that the component's options name, if it shows the same moment. */
  supply(component: Component, extras: Extras | undefined): void {
    if (component.live && !sameExtras(component.extras, extras)) {
      component.extras = extras;
      this.changed.emit();
    }
  }

  /** A frozen component keeps its present data. Thawed, it catches up with the program. */
  freeze(component: Component, frozen: boolean): void {
    if (component.frozen !== frozen) {
      Object.assign(component, { frozen, live: false, reason: frozen ? FROZEN : UNREAD });
      this.changed.emit();
      this.revived.emit();
    }
  }

  /** Draws the component as another type. If that is of another session, it moves there. */
  retype(component: Component, typeId: string): void {
    const type = choosePlotType(component.name, newest(component), typeId);
    const [from, to] = [this.sessionOf(component), this.sessions[type.session]];
    if (!from || component.type === type.id) {
      return;
    }
    const was = { type: component.type, options: component.options };
    const rival = to.components.find(one => one !== component && one.name === component.name);
    const places = this.placesOf(rival ? [rival] : []);
    const redo = (): void => {
      this.takeOut(places);
      this.move(component, to, { type: type.id, options: {} });
    };
    redo();
    if (rival) {
      // Names are unique in a session, so the one that was there is deleted.
      const undo = (): void => {
        this.move(component, from, was);
        this.putBack(places);
      };
      this.record('replace', places, undo, redo);
    }
  }

  /**
   * Applies a pure edit to the session's figure, as one undo step. An edit that throws changes
   * nothing. Edits in a row that pass the same `gesture`, any object, share one step.
   */
  editFigure(session: Session, label: string, edit: Edit, gesture?: object): void {
    this.editing.apply(session, label, edit, gesture);
  }

  configure(session: Session, change: Partial<Display>): void {
    session.overrides = { ...session.overrides, ...change };
    // Choosing a setting's old value must take back an edit that went against it.
    const edited = Object.entries(editedSettings(session.design, session.display));
    const was = {
      ...session.display,
      ...Object.fromEntries(edited.filter(([key]) => key in change))
    };
    session.display = { ...this.defaults, ...session.overrides } as Display;
    session.design &&= followDisplay(session.design, was, session.display);
    this.changed.emit();
  }

  /** The session follows the defaults again, but for the settings in `kept` that differ. */
  resetDisplay(session: Session, kept: Partial<Display> = {}): void {
    session.overrides = {};
    const differing = Object.entries(kept).filter(([key, value]) => value !== this.defaults[key]);
    this.configure(session, Object.fromEntries(differing));
  }

  setDefaults(defaults: Readonly<Display>): void {
    this.defaults = defaults;
    Object.values(this.sessions).forEach(session => this.configure(session, {}));
  }

  /** Deletes components. It can be undone. */
  remove(...components: Component[]): void {
    this.discard('delete', components);
  }

  /** Empties the active session. It can be undone. */
  clear(): void {
    this.discard('clear', this.active.components);
  }

  /** Frees every snapshot, for good. */
  dispose(): void {
    const { components } = this;
    this.takeOut(this.placesOf(components));
    components.forEach(component => this.history.forget(component));
    this.steps.clear();
  }

  private discard(action: string, components: Component[]): void {
    const places = this.placesOf(components);
    if (places.length) {
      // A design goes with its session's last component, or it would shape an unrelated plot.
      const emptied = Object.values(this.sessions)
        .filter(session => session.components.length)
        .filter(session => session.components.every(one => components.includes(one)))
        .map(session => ({ session, memory: remember(session) }));
      const redo = (): void => {
        emptied.forEach(({ session }) => delete session.design);
        this.takeOut(places);
      };
      const undo = (): void => {
        emptied.forEach(({ session, memory }) => recall(session, memory));
        this.putBack(places);
      };
      redo();
      this.record(action, places, undo, redo);
    }
  }

  private record(action: string, places: Place[], undo: () => void, redo: () => void): void {
    const gone = places.map(place => place.component);
    const step: Step = {
      action,
      subjects: gone.map(component => component.name),
      bytes: gone.reduce((sum, component) => sum + sizeOf(newest(component)), 0),
      undo,
      redo,
      drop: () =>
        gone
          .filter(one => this.keepers.get(one) === step && !this.sessionOf(one))
          .forEach(one => this.history.forget(one))
    };
    gone.forEach(component => this.keepers.set(component, step));
    this.steps.push(step);
    this.history.trim();
  }

  private placesOf(components: Component[]): Place[] {
    return Object.values(this.sessions).flatMap(session =>
      session.components.flatMap((component, index) =>
        components.includes(component) ? [{ session, component, index }] : []
      )
    );
  }

  private takeOut(places: Place[]): void {
    for (const { session, component } of places) {
      session.components = session.components.filter(kept => kept !== component);
    }
    this.changed.emit();
  }

  /** A name that was plotted again in the meantime keeps its newer component. */
  private putBack(places: Place[]): void {
    for (const { session, component, index } of places) {
      if (!session.components.some(({ name }) => name === component.name)) {
        session.components.splice(index, 0, component);
        if (component.live) {
          Object.assign(component, { live: false, reason: UNREAD });
        }
      }
      this.activeId = session.id;
    }
    this.changed.emit();
    this.revived.emit();
  }

  private move(component: Component, to: Session, look: Pick<Component, 'type' | 'options'>): void {
    const from = this.sessionOf(component);
    if (from && (from === to || !to.components.some(({ name }) => name === component.name))) {
      Object.assign(component, look);
      if (from !== to) {
        from.components = from.components.filter(kept => kept !== component);
        to.components.push(component);
        this.activeId = to.id;
      }
      this.changed.emit();
    }
  }
}
