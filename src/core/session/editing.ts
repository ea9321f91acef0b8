import { composeFigure } from '../edit/compose';
import { sameJson } from '../edit/following';
import { followSettings, type Design } from '../edit/panel-settings';
import { plotsIn } from '../edit/sharing';
import type { Step, UndoStack } from '../edit/undo';
import type { Figure, Plot } from '../figure/document';
import { mapCells, rectsOf, type Cell } from '../figure/layout';
import { plotType } from '../plots';
import type { Display } from '../plots/shared/display';
import type { Component, Session } from './components/component';
import { partsAt } from './history/timeline-parts';

export type Edit = (figure: Figure) => Figure;

type Style = Pick<Component, 'type' | 'hidden' | 'options'>;

/** The design at some time, and the display settings that it had followed until then. */
export interface DesignMemento extends Design {
  display: Display;
}

export function figureOf({ components, display, design }: Session): Figure {
  return composeFigure(partsAt(components), display, design);
}

/** A figure's design for one session, without the axis rects that show only other sessions' plots. */
export function shareOf(session: Session, design: Figure): Figure {
  const own = ({ data, type }: Plot): boolean =>
    plotType(type).session === session.id && session.components.some(({ name }) => name === data);
  const isForeign = (cell: Cell): boolean => {
    const plots = rectsOf(cell).flatMap(rect => plotsIn(design, rect));
    return plots.length > 0 && !plots.some(own);
  };
  const layout = mapCells(design.layout, cell => {
    if (cell.kind === 'grid' && cell.cells.some(isForeign)) {
      const cells = cell.cells.filter(one => one.kind !== 'empty' && !isForeign(one));
      return { kind: 'grid', columns: 'auto', cells };
    }
    return cell.kind === 'rect' && cell.insets
      ? { ...cell, insets: cell.insets.filter(inset => !isForeign(inset.cell)) }
      : cell;
  });
  const plots = design.plots.filter(own);
  return figureOf({ ...session, design: isSpread(design) ? { ...design, layout, plots } : design });
}

function isSpread({ plots }: Figure): boolean {
  return new Set(plots.map(({ type }) => plotType(type).session)).size > 1;
}

export function saveDesign({ design, pinned, display }: Session): DesignMemento {
  return { design, pinned, display };
}

/** A change of the defaults is no undo step, so settings that changed since stay as they are. */
export function restoreDesign(session: Session, memento: DesignMemento): void {
  Object.assign(session, followSettings(memento, memento.display, session.display));
}

/** Turns edits of a session's figure into undo steps. */
export class Editing {
  private last?: {
    step: Step;
    gesture?: object;
    after: DesignMemento;
    styles: Map<Component, Style[]>;
  };

  constructor(
    private readonly steps: UndoStack,
    private readonly changed: (session: Session) => void
  ) {}

  apply(session: Session, label: string, edit: Edit, gesture?: object): void {
    const figure = figureOf(session);
    const edited = edit(figure);
    if (sameJson(edited, figure)) {
      return;
    }
    const before = saveDesign(session);
    const { last } = this;
    const merges = gesture && last?.gesture === gesture && last.step === this.steps.nextUndo;
    const styles = merges ? last.styles : new Map<Component, Style[]>();
    // A plot's style belongs to its component, where Plot Settings find it.
    for (const component of session.components) {
      const [was, now] = [figure, edited].map(({ plots }) =>
        plots.find(plot => plot.data === component.name)
      );
      if (was && now && (was.hidden !== now.hidden || !sameJson(was.options, now.options))) {
        const { type, hidden, options } = component;
        const own = Object.entries(now.options).filter(
          ([key, value]) => key in options || !sameJson(value, was.options[key])
        );
        const style = { type, hidden: now.hidden, options: Object.fromEntries(own) };
        styles.set(component, [styles.get(component)?.[0] ?? { type, hidden, options }, style]);
        Object.assign(component, style);
      }
    }
    // Without a design, axis rects come and go with the components again.
    const plain = figureOf({ ...session, design: undefined });
    session.design = sameJson(edited, plain) ? undefined : edited;
    if (merges) {
      last.after = saveDesign(session);
    } else {
      const turn = (memento: DesignMemento, side: 0 | 1): void => {
        restoreDesign(session, memento);
        for (const [component, sides] of styles) {
          if (component.type === sides[side].type) {
            Object.assign(component, sides[side]);
          }
        }
        this.changed(session);
      };
      const step: Step = {
        action: label,
        subjects: [],
        undo: () => turn(before, 0),
        redo: () => turn(entry.after, 1)
      };
      const entry = { step, gesture, after: saveDesign(session), styles };
      this.last = entry;
      this.steps.push(step);
    }
    this.changed(session);
  }
}
