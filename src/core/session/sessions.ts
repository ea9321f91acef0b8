import { messageOf } from '../data/errors';
import type { Snapshot } from '../data/snapshot';
import { composeFigure, type FigurePart } from '../edit/compose';
import { UndoStack } from '../edit/undo';
import type { Figure } from '../figure/document';
import type { Cursor, Frame, Item } from '../inspect/client/frames';
import { typesFor } from '../plots';
import { withType, type Style } from '../plots/options';
import { defaultDisplay, type Display } from '../plots/shared/display';
import type { PlotType } from '../plots/shared/type';
import { ComponentList, UNREAD } from './component-list';
import { sizeOf } from './components/buffers';
import { choosePlotType } from './components/choose-type';
import { inheritColors } from './components/colors';
import {
  newest,
  type Component,
  type Instant,
  type Session,
  type SessionId
} from './components/component';
import { withRecordedInputs } from './components/inputs';
import { DisplayModel } from './display-model';
import { figureOf, shareOf } from './editing';
import { earlierVisits } from './history/backfill';
import { History } from './history/history';
import { hiddenIn, isSameValue } from './history/identity';
import { Timeline, visitsUpTo } from './history/timeline';

export { choosePlotType, sizeOf, UNREAD, type Session };

type Past = Pick<Component, 'snapshots' | 'visits' | 'dropped' | 'missed'>;

const FROZEN = 'It is frozen, and takes no updates.';

/** What one notebook has plotted: its three sessions, and the history of their components. */
export class Sessions {
  readonly steps = new UndoStack();
  readonly timeline = new Timeline();
  /** The budget for all snapshots but each component's newest. */
  historyBytes = 512 * 2 ** 20;
  /** How far the bridge's frames have been taken. It is kept with them, so none comes twice. */
  cursor: Cursor | undefined;
  private readonly history = new History(this.timeline, this.steps, () => this.historyBytes);
  readonly standIns = this.history.standIns;
  readonly list = new ComponentList(this.steps, this.timeline, this.history);
  readonly display = new DisplayModel(this.list, this.steps);
  readonly changed = this.list.changed;
  readonly revived = this.list.revived;

  get active(): Session {
    return this.get(this.list.activeId);
  }

  get components(): Component[] {
    return this.list.components;
  }

  get(id: SessionId): Session {
    return this.list.sessions[id];
  }

  sessionOf(component: Component): Session | undefined {
    return this.list.sessionOf(component);
  }

  activate(id: SessionId): void {
    if (id !== this.list.activeId) {
      this.list.activeId = id;
      this.changed.emit();
    }
  }

  /** Frees every snapshot, for good. */
  dispose(): void {
    this.list.dispose();
  }

  /**
   * Adds a component, or updates the one of that name, and makes its session the active one. That
   * one keeps its style and, if none is given, its type. What it does lose, Undo brings back.
   */
  plot(name: string, snapshot: Snapshot, typeId?: string): Component {
    const type = choosePlotType(name, snapshot, typeId ?? this.presentType(name, snapshot));
    const component = this.history.offer(snapshot, () => this.place(name, snapshot, type, true));
    this.list.retype(component, type.id);
    Object.assign(component, { hidden: false, frozen: false, watch: undefined });
    this.list.activeId = type.session;
    this.history.trim();
    // Whoever plots a value wants to see it, and the past does not hold it.
    this.timeline.seek();
    this.changed.emit();
    return component;
  }

  /** The type and options that `plot` would give this value, which say what inputs it needs. */
  styleFor(name: string, snapshot: Snapshot, typeId?: string): Style {
    const type = choosePlotType(name, snapshot, typeId ?? this.presentType(name, snapshot));
    const old = this.get(type.session).components.find(one => one.name === name);
    return withType(old ?? { type: type.id, options: {} }, type.id);
  }

