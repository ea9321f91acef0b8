import { ScopeError } from '../data/errors';
import type { Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import type { Figure, Plot } from '../figure/document';
import { plotType } from '../plots';
import { resolveInputs } from '../plots/inputs';
import { drawTrend, overTime } from '../plots/over-time';
import type { Drawing } from '../plots/shared/drawing';
import { placed } from '../plots/shared/extent';
import { reductionsOf } from '../plots/shared/reduction';
import { withGhosts, withLimits, withTimeRows, type Histories, type PlotHistory } from './history';

/** Snapshots never change, so a drawing is good until the options do, or the data arrives. */
const cache = new WeakMap<Snapshot, { key: string; drawing: Drawing }[]>();
const KEPT_PER_SNAPSHOT = 3;
/** The snapshots last drawn by each plot. Older drawings go, as the history does not count them. */
const recent = new Map<string, WeakRef<Snapshot>[]>();
const KEPT_PER_PLOT = 6;

function evictOldDrawings(plotId: string, newest: Snapshot): void {
  const others = (recent.get(plotId) ?? []).filter(ref => ref.deref() !== newest);
  const all = [new WeakRef(newest), ...others];
  all.splice(KEPT_PER_PLOT).forEach(ref => cache.delete(ref.deref()!));
  recent.set(plotId, all);
}

/** The drawing of each plot, by its id, from whatever data has arrived. */
export function* prepareFigure(
  figure: Figure,
  data: ReadonlyMap<string, Snapshot>,
  histories?: Histories
): Task<Map<string, Drawing>> {
  const drawings = new Map<string, Drawing>();
  for (const plot of figure.plots) {
    const snapshot = data.get(plot.data);
    if (!snapshot) {
      throw new ScopeError('missing', `The figure plots ${plot.data}, but has no such data.`);
    }
    drawings.set(plot.id, yield* prepareWithHistory(plot, snapshot, histories?.get(plot.data)));
  }
  return drawings;
}

function* prepareWithHistory(
  plot: Plot,
  snapshot: Snapshot,
  { trend, stacked, limits, ghosts = [] }: PlotHistory = {}
): Task<Drawing> {
  if (trend) {
    return yield* drawTrend(trend, { ...overTime.defaults, ...plot.options });
  }
  let drawing = yield* preparePlot(plot, snapshot);
  drawing = limits ? withLimits(drawing, limits) : drawing;
  drawing = stacked ? withTimeRows(drawing, stacked) : drawing;
  const earlier: Drawing[] = [];
  for (const ghost of ghosts) {
    earlier.push(yield* preparePlot(plot, ghost));
  }
  return earlier.length ? withGhosts(drawing, earlier) : drawing;
}

export function* preparePlot(plot: Plot, snapshot: Snapshot): Task<Drawing> {
  const type = plotType(plot.type);
  if (!type.chart || !type.accepts(snapshot)) {
    const shape = `[${snapshot.shape.join(', ')}]`;
    throw new ScopeError(
      'unplottable',
      `${plot.name}, of shape ${shape}, cannot be drawn as ${type.id}. Choose another plot type.`
    );
  }
  const reduction = reductionsOf(snapshot)?.get(type.id);
  if (snapshot.values.reduced && !reduction) {
    throw new ScopeError(
      'unplottable',
      `Only an overview of ${plot.name} is stored, which cannot be drawn as ${type.id}. Plot it again with that type.`
    );
  }
  // A stored overview is valid only for the options that it was made with, such as the slice.
  const options = { ...type.defaults, ...(reduction ?? plot).options };
  const key = JSON.stringify([type.id, options, plot.options, !!snapshot.values.data]);
  const known = cache.get(snapshot)?.find(entry => entry.key === key);
  if (known) {
    return known.drawing;
  }
  const { inputs, problems } = resolveInputs(type, reduction ? {} : options, snapshot);
  const prepared = yield* reduction
    ? type.reducer!.prepare(snapshot, options, reduction.arrays)
    : type.chart.prepare(snapshot, options, inputs);
  const shown = type.chart.placed ? placed(prepared, snapshot, plot.options) : prepared;
  const approximate = !snapshot.values.data;
  const drawing = {
    ...shown,
    approximate,
    notes: [...problems, ...snapshot.notes, ...prepared.notes]
  };
  const kept = [{ key, drawing }, ...(cache.get(snapshot) ?? [])];
  cache.set(snapshot, kept.slice(0, KEPT_PER_SNAPSHOT));
  evictOldDrawings(plot.id, snapshot);
  return drawing;
}
