import { hasCode, ScopeError } from '../../data/errors';
import type { CppType, Place } from '../inspector';
import { PLACEHOLDER, RemediableError } from '../memory/advice';
import type { Context } from '../memory/context';
import type { Count, Operand, Path, Subscript } from '../memory/expression';
import type { Key } from '../memory/literals';
import { amount, aType, NeedsCpp, noLength, Unreadable } from '../memory/messages';
import { isInteger, nameOf, ownership, scalarOf } from '../memory/types';
import {
  MAX_DIMENSIONS,
  pick,
  slice,
  sliceRange,
  squeeze,
  strided,
  type View
} from '../memory/view';
import { shortName } from '../spec/names';
import { combine, indexOf, integerOf, type Integer } from './arithmetic';
import { descend, enter, roleOf, sample } from './descend';
import { isTable, mapsIn, offerAt, positionNote, takesPair, valuesAt, type Maps } from './keys';
import { cyclicType, MAX_DEPTH, noMember } from './open';
import { requireMapped, spread, withShape } from './pointers';
import { formatOf, onlyWhole } from './sparse/formats';
import { asKeyOf, keyAt } from './std/map';
import { isPair } from './std/pair';

/** What an expression names. */
export interface Selection {
  view: View;
  /** The type of the last single object on the path: a slice has its container's type. */
  type: CppType;
  /** The axis of the next subscript. In `ps[:].position[0]` it is the first of `position`. */
  axis: number;
  /** The path has taken a map's key, so it is C++, and later subscripts of maps are keys too. */
  keyed?: boolean;
}

type Step<Kind> = Extract<Path, { kind: Kind }>;

function select(view: View, from?: Selection, axis = from?.axis ?? 0): Selection {
  const { type } = from && view.shape.length ? from : view;
  return { view, axis, type, keyed: from?.keyed };
}

export async function walkOperand(context: Context, operand: Operand): Promise<Selection> {
  const selection = await walk(context, operand.path);
  if (operand.kind === 'path') {
    return selection;
  }
  if (operand.shape.length > MAX_DIMENSIONS) {
    throw new ScopeError(
      'limit',
      `${operand.text} has ${operand.shape.length} dimensions, and the limit is ${MAX_DIMENSIONS}. Give fewer lengths.`
    );
  }
  const shape: number[] = [];
  for (const extent of operand.shape) {
    shape.push(Number((await integer(context, extent)).exact));
  }
  if (shape.some(extent => extent < 0) && !context.blind) {
    throw new Unreadable(
      `${operand.text} asks for ${shape.map(amount).join(' x ')} elements. A length cannot be negative, so it is probably not initialized yet.`
    );
  }
  return { ...selection, view: await withShape(context, selection.view, shape, operand.path.text) };
}

/** `next` is the step that follows, on which the meaning of a subscript may depend. */
export async function walk(context: Context, path: Path, next?: Path): Promise<Selection> {
  if (path.kind === 'name') {
    return select(strided(await variable(context, path.name)));
  }
  const from = await walk(context, path.of, path);
  const label = path.of.text;
  switch (path.kind) {
    case 'member': {
      const start = path.arrow ? await pastArrow(context, from.view, path) : from.view;
      const view = await field(context, start, path.name, label);
      return select(view, from, view.shape.length);
    }
    case 'subscript':
      return subscriptStep(context, from, path, next);
    case 'at':
      return atStep(context, from, path);
    case 'dereference': {
      const contents = await enter(context, from.view, label);
      if (!contents || (contents.role === 'array' && from.view.type.kind !== 'array')) {
        throw new ScopeError(
          'unplottable',
          `${label} is ${aType(from.view.type)}, not a pointer. Leave out the *.`
        );
      }
      return select(
        contents.role === 'array' ? pick(contents, from.view.shape.length, 0) : contents,
        from
      );
    }
  }
}