  /**
   * Adds the parts of a stored figure, not live. Where other components share a session, only the
   * display settings that the figure sets are taken over. Its design replaces the session's. One
   * Undo brings back all that it replaced.
   */
  adopt(
    parts: readonly FigurePart[],
    display: Display,
    reason: string,
    design?: Figure
  ): Component[] {
    return this.steps.group('open', () => {
      const before = this.components;
      const adopted = parts.map(({ name, snapshot, type, hidden = false, options }): Component => {
        const component = this.plot(name, snapshot, type);
        if (newest(component) === snapshot) {
          this.standIns.add(snapshot);
        }
        const restyle = () => Object.assign(component, { hidden, options: { ...options } });
        if (before.includes(component)) {
          this.display.undoably(this.active, restyle);
        } else {
          restyle();
        }
        return Object.assign(component, { live: false, reason });
      });
      const set = Object.entries(display).filter(
        ([key, value]) => value !== defaultDisplay[key as keyof Display]
      );
      const { activeId } = this.list;
      for (const session of Object.values(this.list.sessions)) {
        const own = session.components.filter(component => adopted.includes(component));
        if (own.length) {
          if (own.length === session.components.length) {
            const shown = parts.filter((_, index) => own.includes(adopted[index]));
            inheritColors(own, composeFigure(shown, display, design));
            this.display.undoably(session, () => this.display.resetDisplay(session, display));
          } else {
            this.display.undoably(session, () =>
              this.display.configure(session, Object.fromEntries(set))
            );
          }
          if (design) {
            this.display.editFigure(session, 'open', () => shareOf(session, design));
          }
        }
      }
      this.activate(activeId);
      return adopted;
    });
  }

  /** Takes the sessions of an earlier visit, before anything else is plotted. */
  restore(sessions: Omit<Session, 'display'>[], active: SessionId): void {
    sessions.forEach(session => {
      const display = this.display.withDefaults(session.overrides);
      const restored = Object.assign(this.get(session.id), session, { display });
      // Earlier releases kept no colours, and counted them along the figure's plots.
      if (restored.components.every(({ colors }) => !colors)) {
        inheritColors(restored.components, figureOf(restored));
      }
    });
    for (const component of this.components) {
      this.history.admit(component);
      component.reason = component.frozen ? FROZEN : component.reason;
    }
    this.list.activeId = active;
    this.timeline.cover(this.components);
    this.history.trim();
    this.display.setDefaults();
    this.revived.emit();
  }

  /** Takes the component's present value. Snapshots with the same origin make one instant. */
  update(component: Component, snapshot: Snapshot): void {
    const [wasLive, wasHidden] = [component.live, hiddenIn(component)];
    const takes = !component.frozen && !!this.sessionOf(component);
    const changed = this.history.offer(
      snapshot,
      () => takes && (this.history.append(component, snapshot) || !wasLive)
    );
    if (changed || `${hiddenIn(component)}` !== `${wasHidden}`) {
      this.history.trim();
      this.changed.emit();
    }
  }

  /**
   * Takes values that the running program gave at one instant, all with its origin. Each goes to
   * the components of its name. With `create`, a name that has none, or whose C++ type has changed,
   * becomes a new component; those are returned. Neither the active session nor the position moves.
   * The components find their inputs among `beside`, the items of the same frame.
   */
  append(
    frame: Iterable<readonly [name: string, Snapshot]>,
    create = false,
    beside: readonly Item[] = []
  ): Component[] {
    const created = [...frame].flatMap(([name, snapshot]) =>
      this.history.offer(snapshot, () => this.receive(name, snapshot, create, beside))
    );
    this.history.trim();
    this.changed.emit();
    return created;
  }

  /** Once after `restore`: takes the early frames that the browser had no room to store. */
  backfill(frames: readonly Frame[]): void {
    const short = this.components.filter(({ dropped }) => dropped);
    earlierVisits(short, this.timeline.instants, frames).forEach((earlier, component) =>
      this.history.prepend(component, earlier)
    );
    this.showHistory();
  }

  /**
   * Drops all that the components held before an instant, or else before their newest snapshot.
   * The plots stay as they are. It can be undone.
   */
  clearHistory(components = this.components, before?: Instant): void {
    const cuts = components
      .map(component => ({ component, at: visitsUpTo(component, before) - 1 }))
      .filter(({ component, at }) => at > 0 || (!at && (component.dropped || component.missed)))
      .map(({ component, at }) => ({ component, first: component.visits[at].instant }));
    let pasts = new Map<Component, Component>();
    const redo = (): void => {
      for (const { component, first } of cuts.filter(cut => this.sessionOf(cut.component))) {
        const at = Math.max(0, visitsUpTo(component, first) - 1);
        pasts.set(component, this.history.split(component, at));
      }
      this.timeline.seek();
      this.showHistory();
    };
    const undo = (): void => {
      pasts.forEach((past, component) => this.history.join(component, past));
      pasts = new Map();
      this.showHistory();
    };
    if (cuts.length) {
      redo();
      this.steps.push({
        action: 'clear history',
        subjects: [...new Set(cuts.map(({ component }) => component.name))],
        bytes: [...pasts.values()].reduce((sum, past) => sum + sizeOf(newest(past)), 0),
        undo,
        redo,
        drop: () => pasts.forEach(past => this.history.forget(past))
      });
      this.changed.emit();
    }
  }

