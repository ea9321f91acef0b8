import { allocate, DTYPES, elementCount, itemSize } from '../../data/dtype';
import { hasCode, ScopeError } from '../../data/errors';
import type { Origin, Snapshot, Values } from '../../data/snapshot';
import { absentValues, localValues } from '../../data/values';
import { sessionControls } from '../../edit/settings';
import type { Figure } from '../../figure/document';
import { validateFigure } from '../../formats/stored/validate';
import type { View } from '../../formats/stored/view';
import { keptType, plotTypes } from '../../plots';
import { extensionOfType } from '../../plots/extensions';
import { misfit } from '../../plots/shared/controls';
import { reducedValues, reductionsOf } from '../../plots/shared/reduction';
import {
  SESSION_IDS,
  type Component,
  type Instant,
  type SessionId,
  type Visit
} from '../components/component';
import type { Session } from '../sessions';
import {
  fieldsOf,
  KEPT_BYTES,
  KEPT_VERSION,
  type Kept,
  type KeptComponent,
  type KeptSnapshot,
  type Numbers
} from './kept';
import { migrated } from './migrate';

const RESTORED = 'Restored from an earlier visit.';
const NOT_KEPT = 'Its values were too large to keep, or had not arrived. Plot it again.';

export interface Revived {
  active: SessionId;
  cursor: Kept['cursor'];
  sessions: Omit<Session, 'display'>[];
  /** What was kept of each snapshot. */
  heads: Map<Snapshot, KeptSnapshot>;
}