/** In a member function, a member of `this` hides a global of the same name. */
async function variable(context: Context, name: string): Promise<Place> {
  const { inspector, memory } = context;
  const found = await memory.locate(name);
  const self =
    inspector.origin.paused &&
    found?.scope !== 'local' &&
    !name.includes(':') &&
    (await memory.locate('this'));
  const object = self &&
    self.type.kind === 'pointer' && {
      type: self.type.target,
      address: Number(await context.integer(self))
    };
  const place = (object && (await context.member(object, name))) || found;
  if (!place) {
    const advice = inspector.origin.paused
      ? 'in this frame or the notebook. Check the spelling, or choose another frame'
      : 'in the notebook. Check the spelling, or run the cell that defines it';
    throw new ScopeError('missing', `There is no variable ${name} ${advice}.`);
  }
  return place;
}

/** What `->` leads to. A class that no spec describes may have an `operator->` to anywhere. */
async function pastArrow(context: Context, view: View, path: Step<'member'>): Promise<View> {
  const label = path.of.text;
  const role = await roleOf(context, view, label);
  if (role === 'pointer' || role === 'wrapper') {
    return (await enter(context, view, label)) ?? view;
  }
  if (view.type.kind === 'class' && !view.shape.length && !isPair(view.type)) {
    throw new NeedsCpp(`${label} is ${aType(view.type)}, so -> would call its operator.`, {
      part: path.text,
      otherwise: `${label}.${path.name}`
    });
  }
  return view;
}

async function field(context: Context, start: View, name: string, label: string): Promise<View> {
  let view = start;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const members = await descend(context, view, label, async (inner, element) => {
      const member = await inner.member(element, name);
      return member && strided(member);
    });
    if (members) {
      return members;
    }
    const role = await roleOf(context, view, label);
    if (role === 'array' && !view.shape.length) {
      const [own, each] = [`${label}.${name}`, `${label}[:].${name}`];
      const advice = 'Plot the whole of it, or a member that its elements have.';
      throw new RemediableError('missing', `${label} has no member ${name}.`, advice, {
        candidates: ({ text }) => [text.replace(own, () => each), each],
        advice: expression => `For that member of every element, plot ${expression}.`
      });
    }
    const contents = role && (await enter(context, view, label));
    if (!contents) {
      throw new ScopeError('missing', await noMember(...sample(context, view), name));
    }
    view = contents;
  }
  throw cyclicType(label);
}

async function atStep(context: Context, from: Selection, path: Step<'at'>): Promise<Selection> {
  const label = path.of.text;
  const maps = await mapsIn(context, from.view, label, path.arrow);
  if (maps?.standard) {
    return valueStep(context, from, maps, await keyFrom(context, path.key), label);
  }
  if (!path.arrow && /^std::(vector|array|deque)<.*>$/.test(nameOf(from.view.type))) {
    const index = await keyFrom(context, path.key);
    if (typeof index === 'bigint' && index >= 0 && from.axis >= from.view.shape.length) {
      const subscript = { kind: 'index', index: { kind: 'integer', value: index } } as const;
      const view = await subscripted(context, from, [subscript], label, false).catch(error => {
        // Out of range, an idle kernel tells what the method throws.
        throw hasCode(error, 'failed') ? new NeedsCpp(error.message, undefined, '') : error;
      });
      return { ...select(view, from), keyed: true };
    }
  }
  throw new NeedsCpp(`${path.text} calls a method.`);
}

async function valueStep(
  context: Context,
  from: Selection,
  maps: Maps,
  key: Key | undefined,
  label: string
): Promise<Selection> {
  const view = await valuesAt(context, maps, key, label);
  return { ...select(view, from, view.shape.length), keyed: true };
}

async function subscriptStep(
  context: Context,
  from: Selection,
  path: Step<'subscript'>,
  next?: Path
): Promise<Selection> {
  const label = path.of.text;
  const indexedNext = next?.kind === 'subscript';
  const byPosition = (): Promise<View> =>
    subscripted(context, from, path.subscripts, label, indexedNext);
  const [subscript, ...others] = path.subscripts;
  if (others.length || from.axis < from.view.shape.length) {
    return select(await byPosition(), from);
  }
  if (subscript.kind === 'slice') {
    await refuseQualifiedName(context, path, subscript);
    return select(await byPosition(), from);
  }
  const maps = await mapsIn(context, from.view, label);
  if (maps) {
    return mapSubscript(context, from, maps, subscript.index, label, next, byPosition);
  }
  const view = await byPosition();
  const note = !from.view.shape.length && operatorNote(path, from.view.type, view, indexedNext);
  if (note) {
    context.notes.add(note);
  }
  return select(view, from);
}

