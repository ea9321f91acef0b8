/** A number that follows a component through its history. */
import { isComplex } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import { formatShape, grouped } from '../../data/number-format';
import { Sheet, subscriptOf, type Address } from '../../data/sheet';
import type { Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { localSnapshot } from '../../data/values';
import type { FigurePart } from '../../edit/compose';
import { drawCourse, overTime, type Course } from '../../plots/over-time';
import type { Drawing } from '../../plots/shared/drawing';
import { subject } from '../../render/describe';
import { knownMeasures, measuresOf, type Measures } from '../../transform/measures';
import type { Component } from '../components/component';
import { runStarts } from './runs';
import type { Timeline } from './timeline';

/** A component's history as it stands now; the component's own lists move on. */
export interface Samples {
  name: string;
  /** One for each time that it was read. */
  snapshots: Snapshot[];
  instants: number[];
  /** Their numbers on the timeline, from 1. */
  places: Float64Array;
  /** The number of the first instant of each run but the first. */
  runs: number[];
}

export function samplesOf(
  { name, visits, snapshots, dropped }: Component,
  timeline: Timeline
): Samples {
  const instants = visits.map(({ instant }) => instant.id);
  const all = timeline.instants;
  let index = 0;
  const places = Float64Array.from(instants, id => {
    while (all[index]?.id < id) {
      index++;
    }
    return index + 1;
  });
  return {
    name,
    instants,
    places,
    runs: runStarts(all)
      .slice(1)
      .map(start => start + 1),
    snapshots: visits.map(({ revision }) => snapshots[revision - dropped])
  };
}

/** A course of the snapshots that have a value. The others are counted in a note. */
function courseOver(
  { snapshots, places, instants, runs }: Samples,
  found: readonly (number | undefined)[],
  text: (snapshot: Snapshot, value: number) => string,
  lack: string
): Course {
  const kept = [...found.keys()].filter(i => found[i] !== undefined);
  const left = found.length - kept.length;
  return {
    places: Float64Array.from(kept, i => places[i]),
    values: Float64Array.from(kept, i => found[i]!),
    instants: kept.map(i => instants[i]),
    runs,
    text: index => text(snapshots[kept[index]], found[kept[index]]!),
    suffix: isComplex(snapshots.at(-1)!.dtype) ? ' (magnitude)' : '',
    notes: left ? [`leaves out ${grouped(left)} of the snapshots, ${lack}`] : []
  };
}

export function* measureCourse(samples: Samples, measure: keyof Measures): Task<Course> {
  const found: (number | undefined)[] = [];
  for (const snapshot of samples.snapshots) {
    const measures =
      knownMeasures(snapshot) ?? (snapshot.values.data && (yield* measuresOf(snapshot)));
    found.push(measures?.[measure]);
  }
  const text = ({ dtype }: Snapshot, value: number) =>
    `${dtype.endsWith('int64') && Math.abs(value) >= 2 ** 53 ? 'about ' : ''}${value}`;
  return courseOver(samples, found, text, 'whose values are not here');
}

/** One element. A scalar's only one is at row and column 0. */
export function elementCourse(samples: Samples, address: Address): Course {
  const { slice, row, column } = address;
  const { length } = samples.snapshots.at(-1)!.shape;
  const indices = [...slice, row, column];
  const found = samples.snapshots.map(snapshot => {
    const { shape, values } = snapshot;
    const there =
      values.data && shape.length === length && shape.every((size, i) => indices[i] < size);
    return there ? (new Sheet(snapshot, slice).number(row, column) ?? 0) : undefined;
  });
  const text = (snapshot: Snapshot) => new Sheet(snapshot, slice).text(row, column) ?? '0';
  return courseOver(samples, found, text, 'which lack this element or their values');
}

/** Reads an index as the grid does, against the newest snapshot. A scalar takes any. */
export function findElement({ name, snapshots }: Samples, index: string): Address {
  const last = snapshots.at(-1)!;
  if (!last.shape.length) {
    return { slice: [], row: 0, column: 0 };
  }
  if (last.shape.includes(0)) {
    throw new ScopeError('missing', `${name} (${formatShape(last.shape)}) has no elements.`);
  }
  return new Sheet(last).find(index.trim() || last.shape.map(() => 0).join());
}

/** As in `u[3]`. */
export function elementName(name: string, shape: readonly number[], address: Address): string {
  const subscript = subscriptOf(shape, address);
  return subject(name, subscript) + subscript;
}

/** A part that draws a course, with a marker at the timeline's position. */
export function coursePart(name: string, course: Course, position: number): FigurePart {
  const snapshot = localSnapshot('float64', [], Float64Array.of(NaN), {
    redraw: () => drawCourse(course, overTime.defaults, position)
  });
  return { name, type: overTime.id, live: true, snapshot };
}

/** Gives a scalar that is plotted over time its history. */
export function withCourse(part: FigurePart, component: Component, timeline: Timeline): FigurePart {
  const { type, snapshot, options } = part;
  if (type !== overTime.id || !snapshot.values.data) {
    return part;
  }
  const samples = samplesOf(component, timeline);
  const position = timeline.index + 1;
  function redraw(): Task<Drawing> {
    const course = elementCourse(samples, findElement(samples, ''));
    course.notes.push(...snapshot.notes);
    return drawCourse(course, { ...overTime.defaults, ...options }, position);
  }
  return { ...part, snapshot: { ...snapshot, redraw } };
}
