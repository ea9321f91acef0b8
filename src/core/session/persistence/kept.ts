import type { NumericArray } from '../../data/dtype';
import {
  inputsIn,
  type Origin,
  type Overview,
  type Snapshot,
  type Values
} from '../../data/snapshot';
import type { Cursor } from '../../inspect/client/frames';
import type { Display } from '../../plots/shared/display';
import { reductionsOf, type Reductions } from '../../plots/shared/reduction';
import {
  newest,
  SESSION_IDS,
  type Component,
  type Session,
  type SessionId,
  type Visit
} from '../components/component';
import { sizeOf, type Sessions } from '../sessions';

export const KEPT_VERSION = 2;

/** The bytes kept of one notebook, and how many of them may go to earlier snapshots. */
export const KEPT_BYTES = 128 * 2 ** 20;
const HISTORY_BYTES = 16 * 2 ** 20;
const HISTORY_SNAPSHOTS = 2000;
/** For each component, beside the first of each of its snapshots. */
const HISTORY_VISITS = 2000;

/** A notebook's sessions, without their numbers. */
export interface Kept {
  version: typeof KEPT_VERSION;
  active: SessionId;
  cursor?: Cursor;
  /** The origin of each instant, oldest first. */
  instants: Origin[];
  /** `display` holds only the overrides, so that the rest goes on following the defaults. */
  sessions: Record<
    SessionId,
    Pick<Session, 'design' | 'pinned' | 'view'> & {
      display: Partial<Display>;
      components: KeptComponent[];
    }
  >;
}

/** What is kept of a component as it stands. */
const FIELDS = [
  'name',
  'type',
  'options',
  'unusedOptions',
  'colors',
  'view',
  'hidden',
  'frozen',
  'dropped',
  'missed',
  'watch',
  'bindings'
] as const;

type Fields = Pick<Component, (typeof FIELDS)[number]>;

export function fieldsOf(component: Fields): Fields {
  return Object.fromEntries(FIELDS.map(key => [key, component[key]])) as Fields;
}

export interface KeptComponent extends Fields {
  snapshots: KeptSnapshot[];
  /** Each is an index in `instants`, one in `snapshots`, and the inputs that were read then. */
  visits: [instant: number, snapshot: number, inputs?: readonly string[]][];
}

export interface KeptSnapshot extends Omit<Snapshot, 'values' | 'sparse' | 'inputs'> {
  /** Each is a value, as far as there was room, or the reason why it could not be read. */
  inputs?: [expression: string, value: KeptSnapshot | string][];
  /** The key of its `Numbers`. Absent if there was no room for any. */
  numbers?: string;
  isSparse: boolean;
  standIn: boolean;
}

/** It has one of `data`, `overview` and `reduced`. */
export interface Numbers extends Pick<Snapshot, 'sparse'> {
  data?: NumericArray;
  overview?: Overview;
  reduced?: Reductions;
}

export interface Capture {
  state: Kept;
  /** By key. What a key names never changes, so it is written once. */
  numbers: Map<string, Numbers>;
}

export function bytesIn({ data, overview, sparse, reduced }: Numbers): number {
  return [
    data,
    overview?.min,
    overview?.max,
    overview?.flags,
    sparse?.rows,
    sparse?.columns,
    ...[...(reduced?.values() ?? [])].flatMap(({ arrays }) => Object.values(arrays))
  ].reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
}

/** The visits to the last `count` snapshots. Of early ones, only those that found a change. */
function recentVisits({ visits, snapshots, dropped }: Component, count: number): Visit[] {
  const oldest = dropped + snapshots.length - count;
  const kept = [];
  for (let i = visits.length - 1; i >= 0 && visits[i].revision >= oldest; i--) {
    if (kept.length < HISTORY_VISITS || visits[i - 1]?.revision !== visits[i].revision) {
      kept.push(visits[i]);
    }
  }
  return kept.reverse();
}

/**
 * What to keep of the sessions. Newest snapshots come first, the smallest first, each whole or else
 * as its overview. What room is left goes to recent history. It copies no numbers.
 */
