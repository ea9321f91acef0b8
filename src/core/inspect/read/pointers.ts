import { elementCount } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import { RemediableError } from '../memory/advice';
import type { Context } from '../memory/context';
import { amount, aType, Unreadable } from '../memory/messages';
import { nameOf } from '../memory/types';
import { pick, withAxes, type View } from '../memory/view';
import { enter, unmappedPiece } from './descend';
import { MAX_DEPTH } from './open';

/** Takes every element as the first of an array. */
export function spread(view: View, shape: number[], label: string): View {
  if (!view.type.size || view.type.kind === 'other' || view.type.kind === 'function') {
    throw new ScopeError(
      'unplottable',
      `${label} points to ${nameOf(view.type)}, which is not a number. Cast it to a pointer to its elements in a cell, and plot that variable.`
    );
  }
  return withAxes(view, shape);
}

export async function requireMapped(context: Context, view: View, label: string): Promise<void> {
  if (await unmappedPiece(context, view)) {
    throw new Unreadable(
      `The elements asked of ${label} reach into unmapped memory. The length is too large, or it or ${label} is probably not initialized yet.`
    );
  }
}

/** `p,rows,cols`. A pointer to pointers spends one extent on each level. */
export async function withShape(
  context: Context,
  start: View,
  shape: number[],
  label: string
): Promise<View> {
  const empty = !elementCount(shape);
  let contents = await enter(empty ? context.blinded() : context, start, label);
  for (let depth = 0; contents?.role === 'wrapper' && depth < MAX_DEPTH; depth++) {
    contents = await enter(empty ? context.blinded() : context, contents, label);
  }
  const rank = start.shape.length;
  const isRun =
    contents?.shape.length === rank + 1 &&
    contents.pieces.length <= 1 &&
    contents.pieces.every(piece => piece.strides[rank] === contents.type.size);
  if (!contents || (contents.role !== 'pointer' && !isRun)) {
    throw new RemediableError(
      'unplottable',
      `${label} is ${aType(start.type)}, and only a pointer or a flat array takes a shape.`,
      'Leave out the shape.',
      { candidates: () => [label], advice: expression => `Plot ${expression}.` }
    );
  }
  const own = contents.type.kind === 'pointer' ? shape.slice(0, 1) : shape;
  if (isRun && elementCount(own) > contents.shape[rank] && !empty && !context.blind) {
    throw new ScopeError(
      'failed',
      `${label} has ${contents.shape[rank]} elements, not ${amount(elementCount(own))}. Give a smaller shape.`
    );
  }
  const view = spread(isRun ? pick(contents, rank, 0) : contents, own, label);
  if (empty) {
    view.pieces = [];
  }
  await requireMapped(context, view, label);
  return own.length < shape.length ? withShape(context, view, shape.slice(1), label) : view;
}
