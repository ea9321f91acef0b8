import { defaultDisplay, type Display } from '../figure';
import { editedSettings, followDisplay } from '../figure/following';
import type { Session } from './component';
import { Editing, type Edit } from './editing';
import { lacksExtras } from './extras';
import { Roster } from './roster';

/** How each session is drawn: its display settings, and the edits of its figure. */
export class Looks extends Roster {
  protected defaults: Readonly<Display> = defaultDisplay;
  private readonly editing = new Editing(this.steps, session => {
    this.activeId = session.id;
    this.changed.emit();
    if (session.components.some(lacksExtras)) {
      this.revived.emit();
    }
  });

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
}