export function capture(
  sessions: Sessions,
  keyOf: (snapshot: Snapshot, whole: boolean) => string,
  budget = KEPT_BYTES
): Capture {
  const numbers = new Map<string, Numbers>();
  const keys = new Map<Values, string>();
  let room = budget;
  const take = (snapshot: Snapshot, part: Numbers): boolean => {
    if (keys.has(snapshot.values)) {
      return true;
    }
    const all = { ...part, sparse: snapshot.sparse };
    const fits = !!(all.data ?? all.overview ?? all.reduced?.size) && bytesIn(all) <= room;
    if (fits) {
      room -= bytesIn(all);
      keys.set(snapshot.values, keyOf(snapshot, !!all.data));
      numbers.set(keys.get(snapshot.values)!, all);
    }
    return fits;
  };
  const latest = sessions.components.map(newest);
  for (const snapshot of latest.sort((a, b) => sizeOf(a) - sizeOf(b))) {
    const [{ values }, reduced] = [snapshot, reductionsOf(snapshot)];
    if (!take(snapshot, { data: values.data })) {
      take(snapshot, reduced ? { reduced } : { overview: values.overview });
    }
  }
  const takeWhole = (snapshot: Snapshot): boolean => take(snapshot, { data: snapshot.values.data });
  const takeInputs = (snapshot: Snapshot): boolean =>
    inputsIn(snapshot).every(([, input]) => takeWhole(input));
  latest.forEach(takeInputs);

  // A step back for each in turn. A history ends where a snapshot does not fit: it has no holes.
  room = Math.min(room, HISTORY_BYTES);
  const counts = new Map(sessions.components.map(component => [component, 1]));
  const growing = new Set(counts.keys());
  for (let left = HISTORY_SNAPSHOTS; growing.size;) {
    for (const component of growing) {
      const earlier = component.snapshots.at(-1 - counts.get(component)!);
      if (left && earlier && takeWhole(earlier) && takeInputs(earlier)) {
        counts.set(component, counts.get(component)! + 1);
        left--;
      } else {
        growing.delete(component);
      }
    }
  }

  const head = (snapshot: Snapshot): KeptSnapshot => {
    const { values, sparse, inputs, ...rest } = snapshot;
    const standIn = sessions.standIns.has(snapshot);
    const kept: KeptSnapshot['inputs'] = [...(inputs ?? [])]
      .filter(([, input]) => typeof input === 'string' || keys.has(input.values))
      .map(([text, input]) => [text, typeof input === 'string' ? input : head(input)]);
    const own = { ...rest, numbers: keys.get(values), isSparse: !!sparse, standIn };
    return kept.length ? { ...own, inputs: kept } : own;
  };
  const visitsOf = new Map(
    [...counts].map(([component, count]) => [component, recentVisits(component, count)])
  );
  const visited = new Set([...visitsOf.values()].flat().map(({ instant }) => instant));
  const places = new Map([...visited].sort((a, b) => a.id - b.id).map((one, i) => [one, i]));
  const instants = [...places.keys()].map(({ origin }) => origin);
  const keep = (component: Component): KeptComponent => {
    const snapshots = component.snapshots.slice(-counts.get(component)!).map(head);
    const dropped = component.dropped + component.snapshots.length - snapshots.length;
    const visits = visitsOf
      .get(component)!
      .map(({ instant, revision, inputs }): KeptComponent['visits'][0] => {
        const place: [number, number] = [places.get(instant)!, revision - dropped];
        return inputs ? [...place, inputs] : place;
      });
    return { ...fieldsOf(component), dropped, snapshots, visits };
  };
  const entries = SESSION_IDS.map(id => {
    const { overrides, design, pinned, view, components } = sessions.get(id);
    return [id, { display: overrides, design, pinned, view, components: components.map(keep) }];
  });
  const [active, { cursor }] = [sessions.active.id, sessions];
  return {
    state: {
      version: KEPT_VERSION,
      active,
      cursor,
      instants,
      sessions: Object.fromEntries(entries)
    },
    numbers
  };
}
