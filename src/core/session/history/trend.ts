/** The parts that plot a component's history against the timeline. */
import { ScopeError } from '../../data/errors';
import { formatShape } from '../../data/number-format';
import type { Snapshot } from '../../data/snapshot';
import { finish } from '../../data/task';
import type { FigurePart } from '../../edit/compose';
import { heatmap } from '../../plots/heatmap';
import { overTime, type TimeSeries, type Trend } from '../../plots/over-time';
import { bracketed } from '../../render/describe';
import { SliceTable, subscriptOf, type Address } from '../../transform/slice';
import { elementTrend } from '../../transform/trend';
import type { Component } from '../components/component';
import { runStarts } from './runs';
import type { Timeline } from './timeline';

/** A copy of a component's history, with a sample for each time that it was read. */
export interface NamedSeries extends TimeSeries {
  name: string;
}

export function seriesOf(
  { name, visits, snapshots, dropped }: Component,
  timeline: Timeline
): NamedSeries {
  const instants = visits.map(({ instant }) => instant.id);
  const all = timeline.instants;
  let index = 0;
  const times = Float64Array.from(instants, id => {
    while (all[index]?.id < id) {
      index++;
    }
    return index + 1;
  });
  return {
    name,
    instants,
    times,
    position: timeline.index + 1,
    runs: runStarts(all)
      .slice(1)
      .map(start => start + 1),
    snapshots: visits.map(({ revision }) => snapshots[revision - dropped])
  };
}

/** Reads an index as the grid does, against the newest snapshot. A scalar takes any. */
export function findElement({ name, snapshots }: NamedSeries, index: string): Address {
  const last = snapshots.at(-1)!;
  if (!last.shape.length) {
    return { slice: [], row: 0, column: 0 };
  }
  if (last.shape.includes(0)) {
    throw new ScopeError('missing', `${name} (${formatShape(last.shape)}) has no elements.`);
  }
  return new SliceTable(last).find(index.trim() || last.shape.map(() => 0).join());
}

/** As in `u[3]`. */
export function elementName(name: string, shape: readonly number[], address: Address): string {
  const subscript = subscriptOf(shape, address);
  return bracketed(name, subscript) + subscript;
}

export function trendPart(name: string, trend: Trend): FigurePart {
  return { name, type: overTime.id, live: true, snapshot: trend.snapshot, history: { trend } };
}

/** `stack` is what `stackOf` made of the series. */
export function stackPart(series: NamedSeries, stack: Snapshot): FigurePart {
  const options = { origin: 'top', numbers: false };
  const history = { stacked: series };
  return { name: series.name, type: heatmap.id, live: true, options, snapshot: stack, history };
}

/** The history of a part that is a scalar plotted over time. Undefined for any other part. */
export function scalarTrend(
  { type, snapshot: { values, notes } }: FigurePart,
  component: Component,
  timeline: Timeline
): Trend | undefined {
  if (type !== overTime.id || !values.data) {
    return undefined;
  }
  const series = seriesOf(component, timeline);
  const element = findElement(series, '');
  const trend = finish(elementTrend(series, element));
  return { snapshot: { ...trend, notes: [...trend.notes, ...notes] }, series, element };
}
