import { extentOf, union } from '../../data/range';
import type { Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { composeFigure, type FigurePart } from '../../edit/compose';
import type { Plot } from '../../figure/document';
import { plotType } from '../../plots';
import { reductionsOf } from '../../plots/shared/reduction';
import type { Limits } from '../../render/history';
import { preparePlot } from '../../render/prepare';
import { partOf, type Component, type Session } from '../components/component';

const NONE = extentOf();
const NOWHERE: Limits = { x: NONE, y: NONE, z: NONE, color: NONE };

function join(a: Limits, b: Limits): Limits {
  const both = (key: keyof Limits) => union([a[key], b[key]]);
  return { x: both('x'), y: both('y'), z: both('z'), color: both('color') };
}

/** The limits of one component's history, as it is drawn. Each snapshot is measured once. */
class HistoryLimits {
  limits = NOWHERE;
  private readonly met = new WeakSet<Snapshot>();
  /** Each with whether it was measured from its overview, and awaits its data. */
  private readonly due = new Map<Snapshot, boolean>();

  constructor(readonly key: string) {}

  *extend({ snapshots }: Component, plot: Plot | undefined): Task<void> {
    for (let i = snapshots.length - 1; i >= 0 && !this.met.has(snapshots[i]); i--) {
      this.met.add(snapshots[i]);
      this.due.set(snapshots[i], false);
    }
    for (const [snapshot, rough] of this.due) {
      const exact = !!snapshot.values.data;
      if (exact || !rough) {
        const own = yield* limitsOf(snapshot, plot);
        this.limits = join(this.limits, own);
        void (exact ? this.due.delete(snapshot) : this.due.set(snapshot, true));
        yield;
      }
    }
  }
}

/** Without a colour scale, `color` is the extent of the values, by which a table is coloured. */
function* limitsOf(snapshot: Snapshot, plot: Plot | undefined): Task<Limits> {
  const values = extentOf([snapshot.stats.min, snapshot.stats.max]);
  if (!plot) {
    return { ...NOWHERE, color: values };
  }
  if (!plotType(plot.type).accepts(snapshot) || reductionsOf(snapshot)?.has(plot.type) === false) {
    return NOWHERE;
  }
  const { x, y, solid, color } = yield* preparePlot(plot, snapshot);
  const colored = plotType(plot.type).chart!.frame.colorScale;
  return { x, y, z: solid?.z ?? NONE, color: color?.extent ?? (colored ? NONE : values) };
}

const measured = new WeakMap<Component, HistoryLimits>();

/** Holds the axes and colour limits of some components over their whole history. */
export class HeldLimits {
  private readonly entries: { component: Component; plot?: Plot; survey: HistoryLimits }[];

  constructor({ components, display, design }: Pick<Session, 'components' | 'display' | 'design'>) {
    const { plots } = composeFigure(components.map(partOf), display, design);
    this.entries = components.map(component => {
      const plot = plots.find(
        ({ data, type }) => data === component.name && type === component.type
      );
      const key = JSON.stringify([component.type, plot?.options]);
      if (measured.get(component)?.key !== key) {
        measured.set(component, new HistoryLimits(key));
      }
      return { component, plot, survey: measured.get(component)! };
    });
  }

  /** What was measured of dropped snapshots counts until this is called. */
  static release(components: readonly Component[]): void {
    components.forEach(component => measured.delete(component));
  }

  /** Measures the snapshots that are new. If it is given up, the finished ones still count. */
  *measure(): Task<void> {
    for (const { component, plot, survey } of this.entries) {
      yield* survey.extend(component, plot);
    }
  }

  /** The parts, each with the limits that have been measured so far. */
  hold(parts: readonly FigurePart[]): FigurePart[] {
    const absent = this.entries.filter(
      ({ component: { name, hidden } }) => !hidden && !parts.some(part => part.name === name)
    );
    return parts.map(part => {
      const own = this.entries.find(({ component }) => component.name === part.name);
      if (!own) {
        return part;
      }
      // The axes must already have room for a plot that joins them later.
      const limits = absent.reduce((all, { plot, survey }) => {
        const along = (key: keyof Limits, axis: 'xAxis' | 'yAxis' | 'colorScale') =>
          plot?.[axis] && plot[axis] === own.plot?.[axis] ? survey.limits[key] : NONE;
        const [x, y, z] = [along('x', 'xAxis'), along('y', 'yAxis'), along('z', 'xAxis')];
        return join(all, { x, y, z, color: along('color', 'colorScale') });
      }, own.survey.limits);
      return { ...part, history: { ...part.history, limits } };
    });
  }
}