/** What to say where a class's own `operator[]`, which is never called, may give something else. */
function operatorNote(
  path: Path,
  type: CppType,
  read: View,
  indexedNext: boolean
): string | undefined {
  const name = nameOf(type);
  if (type.kind !== 'class' || /^(std|Eigen)::/.test(name)) {
    return undefined;
  }
  if (!/^(arma|xt)::/.test(name)) {
    return `${path.text} counts the stored ${read.shape.length ? 'rows' : 'elements'} from 0, and calls no operator[] of ${shortName(name)}`;
  }
  const whole = path.text.replace(/\]\)*$/, ', :$&');
  return read.shape.length && !indexedNext
    ? `${path.text} is read as ${whole}, while in C++ it is a single element`
    : undefined;
}

/** `v[Axis::x]` parses as a slice, but is an index if what stands before `::` is no variable. */
async function refuseQualifiedName(
  context: Context,
  path: Path,
  { start, step }: Extract<Subscript, { kind: 'slice' }>
): Promise<void> {
  if (start?.kind === 'variable' && step && path.text.includes(`${start.path.text}::`)) {
    await walk(context, start.path).catch(error => {
      throw hasCode(error, 'missing') ? new NeedsCpp(`${path.text} has a qualified name.`) : error;
    });
  }
}

/** A key, as in C++, unless the text has only the positional reading or the map is a table. */
async function mapSubscript(
  context: Context,
  from: Selection,
  maps: Maps,
  index: Count,
  label: string,
  next: Path | undefined,
  byPosition: () => Promise<View>
): Promise<Selection> {
  const key = await keyFrom(context, index);
  if (typeof key !== 'bigint' || index.kind === 'literal') {
    return valueStep(context, from, maps, key, label);
  }
  const fits = asKeyOf(maps, key) !== undefined;
  const table = await isTable(context, maps);
  if (fits && (!table || from.keyed) && !(await takesPair(context, maps, next))) {
    return valueStep(context, from, maps, key, label);
  }
  const position = indexOf(await integer(context, index));
  const view = await byPosition().catch(async error => {
    const offer = table && hasCode(error, 'failed') && (await offerAt(context, maps, key, label));
    const fault = `In ${label}, ${position} is a position, and is out of range.`;
    throw offer ? new ScopeError('failed', `${fault} ${offer}.`) : error;
  });
  if (!context.blind && (table || (!fits && next?.kind !== 'member'))) {
    context.notes.add(await positionNote(context, maps, view, position, label));
  }
  return select(view, from);
}

