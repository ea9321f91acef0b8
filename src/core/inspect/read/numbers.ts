import { elementCount, isComplex, type Dtype } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { CopyRequest, Scalar } from '../inspector';
import { PLACEHOLDER, postfix, RemediableError } from '../memory/advice';
import type { Context } from '../memory/context';
import type { Operand } from '../memory/expression';
import { aType, claims, noLength } from '../memory/messages';
import { hasBareBases, isReserved, nameOf, ownership, scalarOf } from '../memory/types';
import {
  blocksOf,
  filledCount,
  MAX_DIMENSIONS,
  MAX_EMPTY_EXTENT,
  squeeze,
  type View
} from '../memory/view';
import { enter, roleOf, sample, subjectOf } from './descend';
import { cyclicType, MAX_DEPTH, open } from './open';
import { formatOf, onlyWhole } from './sparse/formats';
import { readerFor } from './std';
import { asColumns, isEntry, isPair, numberPair } from './std/pair';
import { walk } from './walk';

/** A view whose elements are numbers, and what they become in a snapshot. */
export interface Numbers {
  view: View;
  scalar: Scalar;
  /** The type of the second column, for pairs whose members differ. */
  secondScalar?: Scalar;
  dtype: Dtype;
  notes: string[];
  /** Whether its rows are the keys and values of a map. */
  isMap?: boolean;
}

/** Opens containers, wrappers and pointers down to numbers. With `most`, later rows are not looked at. */
export async function numbersIn(
  context: Context,
  start: View,
  label: string,
  most?: number
): Promise<Numbers> {
  let view = start;
  const rows = { partial: false, ragged: filledCount(view) < elementCount(view.shape) };
  const notes = new Set<string>();
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const scalar = scalarOf(view.type);
    if (scalar) {
      return describe(squeeze(view, 0), [scalar], label, rows, notes);
    }
    if (ownership(view.type) === 'one' && /^std::shared_ptr<[\w ]+>$/.test(nameOf(view.type))) {
      notes.add('A shared_ptr is read as one element. For an array, give its length: p,n');
    }
    const entry =
      view.shape.length === 1 && isEntry(view.type) && (await numberPair(context, view.type));
    if (entry) {
      const scalars = [entry.first, entry.second];
      return { ...describe(asColumns(view, entry), scalars, label, rows, notes), isMap: true };
    }
    await refuseBarePointer(context, view, label, start);
    const contents = await enter(context, view, label, most);
    if (!contents) {
      const pair = await numberPair(context, view.type);
      if (!pair) {
        throw noSpec(context, view, label, start);
      }
      const columns = squeeze(asColumns(view, pair), 0);
      return describe(columns, [pair.first, pair.second], label, rows, notes);
    }
    rows.partial ||= !!contents.partial;
    rows.ragged ||= !!contents.ragged;
    view = squeeze(contents, view.shape.length);
  }
  throw cyclicType(label);
}

/** A pointer to a number is nearly always an array, and its first element alone would mislead. */
async function refuseBarePointer(
  context: Context,
  view: View,
  label: string,
  start: View
): Promise<void> {
  // Opening one of these would walk it, and it is no pointer.
  if (readerFor(view.type)) {
    return;
  }
  const [inner, element] = sample(context, view);
  const contents = await open(inner, element, subjectOf(view, label), inner.specs, 0);
  let target = contents?.role === 'pointer' ? contents.type : undefined;
  while (target?.kind === 'pointer') {
    target = target.target;
  }
  if (target?.kind === 'other' || target?.kind === 'function') {
    throw new ScopeError(
      'unplottable',
      `${subjectOf(view, label)} is ${aType(view.type)}, which does not point to numbers. If they are numbers, cast it to their type in a cell, and plot that variable.`
    );
  }
  const owned = ownership(view.type);
  if (
    !target ||
    (owned === 'one' && target === contents?.type) ||
    (!scalarOf(target) && owned !== 'array')
  ) {
    return;
  }
  if (view.shape.length) {
    const [rows, cols] = [`${PLACEHOLDER}rows`, `${PLACEHOLDER}cols`];
    throw new RemediableError(
      'unplottable',
      `Each element of ${label} is ${aType(view.type)} with no length.`,
      'Give their length after a comma.',
      {
        candidates: ({ text }) =>
          start.shape.length
            ? [`${text},${cols}`]
            : [`${text},${rows},${cols}`, `${postfix(text)}[${view.shape.map(() => ':')}],${cols}`],
        advice: expression => `Plot ${expression} to read cols elements from each.`
      }
    );
  }
  const isNull = !inner.blind && contents?.pieces[0].address === 0;
  throw noLength(label, view.type, contents!.type, isNull);
}