  /** Saves a snapshot from eviction until the returned function is called. It still counts. */
  keep(snapshot: Snapshot): () => void {
    return this.history.keep(snapshot);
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
    this.list.restyled([component]);
  }

  /** A frozen component keeps its present data. Thawed, it catches up with the program. */
  freeze(component: Component, frozen: boolean): void {
    if (component.frozen !== frozen) {
      Object.assign(component, { frozen, live: false, reason: frozen ? FROZEN : UNREAD });
      this.changed.emit();
      this.revived.emit();
    }
  }

  private showHistory(): void {
    this.timeline.cover(this.components);
    this.history.trim();
    this.changed.emit();
  }

  /** The type of the plot that this value's default type would replace, if it still suits. */
  private presentType(name: string, snapshot: Snapshot): string | undefined {
    const fitting = typesFor(snapshot);
    const [usual] = fitting;
    const known = usual && this.get(usual.session).components.find(one => one.name === name);
    // A type that was chosen for a vector is no choice for a matrix of the same name.
    return known && typesFor(newest(known))[0] === usual
      ? fitting.find(({ id }) => id === known.type)?.id
      : undefined;
  }

  /**
   * Adds a snapshot on offer to the component that follows that value, or else to a new one,
   * which takes over the style of the one that it replaces. Only what the user `asked` for is a step.
   */
  private place(name: string, snapshot: Snapshot, type: PlotType, asked = false): Component {
    const { components } = this.get(type.session);
    const old = components.find(component => component.name === name);
    if (old && isSameValue(old, snapshot)) {
      this.history.append(old, snapshot);
      return old;
    }
    const style = this.styleFor(name, snapshot, type.id);
    const fresh = { name, ...style, colors: old?.colors, hidden: false, live: true, frozen: false };
    const component: Component = { ...fresh, ...this.pastOf(name, snapshot) };
    const inherits = component.visits.length > 0;
    this.history.append(component, snapshot);
    if (!old) {
      components.push(component);
    } else if (asked) {
      this.list.replace(old, component);
    } else {
      components[components.indexOf(old)] = component;
      this.history.forget(old);
    }
    if (old || inherits) {
      this.timeline.cover(this.components);
    }
    return component;
  }

  /** The history that another session has of this value. A watch's name may mean another one. */
  private pastOf(name: string, snapshot: Snapshot): Past {
    const twin = this.components.find(
      one => one.name === name && !one.watch && isSameValue(one, snapshot)
    );
    const { snapshots = [], visits = [], dropped = 0, missed } = twin ?? {};
    return { snapshots: [...snapshots], visits: [...visits], dropped, missed };
  }

  private receive(
    name: string,
    snapshot: Snapshot,
    create: boolean,
    beside: readonly Item[]
  ): Component[] {
    const named = this.components.filter(component => component.name === name);
    const open = named.filter(({ frozen }) => !frozen);
    for (const component of open) {
      try {
        const [was, is] = [newest(component).cppType, snapshot.cppType];
        if (is !== was) {
          throw new Error(`${name} is a ${is} here, not a ${was}.`);
        }
        if (!isSameValue(component, snapshot)) {
          throw new Error(`The ${name} that was recorded last is another variable of that name.`);
        }
        choosePlotType(name, snapshot, component.type);
        this.history.append(component, withRecordedInputs(component, snapshot, beside));
      } catch (error) {
        this.suspend(component, messageOf(error));
      }
    }
    const isNew = named.every(one => !one.frozen && newest(one).cppType !== snapshot.cppType);
    if (!create || !isNew || !typesFor(snapshot).length) {
      return [];
    }
    const type = choosePlotType(name, snapshot, this.presentType(name, snapshot));
    return [this.place(name, snapshot, type)];
  }
}
