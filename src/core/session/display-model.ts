import { Emitter } from '../data/emitter';
import { editedSettings, sameJson } from '../edit/following';
import { followSettings, unpinned } from '../edit/panel-settings';
import type { UndoStack } from '../edit/undo';
import type { View } from '../formats/stored/view';
import { defaultDisplay, type Display } from '../plots/shared/display';
import type { ComponentList } from './component-list';
import type { Component, Session } from './components/component';
import { Editing, type Edit } from './editing';
import { SettingsSteps } from './settings-steps';

/** How each session is drawn: its display settings, and the edits of its figure. */
export class DisplayModel {
  /** A zoom has changed. The view that shows it has drawn it already. */
  readonly zoomed = new Emitter();
  private defaults: Readonly<Display> = defaultDisplay;
  private readonly editing = new Editing(this.steps, session => this.show(session));
  private readonly settings = new SettingsSteps(
    this.steps,
    () => this.defaults,
    session => this.show(session)
  );

  constructor(
    private readonly list: ComponentList,
    private readonly steps: UndoStack
  ) {}

  /**
   * Applies a pure edit to the session's figure, as one undo step. An edit that throws changes
   * nothing. Edits in a row that pass the same `gesture`, any object, share one step.
   */
  editFigure(session: Session, label: string, edit: Edit, gesture?: object): void {
    this.editing.apply(session, label, edit, gesture);
  }

  /**
   * Makes one undo step of a change of the session's settings or its components' options. Changes
   * in a row that name the same `field` share a step, as the letters of one label do.
   */
  undoably(session: Session, change: () => void, field?: string): void {
    this.settings.record(session, change, field);
  }

  /** Changes display settings, in every axis rect that has no value of its own. */
  configure(session: Session, change: Partial<Display>): void {
    session.overrides = { ...session.overrides, ...change };
    // An edit that holds in all axis rects shows as the setting itself, so it gives way.
    const shown = Object.entries(editedSettings(session.design, session.display));
    const edited = Object.fromEntries(shown.filter(([key]) => key in change));
    const was = { ...session.display, ...edited };
    const pinned = unpinned(session.pinned, Object.keys(edited));
    session.display = this.withDefaults(session.overrides);
    Object.assign(session, followSettings({ ...session, pinned }, was, session.display));
    this.list.changed.emit();
  }

  /** Remembers the zoom of a session's plot, or of a component's own panel. */
  keepView(owner: Session | Component, view: View): void {
    const kept = view.ranges.length || view.cameras.length ? view : undefined;
    if (!sameJson(owner.view, kept)) {
      owner.view = kept;
      this.zoomed.emit();
    }
  }

  /** The session follows the defaults again, but for the settings in `kept` that differ. */
  resetDisplay(session: Session, kept: Partial<Display> = {}): void {
    session.overrides = {};
    const differing = Object.entries(kept).filter(([key, value]) => value !== this.defaults[key]);
    this.configure(session, Object.fromEntries(differing));
  }

  /** The settings of a session with these overrides. */
  withDefaults(overrides: Partial<Display>): Display {
    return { ...this.defaults, ...overrides } as Display;
  }

  /** Brings all sessions in line with new defaults, or else with the present ones. */
  setDefaults(defaults = this.defaults): void {
    this.defaults = defaults;
    Object.values(this.list.sessions).forEach(session => this.configure(session, {}));
  }

  private show(session: Session): void {
    this.list.activeId = session.id;
    this.list.restyled(session.components);
  }
}
