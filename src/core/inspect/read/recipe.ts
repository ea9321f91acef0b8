import { elementCount } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { CppType, Place } from '../inspector';
import { aType, claims, uninitialized } from '../memory/messages';
import { SpecMismatch } from '../memory/mismatch';
import { isInteger } from '../memory/types';
import {
  MAX_DIMENSIONS,
  MAX_EMPTY_EXTENT,
  packed,
  positions,
  span,
  strided,
  type Contents
} from '../memory/view';
import { numberType } from '../spec/elements';
import type { Dimensions, Entry, Recipe } from '../spec/entry';
import { printTypeName } from '../spec/typename';
import type { Evaluator, Pointer } from './evaluate';

/** Applies one spec entry to the evaluator's object. Null if the entry's `When` turns it down. */
export async function applyEntry(evaluator: Evaluator, entry: Entry): Promise<Contents | null> {
  const { context, label } = evaluator;
  const { when, assert, recipe } = entry;
  const reads = context.reads;
  const holds = !when || (await evaluator.truth(when));
  // Blind, a condition on the object's own members is unknown, not false.
  if (!holds && !(context.blind && context.reads !== reads)) {
    return null;
  }
  const contents = await follow(evaluator, recipe);
  if (assert && !(await evaluator.truth(assert)) && !context.blind) {
    throw uninitialized(label, 'has members that contradict each other');
  }
  return contents;
}

async function follow(evaluator: Evaluator, recipe: Recipe): Promise<Contents> {
  const { context, label } = evaluator;
  if (recipe.kind === 'wrapper') {
    const empty = recipe.hasValue && !(await evaluator.truth(recipe.hasValue)) && !context.blind;
    const view = strided(await evaluator.place(recipe.data));
    return { role: 'wrapper', ...view, pieces: empty ? [] : view.pieces };
  }
  const pointer = await evaluator.pointer(recipe.pointer);
  const type = await elementType(evaluator, recipe, pointer);
  const first = { type, address: pointer.address };
  if (recipe.kind === 'pointer') {
    return { role: 'pointer', ...strided(first) };
  }
  if (recipe.kind === 'range') {
    const last = await evaluator.pointer(recipe.last);
    if (pointer.target && !last.target) {
      throw new SpecMismatch('MemberLast must be a pointer. For a count, use MemberSize.');
    }
    return array(evaluator, first, [countUpTo(evaluator, first, last)], [type.size], pointer);
  }
  const shape = await dimensions(evaluator, recipe.shape);
  const given = recipe.strides ?? recipe.byteStrides;
  const strides = given
    ? (await dimensions(evaluator, given)).map(stride => stride * (recipe.strides ? type.size : 1))
    : packed(shape, type.size, !recipe.rowMajor || (await evaluator.truth(recipe.rowMajor)));
  if (strides.length !== shape.length && !context.blind) {
    throw uninitialized(label, `has ${strides.length} strides for ${shape.length} dimensions`);
  }
  return array(evaluator, first, shape, strides, pointer);
}

function countUpTo({ context, label }: Evaluator, first: Place, last: Pointer): number {
  const count = (last.address - first.address) / first.type.size;
  if (context.blind) {
    return Math.max(0, Math.floor(count));
  }
  if (count < 0) {
    throw uninitialized(label, 'ends before it begins');
  }
  if (!Number.isInteger(count)) {
    throw uninitialized(label, 'does not hold a whole number of elements');
  }
  return count;
}

function array(
  { context, label }: Evaluator,
  first: Place,
  shape: number[],
  strides: number[],
  { end }: Pointer
): Contents {
  if (context.blind) {
    const extents = shape.map(extent => Math.max(0, extent));
    return { role: 'array', ...strided(first, extents) };
  }
  const most = elementCount(shape) ? Number.MAX_SAFE_INTEGER : MAX_EMPTY_EXTENT;
  if (shape.some(extent => extent < 0 || extent > most)) {
    throw claims(label, shape);
  }
  const view = strided(first, shape, strides);
  for (const piece of view.pieces) {
    const [low, length] = span(piece, first.type.size);
    if (end !== undefined && low + length > end) {
      const held = (end - first.address) / first.type.size;
      if (first.type.kind === 'class' && shape.length > 1 && shape.includes(held)) {
        throw new SpecMismatch(
          `MemberPointer holds ${held} objects, and the shape asks for ${elementCount(shape)}. If they are the rows, name that member as MemberData under Wrappers.`
        );
      }
      throw claims(label, shape, ', which is more than its storage holds');
    }
    if (first.address === 0) {
      throw claims(label, shape, ' at a null pointer');
    }
    if (low < 0 || !Number.isSafeInteger(low + length)) {
      throw claims(label, shape, ' in unmapped memory');
    }
  }
  return { role: 'array', ...view };
}

async function elementType(
  evaluator: Evaluator,
  recipe: Exclude<Recipe, { kind: 'wrapper' }>,
  { target, end }: Pointer
): Promise<CppType> {
  const { element } = recipe;
  const severalAxes =
    recipe.kind === 'array' && Array.isArray(recipe.shape) && recipe.shape.length > 1;
  let type = element ? await namedType(evaluator, element) : target;
  // Inline storage `T data[R][C]` under a shape means its numbers, not its rows.
  while (!element && severalAxes && end !== undefined && type?.kind === 'array') {
    type = type.target;
  }
  if (!type?.size || /^(const )?void( const)?$/.test(type.name)) {
    throw new SpecMismatch(
      'MemberPointer does not say what it points to. Name a pointer, or add Element.'
    );
  }
  return type;
}

async function namedType(
  { context, self, captures }: Evaluator,
  element: string
): Promise<CppType> {
  const capture = captures.get(element);
  const name = capture ? printTypeName(capture.name) : element;
  // A user's class may well be called `float32`, so only C++'s own names skip the question.
  const known = capture && /\d$/.test(name) ? undefined : numberType(name);
  if (known) {
    return known;
  }
  let type: CppType | null = capture?.route ? self.type : null;
  for (const step of capture?.route ?? []) {
    if (step === 'target') {
      type = type && 'target' in type ? type.target : null;
    } else {
      type &&= await context.inspector.argument(type, step);
    }
  }
  if (!type) {
    throw new SpecMismatch(`Element is ${name}, which is not a type that the kernel can describe.`);
  }
  return type;
}

async function dimensions(evaluator: Evaluator, source: Dimensions): Promise<number[]> {
  const { context, label } = evaluator;
  const values: bigint[] = [];
  if (Array.isArray(source)) {
    for (const formula of source) {
      values.push(await evaluator.integer(formula));
    }
    return values.map(Number);
  }
  if (source.kind === 'capture') {
    return evaluator.pack(source.name).map(Number);
  }
  const { type, shape, pieces } = await evaluator.container(source);
  if (!isInteger(type)) {
    throw new SpecMismatch(`A shape or stride is ${aType(type)}, but an integer is needed.`);
  }
  const rank = elementCount(shape);
  if (rank > 64) {
    throw uninitialized(label, `claims ${rank} dimensions`);
  }
  if (rank > MAX_DIMENSIONS) {
    throw new ScopeError(
      'limit',
      `${label} has ${rank} dimensions, and the limit is ${MAX_DIMENSIONS}. Reshape it in C++.`
    );
  }
  for (const [address] of pieces.flatMap(piece => [...positions(piece)])) {
    values.push(await context.integer({ type, address }));
  }
  return values.map(Number);
}
