import { elementCount } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { Place } from '../inspector';
import type { Context } from '../memory/context';
import { amount, badPointer, claims, noValue } from '../memory/messages';
import { scalarOf } from '../memory/types';
import {
  filledCount,
  join,
  positions,
  span,
  type Contents,
  type Piece,
  type View
} from '../memory/view';
import { open } from './open';
import { rowFastPath, type FastPath } from './rows';

/** Rows with storage of their own are looked at one by one. */
const MAX_ROWS = 1_000_000;

/** Up to here, preparing a shortcut costs more than it saves. */
const FEW_ROWS = 16;

/** Objects further apart than this are fetched one at a time, not with all that lies between. */
const MAX_PREFETCH_BYTES = 64 * 1024 * 1024;

/** An element to ask type questions of, and the context in which to ask them. */
export function sample(context: Context, view: View): [Context, Place] {
  const first = view.pieces[0];
  return [first ? context : context.blinded(), { type: view.type, address: first?.address ?? 0 }];
}

/**
 * Replaces every element by a view of what is in it, whose axes follow the view's own. Shorter
 * ones leave padding. Only `most` elements are looked at, if given.
 */
export async function descend<Inner extends View>(
  context: Context,
  view: View,
  label: string,
  inside: (context: Context, element: Place) => Promise<Inner | null>,
  most?: number,
  shortcutFor?: (element: Place, first: Inner) => Promise<FastPath<Inner> | undefined>
): Promise<Inner | null> {
  const [sampleContext, element] = sample(context, view);
  const reads = context.reads;
  const first = await inside(sampleContext, element);
  if (!first) {
    return null;
  }
  const count = filledCount(view);
  if (context.reads === reads || count <= 1 || context.blind) {
    // The type alone decided, so the same offsets hold for every element.
    const pieces = view.pieces.flatMap(outer =>
      first.pieces.map(inner =>
        outer.address === element.address
          ? join(outer, inner)
          : join(outer, inner, outer.address + (inner.address - element.address))
      )
    );
    return { ...first, shape: [...view.shape, ...first.shape], pieces };
  }
  if (Math.min(most ?? count, count) > MAX_ROWS) {
    throw new ScopeError(
      'limit',
      `${label} has ${amount(count)} separately stored rows, and the limit is ${MAX_ROWS}. Plot a slice of it.`
    );
  }
  const unit = { shape: view.shape.map(() => 1), strides: view.shape.map(() => 0) };
  const pieces: Piece[] = [];
  const fastPath = count > FEW_ROWS ? await shortcutFor?.(element, first) : undefined;
  let shape = first.shape;
  let [partial, ragged] = [count > (most ?? count), false];
  let left = most ?? count;
  for (const outer of view.pieces) {
    if (left <= 0) {
      break;
    }
    const [low, length] = span(outer, view.type.size);
    const rows = elementCount(outer.shape);
    if (length <= MAX_PREFETCH_BYTES && rows > FEW_ROWS && rows <= left) {
      await context.memory.load(low, length);
    }
    for (const [address, origin] of positions(outer)) {
      if (left-- <= 0) {
        break;
      }
      const inner = fastPath?.(address) ?? (await inside(context, { type: view.type, address }));
      if (inner?.type.id !== first.type.id || inner.shape.length !== shape.length) {
        throw new ScopeError(
          'unplottable',
          `The elements of ${label} differ in type or in their number of dimensions. Plot one at a time.`
        );
      }
      if (shape.some((extent, axis) => extent !== inner.shape[axis])) {
        shape = shape.map((extent, axis) => Math.max(extent, inner.shape[axis]));
        ragged = true;
      }
      partial ||= !!inner.partial;
      ragged ||= !inner.partial && !inner.pieces.length && !inner.shape.length;
      for (const piece of inner.pieces) {
        pieces.push(join({ address, origin, shape: unit.shape, strides: unit.strides }, piece));
      }
    }
  }
  return { ...first, shape: [...view.shape, ...shape], pieces, partial, ragged };
}

/** Opens every element of a view, and refuses pointers and sizes that cannot be real. */
export async function enter(
  context: Context,
  view: View,
  label: string,
  most?: number
): Promise<Contents | null> {
  const subject = subjectOf(view, label);
  const reads = context.reads;
  const firstAddress = view.pieces[0]?.address;
  // The rows share `most`, so that a look at a thousand lists does not walk a thousand nodes of each.
  let left = most;
  const contents = await descend(
    context,
    view,
    label,
    async (inner, element) => {
      const opened = await open(
        inner,
        element,
        subject,
        inner.specs,
        element.address === firstAddress ? most : left
      );
      if (opened && left && element.address !== firstAddress) {
        left = Math.max(0, left - elementCount(opened.shape));
      }
      if (opened?.role === 'wrapper' && !opened.pieces.length && !view.shape.length) {
        throw noValue(subject);
      }
      if (opened?.role === 'pointer' && opened.pieces[0].address === 0 && !inner.blind) {
        throw badPointer(subject, 0);
      }
      return opened;
    },
    most,
    (element, first) => rowFastPath(context, element, first)
  );
  const piece = contents && context.reads !== reads && (await unmappedPiece(context, contents));
  if (piece) {
    throw contents.role === 'pointer'
      ? badPointer(subject, piece.address)
      : claims(subject, piece.shape.slice(view.shape.length), ' in unmapped memory');
  }
  return contents;
}

/** How the elements of a view would open, judged by their type. */
export async function roleOf(
  context: Context,
  view: View,
  label: string
): Promise<Contents['role'] | undefined> {
  return (await open(context.blinded(), sample(context, view)[1], label))?.role;
}

/** Garbage tends to be huge, so only the largest piece costs a request. The copy checks them all. */
export async function unmappedPiece(
  context: Context,
  { type, pieces }: View
): Promise<Piece | undefined> {
  if (context.blind || !pieces.length) {
    return undefined;
  }
  const size = Math.max(1, type.size);
  const largest = pieces.reduce((a, b) => (span(b, size)[1] > span(a, size)[1] ? b : a));
  const [low, length] = span(largest, size);
  const unit = scalarOf(type) === 'bit' ? 8 : 1;
  const mapped = await context.memory.mapped(Math.floor(low / unit), Math.ceil(length / unit));
  return mapped ? undefined : largest;
}

/** How a message speaks of one of a view's elements. */
export function subjectOf(view: View, label: string): string {
  return view.shape.length ? `An element of ${label}` : label;
}
