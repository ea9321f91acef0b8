import { Emitter } from '../data/emitter';
import type { Step, UndoStack } from '../edit/undo';
import { plotType } from '../plots';
import { withType } from '../plots/options';
import { defaultDisplay } from '../plots/shared/display';
import { sizeOf } from './components/buffers';
import { choosePlotType } from './components/choose-type';
import { assignColors } from './components/colors';
import {
  newest,
  SESSION_IDS,
  type Component,
  type Session,
  type SessionId
} from './components/component';
import { lacksInputs } from './components/inputs';
import { restoreDesign, saveDesign } from './editing';
import type { History } from './history/history';
import type { Timeline } from './history/timeline';

export const UNREAD = 'It has not been read again yet.';

interface Place {
  session: Session;
  component: Component;
  index: number;
}

type Style = Pick<Component, 'type' | 'options' | 'unusedOptions' | 'colors'>;

function retitle(session: Session, title: string): void {
  session.display = { ...session.display, title };
  session.overrides = { ...session.overrides, title };
  if (!title) {
    delete session.overrides.title;
  }
}

/** Which components each session holds, and the steps that move, delete and bring them back. */
export class ComponentList {
  readonly changed = new Emitter();
  /** Components that missed updates take them again. */
  readonly revived = new Emitter();
  activeId: SessionId = 'data';
  readonly sessions = Object.fromEntries(
    SESSION_IDS.map(id => [
      id,
      { id, components: [], display: { ...defaultDisplay }, overrides: {} } as Session
    ])
  ) as Record<SessionId, Session>;
  /** The step that can bring back a deleted component. */
  private readonly holders = new WeakMap<Component, Step>();

  constructor(
    private readonly steps: UndoStack,
    private readonly timeline: Timeline,
    private readonly history: History
  ) {
    // As the first listener, so that no view sees a component without its colours.
    this.changed.on(() => SESSION_IDS.forEach(id => assignColors(this.sessions[id].components)));
  }

  get components(): Component[] {
    return SESSION_IDS.flatMap(id => this.sessions[id].components);
  }

  /** Undefined once the component is deleted. */
  sessionOf(component: Component): Session | undefined {
    return Object.values(this.sessions).find(({ components }) => components.includes(component));
  }

  /**
   * Draws the component as another type, with the options that suit it. If that is of another
   * session, it moves there. It can be undone.
   */
  retype(component: Component, typeId: string): void {
    const { id, session } = choosePlotType(component.name, newest(component), typeId);
    const [from, to] = [this.sessionOf(component), this.sessions[session]];
    if (!from || component.type === id) {
      return;
    }
    const { type, options, unusedOptions, colors } = component;
    const index = from.components.indexOf(component);
    // Names are unique in a session, so the one that was there is deleted.
    const rival = to.components.find(one => one !== component && one.name === component.name);
    const places = this.placesOf(rival ? [rival] : []);
    const redo = (): void => {
      if (rival) {
        this.takeOut(places);
      }
      // Colours belong to a session, and those of the one that it joins stay as they are.
      this.move(component, to, {
        ...withType(component, id),
        colors: from === to ? colors : undefined
      });
    };
    const undo = (): void => {
      this.move(component, from, { type, options, unusedOptions, colors }, index);
      if (rival) {
        this.putBack(places);
      }
    };
    redo();
    this.record(rival ? 'replace' : 'retype', places, undo, redo);
  }

  /** Deletes components. It can be undone. */
  remove(...components: Component[]): void {
    this.discard('delete', components);
  }

  /** Empties the active session. It can be undone. */
  clear(): void {
    this.discard('clear', this.sessions[this.activeId].components);
  }

  /** Deletes all components, for good. */
  dispose(): void {
    const { components } = this;
    this.takeOut(this.placesOf(components));
    components.forEach(component => this.history.forget(component));
    this.steps.clear();
  }

  /** Puts a new component in the place of another. It can be undone. */
  replace(old: Component, fresh: Component): void {
    const [place] = this.placesOf([old]);
    const turn = (from: Component, to: Component) => (): void => {
      this.takeOut([{ ...place, component: from }]);
      this.putBack([{ ...place, component: to }]);
    };
    place.session.components[place.index] = fresh;
    this.timeline.cover(this.components);
    this.record('replace', [place], turn(fresh, old), turn(old, fresh), [fresh]);
  }

  /** Tells the views of new styles, and has the inputs read that these components now lack. */
  restyled(components: readonly Component[]): void {
    this.changed.emit();
    if (components.some(lacksInputs)) {
      this.revived.emit();
    }
  }

  private discard(action: string, components: Component[]): void {
    const places = this.placesOf(components);
    if (places.length) {
      // Design and title go with a session's last component, or they would mark an unrelated plot.
      const emptied = Object.values(this.sessions)
        .filter(session => session.components.length)
        .filter(session => session.components.every(one => components.includes(one)))
        .map(session => ({ session, memento: saveDesign(session), title: session.display.title }));
      const redo = (): void => {
        emptied.forEach(({ session }) => {
          delete session.design;
          delete session.view;
          retitle(session, '');
        });
        this.takeOut(places);
      };
      const undo = (): void => {
        emptied.forEach(({ session, memento, title }) => {
          retitle(session, session.display.title || title);
          restoreDesign(session, memento);
        });
        this.putBack(places);
      };
      redo();
      this.record(action, places, undo, redo);
    }
  }

  /** `places` are those of the components that the step deletes, and undoing it deletes `added`. */
  private record(
    action: string,
    places: Place[],
    undo: () => void,
    redo: () => void,
    added: Component[] = []
  ): void {
    const gone = places.map(place => place.component);
    const keep = (components: Component[]): void =>
      components.forEach(component => this.holders.set(component, step));
    const step: Step = {
      action,
      subjects: gone.map(component => component.name),
      bytes: gone.reduce((sum, component) => sum + sizeOf(newest(component)), 0),
      undo: () => {
        keep(added);
        undo();
      },
      redo: () => {
        keep(gone);
        redo();
      },
      drop: () =>
        [...gone, ...added]
          .filter(one => this.holders.get(one) === step && !this.sessionOf(one))
          .forEach(one => this.history.forget(one))
    };
    keep(gone);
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
    this.timeline.cover(this.components);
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
    this.timeline.cover(this.components);
    this.changed.emit();
    this.revived.emit();
  }

  private move(
    component: Component,
    to: Session,
    style: Style,
    index = to.components.length
  ): void {
    const from = this.sessionOf(component);
    // Its shape may have changed since the step that is being undone.
    const fits = plotType(style.type).accepts(newest(component));
    const clashes = from !== to && to.components.some(({ name }) => name === component.name);
    if (from && fits && !clashes) {
      Object.assign(component, style);
      if (from !== to) {
        from.components = from.components.filter(kept => kept !== component);
        to.components.splice(index, 0, component);
        this.activeId = to.id;
      }
      this.restyled([component]);
    }
  }
}
