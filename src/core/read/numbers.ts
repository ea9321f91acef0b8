import { elementCount, isComplex, type Dtype } from '../dtype';
import { ScopeError } from '../errors';
import type { Context } from './context';
import { enter, sample, subjectOf } from './descend';
import type { CopyRequest, CppType, Scalar } from './inspector';
import { aType, noLength } from './messages';
import { endless, MAX_DEPTH, open } from './open';
import { formatOf, onlyWhole } from './sparse/formats';
import { nameOf, scalarOf } from './types';
import { blocksOf, filledCount, MAX_DIMENSIONS, squeeze, type View } from './view';

/** A view whose elements are numbers, and what they become in a snapshot. */
export interface Numbers {
  view: View;
  scalar: Scalar;
  dtype: Dtype;
  notes: string[];
}

/** Opens containers, wrappers and pointers down to numbers. With `most`, later rows are not looked at. */
export async function numbersIn(
  context: Context,
  start: View,
  label: string,
  most?: number
): Promise<Numbers> {
  let view = start;
  let sampled = false;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const scalar = scalarOf(view.type);
    if (scalar) {
      return describe(squeeze(view, 0), scalar, label, sampled);
    }
    await refuseBarePointer(context, view, label);
    const contents = await enter(context, view, label, most);
    if (!contents) {
      throw noSpec(context, view, label);
    }
    if (
      most !== undefined &&
      filledCount(view) > most &&
      contents.pieces.length > view.pieces.length
    ) {
      sampled = true;
    }
    view = squeeze(contents, view.shape.length);
  }
  throw endless(label);
}

/** A pointer to a number is nearly always an array, and its first element alone would mislead. */
async function refuseBarePointer(context: Context, view: View, label: string): Promise<void> {
  const [inner, element] = sample(context, view);
  const contents = await open(inner, element, subjectOf(view, label));
  let target = contents?.role === 'pointer' ? contents.type : undefined;
  while (target?.kind === 'pointer') {
    target = target.target;
  }
  if (target?.kind === 'other' || target?.kind === 'function') {
    throw new ScopeError(
      'unplottable',
      `${subjectOf(view, label)} is ${aType(view.type)}, which does not point to numbers. If they are numbers, cast it to their type.`
    );
  }
  if (!target || !scalarOf(target)) {
    return;
  }
  if (view.shape.length) {
    throw new ScopeError(
      'unplottable',
      `Each element of ${label} is ${aType(view.type)} with no length. Plot ${label},rows,cols to read cols elements from each.`
    );
  }
  throw noLength(label, view.type, !inner.blind && contents?.pieces[0].address === 0);
}

function noSpec(
  context: Context,
  { type, shape }: { type: CppType; shape: number[] },
  label: string
): ScopeError {
  const subject = `${shape.length ? 'Each element of ' : ''}${label} is ${aType(type)}`;
  if (type.kind !== 'class') {
    return new ScopeError('unplottable', `${subject}, which holds no numbers to plot.`);
  }
  if (formatOf(type)) {
    return onlyWhole(shape.length ? `Each element of ${label}` : label);
  }
  const problem = context.specs.problemFor(type.name);
  if (problem?.certain) {
    return new ScopeError('unplottable', problem.message);
  }
  const member = shape.length
    ? `a member of each, as in ${label.endsWith(':]') ? label : `${label}[:]`}.name`
    : 'one of its members';
  const advice = problem
    ? `A spec file has a mistake. ${problem.message}`
    : `Plot ${member}, or add ${nameOf(type)} to cppscope.spec.json beside the notebook.`;
  return new ScopeError(
    'unplottable',
    `${subject}, and no spec says where that keeps its numbers. ${advice}`
  );
}

function describe(view: View, scalar: Scalar, label: string, sampled: boolean): Numbers {
  if (view.shape.length > MAX_DIMENSIONS) {
    throw new ScopeError(
      'limit',
      `${label} has ${view.shape.length} dimensions, and the limit is ${MAX_DIMENSIONS}. Index some of them, as in ${label}[0].`
    );
  }
  let dtype: Dtype =
    scalar === 'longdouble' ? 'float64' : scalar === 'complexlongdouble' ? 'complex128' : scalar;
  const notes = dtype === scalar ? [] : [`long double is shown as ${dtype}`];
  const ragged = sampled
    ? view.pieces.some(piece => piece.shape.at(-1) !== view.shape.at(-1))
    : filledCount(view) < elementCount(view.shape);
  if (ragged) {
    dtype = isComplex(dtype) ? 'complex128' : 'float64';
    notes.push('Shorter rows are padded with NaN', ...roundingNotes(scalar));
  }
  return { view, scalar, dtype, notes };
}

/** What to say when a scalar has to become float64. */
export function roundingNotes(scalar: Scalar): string[] {
  return scalar.endsWith('int64') ? [`${scalar} is shown as float64`] : [];
}

export function copyRequest({ view, scalar, dtype }: Numbers): CopyRequest {
  return { scalar, dtype, shape: view.shape, blocks: blocksOf(view) };
}
