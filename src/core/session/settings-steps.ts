/** Turns changes of display settings and of components' options into undo steps. */
import { sameJson } from '../edit/following';
import type { Step, UndoStack } from '../edit/undo';
import type { Display } from '../plots/shared/display';
import type { Component, Session } from './components/component';
import { restoreDesign, saveDesign, type DesignMemento } from './editing';

type Values = Record<string, unknown>;

interface State extends DesignMemento {
  overrides: Partial<Display>;
  styles: Map<Component, Pick<Component, 'type' | 'options' | 'hidden'>>;
}

function stateOf(session: Session): State {
  // A change of `samples` runs C++, which Undo never does.
  const overrides = { ...session.overrides, samples: undefined };
  const styles = session.components.map(
    one => [one, { type: one.type, options: one.options, hidden: one.hidden }] as const
  );
  return { ...saveDesign(session), overrides, styles: new Map(styles) };
}

function differ(a: State, b: State): boolean {
  return (
    !sameJson([a.overrides, a.design], [b.overrides, b.design]) ||
    [...a.styles].some(([one, style]) => !sameJson(style, b.styles.get(one) ?? style))
  );
}

/** Takes only the values that the step changed, since sliders and the legend make no steps. */
function turned(present: Values, from: Values, to: Values): Values {
  const changed = Object.keys({ ...from, ...to }).filter(key => !sameJson(from[key], to[key]));
  const all = { ...present, ...Object.fromEntries(changed.map(key => [key, to[key]])) };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

export class SettingsSteps {
  private last?: { step: Step; session: Session; field?: string; after: State };

  constructor(
    private readonly steps: UndoStack,
    private readonly defaults: () => Readonly<Display>,
    private readonly changed: (session: Session) => void
  ) {}

  record(session: Session, change: () => void, field?: string): void {
    const before = stateOf(session);
    change();
    const [after, { last }] = [stateOf(session), this];
    const continues = field !== undefined && last?.field === field && last.session === session;
    if (continues && last.step === this.steps.nextUndo && !this.steps.nextRedo) {
      last.after = after;
    } else if (differ(before, after)) {
      const step: Step = {
        action: 'settings',
        subjects: [],
        undo: () => this.turn(session, entry.after, before),
        redo: () => this.turn(session, before, entry.after)
      };
      const entry = { step, session, field, after };
      this.last = entry;
      this.steps.push(step);
    }
  }

  private turn(session: Session, from: State, to: State): void {
    session.overrides = turned(session.overrides, from.overrides, to.overrides);
    session.display = { ...this.defaults(), ...session.overrides } as Display;
    restoreDesign(session, to);
    for (const [component, { type, options, hidden }] of to.styles) {
      const other = from.styles.get(component);
      if (other && component.type === type) {
        component.options = turned(component.options, other.options, options);
        component.hidden = hidden === other.hidden ? component.hidden : hidden;
      }
    }
    this.changed(session);
  }
}