function check(valid: unknown, cause: string): asserts valid {
  if (!valid) {
    throw new ScopeError('damaged', `They are damaged: ${cause}.`);
  }
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
const isOrigin = (origin: Origin): boolean =>
  isObject(origin) && Object.values(origin).every(value => !isObject(value));
const isCursor = ({ bridge, after, counts }: NonNullable<Kept['cursor']>): boolean =>
  isText(bridge) && isCount(after) && counts.every(([name, n]) => isText(name) && isCount(n));
const areBindings = (bindings: Snapshot['bindings'] = {}): boolean =>
  Object.values(bindings).every(({ declaration }) => isText(declaration));
const isPair = (pair: readonly number[]): boolean =>
  pair.length === 2 && pair.every(Number.isFinite);

/** Kept sessions, none of them live. Throws a ScopeError with the code `damaged` or `newer`. */
export function revive(state: unknown, numbers: ReadonlyMap<string, unknown>): Revived {
  try {
    const { version, active, cursor, instants: origins, sessions } = migrated(state);
    if (version > KEPT_VERSION) {
      throw new ScopeError('newer', 'They are from a newer CppScope. Upgrade it to see them.');
    }
    check(version === KEPT_VERSION && SESSION_IDS.includes(active), 'their header is not valid');
    check(!cursor || isCursor(cursor), 'their place among the frames is not valid');
    check(origins.every(isOrigin), 'an instant is not valid');
    const instants = origins.map((origin, id): Instant => ({ id, origin }));
    const shared = new Map<string | undefined, Values>();
    const heads: Revived['heads'] = new Map();
    const snapshot = (head: KeptSnapshot): Snapshot => {
      const arrays = head.numbers === undefined ? {} : numbers.get(head.numbers);
      check(arrays, 'some numbers are missing');
      const own = snapshotOf(head, arrays as Numbers);
      const inputs = head.inputs?.map(([text, input]) => {
        const value = typeof input === 'string' ? input : snapshot(input);
        const isWhole = typeof value === 'string' || (value.values.data && !value.inputs);
        check(isText(text) && isWhole, 'an input is not valid');
        return [text, value] as const;
      });
      const revived = {
        ...own,
        inputs: inputs && new Map(inputs),
        values: (own.values.data && shared.get(head.numbers)) || own.values
      };
      shared.set(head.numbers, revived.values);
      heads.set(revived, head);
      return revived;
    };
    const session = (id: SessionId): Omit<Session, 'display'> => {
      const { display, design, pinned, view, components } = sessions[id];
      check(!pinned || pinned.every(isText), 'an edited figure is not valid');
      check(isObject(display) && !misfit(sessionControls, display), 'a setting is not valid');
      const names = new Set(components.map(({ name }) => name));
      check(names.size === components.length, 'two components have one name');
      const figure = design ? designOf(design) : undefined;
      checkView(view);
      const own = components.map(kept => componentOf(id, kept, instants, snapshot));
      return { id, overrides: display, design: figure, pinned, view, components: own };
    };
    return { active, cursor, sessions: SESSION_IDS.map(session), heads };
  } catch (error) {
    // Anything else comes from reading a part that is absent or of the wrong kind.
    check(hasCode(error, 'damaged', 'newer'), 'a part is missing');
    throw error;
  }
}

function checkView(view: View | undefined): void {
  check(
    !view ||
      (view.ranges.every(({ axis, range }) => isText(axis) && isPair(range)) &&
        view.cameras.every(
          ({ rect, camera: { azimuth, elevation, zoom, pan } }) =>
            isText(rect) && [azimuth, elevation, zoom].every(Number.isFinite) && isPair(pan)
        )),
    'a zoom is not valid'
  );
}

function designOf(design: unknown): Figure {
  try {
    return validateFigure(design, KEPT_BYTES);
  } catch (error) {
    check(hasCode(error, 'newer'), 'an edited figure is not valid');
    throw error;
  }
}

function componentOf(
  id: SessionId,
  kept: KeptComponent,
  instants: readonly Instant[],
  snapshot: (head: KeptSnapshot) => Snapshot
): Component {
  const snapshots = kept.snapshots.map(snapshot);
  const { name, type, options, hidden, frozen, dropped, missed, watch, bindings } = kept;
  check(areBindings(bindings), 'a binding is not valid');
  check(isCount(missed ?? 0) && isObject(watch ?? {}), 'a watch is not valid');
  const flags = [hidden, frozen].every(flag => typeof flag === 'boolean');
  check(isText(name) && flags && isCount(dropped) && snapshots.length, 'a component is not valid');
  const known = keptType(type);
  const last = snapshots.at(-1)!;
  // An extension may be absent or have changed, so its plots are checked when they are drawn.
  const later = extensionOfType(type);
  check(
    known?.session === id && (later || known.accepts(last)),
    'a plot type does not fit its value'
  );
  check(
    isObject(options) && (later || !misfit(known.controls ?? {}, options)),
    'an option is not valid'
  );
  const { unusedOptions, colors, view } = kept;
  check(isObject(unusedOptions ?? {}), 'an option is not valid');
  check(!colors || [colors.first, colors.count].every(isCount), 'a colour is not valid');
  checkView(view);
  const visits = visitsOf(kept, instants);
  return { ...fieldsOf(kept), snapshots, visits, live: false, reason: RESTORED };
}

/** They run forward in time, and through every snapshot in turn. */
function visitsOf(
  { visits, snapshots, dropped }: KeptComponent,
  instants: readonly Instant[]
): Visit[] {
  const follows = ([instant, index, inputs = []]: (typeof visits)[0], i: number): boolean =>
    !!instants[instant] &&
    inputs.every(isText) &&
    (i ? instant > visits[i - 1][0] && [0, 1].includes(index - visits[i - 1][1]) : index === 0);
  check(
    visits.every(follows) && visits.at(-1)![1] === snapshots.length - 1,
    'a history is not valid'
  );
  return visits.map(([instant, index, inputs]) => ({
    instant: instants[instant],
    revision: dropped + index,
    ...(inputs && { inputs })
  }));
}

function snapshotOf(head: KeptSnapshot, arrays: Numbers): Snapshot {
  const { numbers, isSparse, standIn, ...rest } = head;
  const { cppType, dtype, shape, digest, notes, stats, origin, role, extent, yRange } = rest;
  check(
    [cppType, digest, ...notes].every(isText) &&
      [isSparse, standIn].every(flag => typeof flag === 'boolean') &&
      DTYPES.includes(dtype) &&
      shape.length <= 8 &&
      shape.every(isCount) &&
      [stats.min, stats.max, stats.mean].every(value => typeof value === 'number') &&
      [stats.nan, stats.infinite].every(isCount) &&
      isOrigin(origin) &&
      areBindings(rest.bindings) &&
      [undefined, 'versus', 'function', 'map'].includes(role) &&
      [...(extent ? [extent.x, extent.y] : []), ...(yRange ? [yRange] : [])].every(isPair),
    'a snapshot is not valid'
  );
  const { data, overview } = arrays;
  const none = { rows: new Int32Array(), columns: new Int32Array() };
  const sparse = isSparse ? (numbers === undefined ? none : arrays.sparse!) : undefined;
  const reduced = numbers === undefined ? new Map() : arrays.reduced;
  const absent = reduced ? reducedValues(NOT_KEPT, reduced) : absentValues(NOT_KEPT, overview);
  const snapshot: Snapshot = {
    ...rest,
    inputs: undefined,
    values: data ? localValues(data) : absent,
    sparse
  };
  check(
    isSparse === !!sparse &&
      [data, overview, reduced].filter(Boolean).length === 1 &&
      fits(snapshot),
    'some numbers do not match their shape and dtype'
  );
  return snapshot;
}

function fits(snapshot: Snapshot): boolean {
  const { dtype, shape, sparse, values } = snapshot;
  const reduced = reductionsOf(snapshot);
  const { data, overview } = values;
  if (reduced) {
    return [...reduced].every(([id, { options, arrays }]) => {
      const type = plotTypes.find(candidate => candidate.id === id);
      return type?.reducer?.holds(snapshot, { ...type.defaults, ...options }, arrays);
    });
  }
  const within = (places: Int32Array, extent = 1): boolean =>
    places instanceof Int32Array && places.every(place => place >= 0 && place < extent);
  if (sparse) {
    const { rows, columns } = sparse;
    if (rows.length !== columns.length || !within(rows, shape[0]) || !within(columns, shape[1])) {
      return false;
    }
  }
  const held = sparse ? [sparse.rows.length] : shape;
  if (overview) {
    const { min, max, flags, block } = overview;
    return (
      [min, max].every(array => array instanceof Float64Array) &&
      [min, max, flags].every(array => array.length === elementCount(overview.shape)) &&
      `${overview.shape}` === `${held.map((extent, axis) => Math.ceil(extent / block[axis]))}`
    );
  }
  return (
    data instanceof allocate(dtype, 0).constructor &&
    data!.byteLength === elementCount(held) * itemSize(dtype)
  );
}
