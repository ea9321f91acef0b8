import { Emitter } from '../data/emitter';

/** A change that has been made, and can be taken back. */
export interface Step {
  /** What was done, for the views to put into words, as in `clear`. */
  readonly action: string;
  /** The names of what it was done to. */
  readonly subjects: readonly string[];
  /** The memory that only this step keeps in use. */
  readonly bytes?: number;
  undo(): void;
  redo(): void;
  /** The step can no longer be undone or redone: frees what it kept. */
  drop?(): void;
}

const MAX_STEPS = 100;

/** The changes of one notebook's plots, in order. */
export class UndoStack {
  readonly changed = new Emitter();
  private readonly done: Step[] = [];
  private readonly undone: Step[] = [];
  /** The steps of the group that is being made. */
  private gathered: Step[] | undefined;

  get nextUndo(): Step | undefined {
    return this.done.at(-1);
  }

  get nextRedo(): Step | undefined {
    return this.undone.at(-1);
  }

  /** Makes one step of all that `work` pushes. */
  group<T>(action: string, work: () => T): T {
    const [outer, steps] = [this.gathered, [] as Step[]];
    this.gathered = steps;
    try {
      return work();
    } finally {
      this.gathered = outer;
      if (steps.length) {
        this.push({
          action,
          subjects: steps.flatMap(step => step.subjects),
          bytes: steps.reduce((sum, step) => sum + (step.bytes ?? 0), 0),
          undo: () => steps.toReversed().forEach(step => step.undo()),
          redo: () => steps.forEach(step => step.redo()),
          drop: () => steps.forEach(step => step.drop?.())
        });
      }
    }
  }

  push(step: Step): void {
    if (this.gathered) {
      this.gathered.push(step);
      return;
    }
    this.done.push(step);
    [...this.undone.splice(0), ...this.done.splice(0, this.done.length - MAX_STEPS)].forEach(old =>
      old.drop?.()
    );
    this.changed.emit();
  }

  undo(): void {
    this.turn(this.done, this.undone, 'undo');
  }

  redo(): void {
    this.turn(this.undone, this.done, 'redo');
  }

  /** Drops the oldest steps until the rest take no more than `bytes`. The latest always stays. */
  limit(bytes: number): void {
    let held = this.done.reduce((sum, step) => sum + (step.bytes ?? 0), 0);
    while (held > Math.max(0, bytes) && this.done.length > 1) {
      const oldest = this.done.shift()!;
      held -= oldest.bytes ?? 0;
      oldest.drop?.();
    }
  }

  clear(): void {
    [...this.done.splice(0), ...this.undone.splice(0)].forEach(step => step.drop?.());
    this.changed.emit();
  }

  private turn(from: Step[], to: Step[], way: 'undo' | 'redo'): void {
    const step = from.pop();
    if (step) {
      to.push(step);
      step[way]();
      this.changed.emit();
    }
  }
}