async function subscripted(
  context: Context,
  from: Selection,
  subscripts: Subscript[],
  label: string,
  indexedNext: boolean
): Promise<View> {
  let { view, axis } = from;
  subscripting: for (const [position, subscript] of subscripts.entries()) {
    const isIndex = subscript.kind === 'index';
    const given = isIndex ? [subscript.index] : [subscript.start, subscript.stop, subscript.step];
    const bounds: (number | undefined)[] = [];
    for (const bound of given) {
      const value = bound && (await integer(context, bound));
      bounds.push(value && Number(isIndex ? indexOf(value) : value.exact));
    }
    const [start, stop, step] = bounds;
    if (step === 0 && !context.blind) {
      throw new ScopeError(
        'syntax',
        `The step of a slice of ${label} is zero. Leave it out to take every element.`
      );
    }
    let unchecked = false;
    for (let depth = 0; axis >= view.shape.length; depth++) {
      // The first nodes of a long list are found without walking the rest.
      const end = isIndex ? (start ?? 0) + 1 : stop;
      const fromFront =
        !view.shape.length && (start ?? 0) >= 0 && (step ?? 1) > 0 && (end ?? -1) >= 0;
      const contents = await enter(context, view, label, fromFront ? end : undefined);
      if (!contents && formatOf(view.type)) {
        throw onlyWhole(label);
      }
      if (!contents && isPair(view.type)) {
        // Its members differ in type, so they are no axis. Both are kept, or one is chosen.
        const range = isIndex ? undefined : sliceRange(2, start, stop, step || 1);
        if (!range || range.count === 1) {
          const index = start ?? 0;
          const side =
            range?.start ?? (context.blind ? Math.abs(index) % 2 : checkedIndex(index, 2, label));
          view = await field(context, view, side ? 'second' : 'first', label);
          continue subscripting;
        }
        if (range.count === 2 && range.step === 1 && position === subscripts.length - 1) {
          continue subscripting;
        }
      }
      if (!contents) {
        const cause = position
          ? `has fewer than ${subscripts.length} dimensions. Use fewer subscripts`
          : `is ${aType(view.type)}, which has no elements to index. Leave out the subscript, or add a spec entry for it`;
        throw new ScopeError('unplottable', `${label} ${cause}.`);
      }
      if (depth >= MAX_DEPTH) {
        throw cyclicType(label);
      }
      // `p[3]` on a raw pointer keeps its C++ meaning. Only what C++ lacks sees through to a container.
      unchecked =
        contents.role === 'pointer' &&
        ((view.type.kind === 'pointer' && isIndex && subscripts.length === 1) ||
          ownership(view.type) === 'array' ||
          contents.type.kind !== 'class' ||
          !(await roleOf(context, contents, label)));
      if (unchecked) {
        const last = isIndex || (step ?? 1) < 0 ? start : stop === undefined ? undefined : stop - 1;
        if (last === undefined || (start ?? 0) < 0 || (stop ?? 0) < 0) {
          throw position
            ? noLength(label, from.view.type, view.type)
            : noLength(label, view.type, contents.type);
        }
        view = spread(contents, [last + 1], label);
      } else {
        const twoIndices =
          position < subscripts.length - 1 || (isIndex && indexedNext && scalarOf(contents.type));
        view = twoIndices ? contents : squeeze(contents, axis);
      }
    }
    view = isIndex
      ? pick(view, axis, context.blind ? 0 : checkedIndex(start ?? 0, view.shape[axis], label))
      : slice(view, axis, sliceRange(view.shape[axis++], start, stop, step || 1));
    if (unchecked) {
      await requireMapped(context, view, label);
    }
  }
  return view;
}

function checkedIndex(index: number, extent: number, label: string): number {
  if (index < -extent || index >= extent) {
    const advice = extent ? `Use 0 to ${extent - 1}` : 'Plot it once it has some';
    throw new ScopeError(
      'failed',
      `The index ${amount(index)} is out of range: ${label} has ${extent} elements there. ${advice}.`
    );
  }
  return index < 0 ? index + extent : index;
}

/** Undefined for a value of a type that only a compiler can compare. */
async function keyFrom(context: Context, source: Count): Promise<Key | undefined> {
  try {
    if (source.kind !== 'variable') {
      return source.kind === 'literal' ? source.value : (await integer(context, source)).wrapped;
    }
    const { view } = await walk(context, source.path);
    const single = !view.shape.length && (view.pieces.length || context.blind);
    return single ? await keyAt(...sample(context, view)) : undefined;
  } catch (error) {
    // An enumerator or a macro is no variable.
    throw hasCode(error, 'missing') ? new NeedsCpp(error.message) : error;
  }
}

async function integer(context: Context, source: Count): Promise<Integer> {
  if (source.kind === 'integer') {
    return integerOf(source.value);
  }
  if (source.kind === 'literal') {
    throw new NeedsCpp(`${source.text} is neither a plain integer nor a key of a map.`);
  }
  if (source.kind === 'arithmetic') {
    const value = combine(
      source.operator,
      await integer(context, source.left),
      await integer(context, source.right)
    );
    if (!value && !context.blind) {
      throw new ScopeError('failed', 'An index or length divides by zero. Correct the divisor.');
    }
    return value ?? integerOf(0n);
  }
  if (context.trial && source.path.text.startsWith(PLACEHOLDER)) {
    return integerOf(1n);
  }
  const { view, type } = await walk(context, source.path);
  if (view.shape.length || !isInteger(type) || (!view.pieces.length && !context.blind)) {
    throw new ScopeError(
      'unplottable',
      `${source.path.text} is ${aType(type)}. An index or length must be an integer.`
    );
  }
  const value = await context.integer(sample(context, view)[1]);
  return integerOf(value, type.size, scalarOf(type)?.startsWith('uint'));
}
