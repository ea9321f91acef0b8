import { ScopeError } from '../errors';
import { calculate } from './arithmetic';
import type { Context } from './context';
import { descend, enter, sample } from './descend';
import type { Count, Operand, Path, Subscript } from './expression';
import type { CppType, Place } from './inspector';
import { amount, aType, noLength, Unreadable } from './messages';
import { endless, MAX_DEPTH, noMember, open, type Contents } from './open';
import { requireMapped, spread, withShape } from './pointers';
import { formatOf, onlyWhole } from './sparse/formats';
import { isPair } from './std/pair';
import { isInteger, ownership, scalarOf } from './types';
import { MAX_DIMENSIONS, pick, slice, sliceRange, squeeze, strided, type View } from './view';

/** What an expression names. */
export interface Selection {
  view: View;
  /** The type of the last single object on the path: a slice has its container's type. */
  type: CppType;
  /** The axis of the next subscript. In `ps[:].position[0]` it is the first of `position`. */
  axis: number;
}

function select(view: View, from?: Selection, axis = from?.axis ?? 0): Selection {
  return { view, axis, type: from && view.shape.length ? from.type : view.type };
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
    shape.push(await count(context, extent));
  }
  if (shape.some(extent => extent < 0) && !context.blind) {
    throw new Unreadable(
      `${operand.text} asks for ${shape.map(amount).join(' x ')} elements. A length cannot be negative, so it is probably not initialized yet.`
    );
  }
  return { ...selection, view: await withShape(context, selection.view, shape, operand.path.text) };
}

export async function walk(context: Context, path: Path, indexedNext = false): Promise<Selection> {
  if (path.kind === 'name') {
    return select(strided(await variable(context, path.name)));
  }
  const from = await walk(context, path.of, path.kind === 'subscript');
  const label = path.of.text;
  switch (path.kind) {
    case 'member': {
      const view = await field(context, from.view, path.name, path.arrow, label);
      return select(view, from, view.shape.length);
    }
    case 'subscript':
      return select(await subscripted(context, from, path.subscripts, label, indexedNext), from);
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

/** How the elements of a view would open, judged by their type. */
export async function roleOf(
  context: Context,
  view: View,
  label: string
): Promise<Contents['role'] | undefined> {
  return (await open(context.blinded(), sample(context, view)[1], label))?.role;
}

async function field(
  context: Context,
  start: View,
  name: string,
  arrow: boolean,
  label: string
): Promise<View> {
  let view = start;
  if (arrow && (await roleOf(context, view, label)) === 'pointer') {
    view = (await enter(context, view, label)) ?? view;
  }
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
      throw new ScopeError(
        'missing',
        `${label} has no member ${name}. For that member of every element, plot ${label}[:].${name}.`
      );
    }
    const contents = role && (await enter(context, view, label));
    if (!contents) {
      throw new ScopeError('missing', await noMember(...sample(context, view), name));
    }
    view = contents;
  }
  throw endless(label);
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
    const bounds: (number | undefined)[] = [];
    for (const bound of isIndex
      ? [subscript.index]
      : [subscript.start, subscript.stop, subscript.step]) {
      bounds.push(bound && (await count(context, bound)));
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
        const range = isIndex
          ? {
              start: context.blind ? Math.abs(start ?? 0) % 2 : checkedIndex(start ?? 0, 2, label),
              count: 1,
              step: 1
            }
          : sliceRange(2, start, stop, step || 1);
        if (range.count === 1) {
          view = await field(context, view, range.start ? 'second' : 'first', false, label);
        }
        if (
          range.count === 1 ||
          (range.count === 2 && range.step === 1 && position === subscripts.length - 1)
        ) {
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
        throw endless(label);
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
          throw noLength(label, view.type);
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

async function count(context: Context, source: Count): Promise<number> {
  return Number(await integer(context, source));
}

async function integer(context: Context, source: Count): Promise<bigint> {
  if (source.kind === 'integer') {
    return source.value;
  }
  if (source.kind === 'arithmetic') {
    const value = calculate(
      source.operator,
      await integer(context, source.left),
      await integer(context, source.right)
    );
    if (value === undefined && !context.blind) {
      throw new ScopeError('failed', 'An index or length divides by zero. Correct the divisor.');
    }
    return value ?? 0n;
  }
  const { view, type } = await walk(context, source.path);
  if (view.shape.length || !isInteger(type) || (!view.pieces.length && !context.blind)) {
    throw new ScopeError(
      'unplottable',
      `${source.path.text} is ${aType(type)}. An index or length must be an integer.`
    );
  }
  return context.integer(sample(context, view)[1]);
}