/** The members that a user may mean. Those of a library's class are its insides. */
async function plainMembers(context: Context, view: View): Promise<string[]> {
  if (isPair(view.type)) {
    return ['second', 'first'];
  }
  if (hasBareBases(view.type) || nameOf(view.type).startsWith('std::')) {
    return [];
  }
  const [inner, element] = sample(context, view);
  return (await inner.memberNames(element)).filter(name => !isReserved(name));
}

/** The ways to write all the elements of an operand so that a member can follow. */
async function stemsOf(context: Context, operand: Operand, needsSlice: boolean): Promise<string[]> {
  const path = postfix(operand.path.text);
  if (operand.kind === 'path') {
    return [needsSlice ? `${path}[:]` : path];
  }
  const { lengths } = operand;
  const { view } = await walk(context, operand.path);
  // A pointer to pointers spends one length on each level.
  if ((await enter(context.blinded(), view, path))?.type.kind === 'pointer') {
    return [`${path}[${lengths.map(length => `:${length}`).join(', ')}]`];
  }
  const factors = lengths.map(length => (/^[\w.]+$/.test(length) ? length : `(${length})`));
  const isPointer = (await roleOf(context, view, path)) === 'pointer';
  return [`${path}[:${isPointer ? factors.join('*') : ''}]`];
}

function noSpec(context: Context, view: View, label: string, start: View): ScopeError {
  const { type, shape } = view;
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
  const fault = `${subject}, and no spec says where that keeps its numbers.`;
  if (problem) {
    return new ScopeError('unplottable', `${fault} A spec file has a mistake. ${problem.message}`);
  }
  const member = shape.length ? 'a member of each' : 'one of its members';
  const spec = `or add ${nameOf(type)} to cppscope.spec.json beside the notebook.`;
  return new RemediableError('unplottable', fault, `Plot ${member}, ${spec}`, {
    async candidates(operand) {
      const stems = await stemsOf(context, operand, !!shape.length && !start.shape.length);
      const names = await plainMembers(context, view);
      return names.flatMap(name => stems.map(stem => `${stem}.${name}`));
    },
    advice: expression => `Plot ${member}, as in ${expression}, ${spec}`
  });
}

const DTYPE_OF = { longdouble: 'float64', complexlongdouble: 'complex128', bit: 'bool' } as const;

function dtypeOf(scalar: Scalar): Dtype {
  return scalar in DTYPE_OF ? DTYPE_OF[scalar as keyof typeof DTYPE_OF] : (scalar as Dtype);
}

function describe(
  view: View,
  scalars: Scalar[],
  label: string,
  rows: { partial: boolean; ragged: boolean },
  notes: Set<string>
): Numbers {
  if (view.shape.length > MAX_DIMENSIONS) {
    throw new RemediableError(
      'limit',
      `${label} has ${view.shape.length} dimensions, and the limit is ${MAX_DIMENSIONS}.`,
      'Index some of them.',
      {
        candidates: ({ text }) => [`${postfix(text)}[0]`],
        advice: expression => `Index some of them, as in ${expression}.`
      }
    );
  }
  if (view.shape.includes(0) && view.shape.some(extent => extent > MAX_EMPTY_EXTENT)) {
    throw claims(label, view.shape);
  }
  const [scalar, second = scalar] = scalars;
  const secondScalar = second === scalar ? undefined : second;
  const ragged = rows.partial ? rows.ragged : filledCount(view) < elementCount(view.shape);
  let dtype = dtypeOf(scalar);
  if (ragged) {
    notes.add('Shorter rows are padded with NaN');
  }
  if (ragged || secondScalar) {
    dtype = isComplex(dtype) ? 'complex128' : 'float64';
    scalars.flatMap(roundingNotes).forEach(note => notes.add(note));
  }
  if (scalars.some(each => each.endsWith('longdouble'))) {
    notes.add(`long double is shown as ${dtype}`);
  }
  return { view, scalar, secondScalar, dtype, notes: [...notes] };
}

/** What to say when a scalar has to become float64. */
export function roundingNotes(scalar: Scalar): string[] {
  return scalar.endsWith('int64') ? [`${scalar} is shown as float64`] : [];
}

export function copyRequest({ view, scalar, secondScalar, dtype }: Numbers): CopyRequest {
  return { scalar, secondScalar, dtype, shape: view.shape, blocks: blocksOf(view) };
}
