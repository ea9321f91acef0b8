import { elementCount } from '../../data/dtype';
import { ScopeError } from '../../data/errors';
import type { CppType, Place } from '../inspector';
import type { Context } from '../memory/context';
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
import type { Dimensions, Recipe } from '../spec/entry';
import type { Match } from '../spec/specs';
import { printTypeName } from '../spec/typename';
import type { Evaluator, Pointer } from './evaluate';

/** One spec entry at work on one object. */
export class RecipeInterpreter {
  constructor(
    private readonly context: Context,
    private readonly object: Place,
    private readonly match: Match,
    private readonly label: string,
    private readonly evaluator: Evaluator
  ) {}

  /** Null if the entry's `When` turns the object down. */
  async contents(): Promise<Contents | null> {
    const { when, assert, recipe } = this.match.entry;
    const reads = this.context.reads;
    const holds = !when || (await this.evaluator.truth(when));
    // Blind, a condition on the object's own members is unknown, not false.
    if (!holds && !(this.context.blind && this.context.reads !== reads)) {
      return null;
    }
    const contents = await this.follow(recipe);
    if (assert && !(await this.evaluator.truth(assert)) && !this.context.blind) {
      throw uninitialized(this.label, 'has members that contradict each other');
    }
    return contents;
  }

  private async follow(recipe: Recipe): Promise<Contents> {
    if (recipe.kind === 'wrapper') {
      const empty =
        recipe.hasValue && !(await this.evaluator.truth(recipe.hasValue)) && !this.context.blind;
      const view = strided(await this.evaluator.place(recipe.data));
      return { role: 'wrapper', ...view, pieces: empty ? [] : view.pieces };
    }
    const pointer = await this.evaluator.pointer(recipe.pointer);
    const type = await this.elementType(recipe, pointer);
    const first = { type, address: pointer.address };
    if (recipe.kind === 'pointer') {
      return { role: 'pointer', ...strided(first) };
    }
    if (recipe.kind === 'range') {
      const last = await this.evaluator.pointer(recipe.last);
      if (pointer.target && !last.target) {
        throw new SpecMismatch('MemberLast must be a pointer. For a count, use MemberSize.');
      }
      return this.array(first, [this.countUpTo(first, last)], [type.size], pointer);
    }
    const shape = await this.dimensions(recipe.shape);
    const given = recipe.strides ?? recipe.byteStrides;
    const strides = given
      ? (await this.dimensions(given)).map(stride => stride * (recipe.strides ? type.size : 1))
      : packed(shape, type.size, !recipe.rowMajor || (await this.evaluator.truth(recipe.rowMajor)));
    if (strides.length !== shape.length && !this.context.blind) {
      throw uninitialized(
        this.label,
        `has ${strides.length} strides for ${shape.length} dimensions`
      );
    }
    return this.array(first, shape, strides, pointer);
  }

  private countUpTo(first: Place, last: Pointer): number {
    const count = (last.address - first.address) / first.type.size;
    if (this.context.blind) {
      return Math.max(0, Math.floor(count));
    }
    if (count < 0) {
      throw uninitialized(this.label, 'ends before it begins');
    }
    if (!Number.isInteger(count)) {
      throw uninitialized(this.label, 'does not hold a whole number of elements');
    }
    return count;
  }

  private array(first: Place, shape: number[], strides: number[], { end }: Pointer): Contents {
    if (this.context.blind) {
      const extents = shape.map(extent => Math.max(0, extent));
      return { role: 'array', ...strided(first, extents) };
    }
    const most = elementCount(shape) ? Number.MAX_SAFE_INTEGER : MAX_EMPTY_EXTENT;
    if (shape.some(extent => extent < 0 || extent > most)) {
      throw claims(this.label, shape);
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
        throw claims(this.label, shape, ', which is more than its storage holds');
      }
      if (first.address === 0) {
        throw claims(this.label, shape, ' at a null pointer');
      }
      if (low < 0 || !Number.isSafeInteger(low + length)) {
        throw claims(this.label, shape, ' in unmapped memory');
      }
    }
    return { role: 'array', ...view };
  }

  private async elementType(
    recipe: Exclude<Recipe, { kind: 'wrapper' }>,
    { target, end }: Pointer
  ): Promise<CppType> {
    const { element } = recipe;
    const severalAxes =
      recipe.kind === 'array' && Array.isArray(recipe.shape) && recipe.shape.length > 1;
    let type = element ? await this.namedType(element) : target;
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

  private async namedType(element: string): Promise<CppType> {
    const capture = this.match.captures.get(element);
    const name = capture ? printTypeName(capture.name) : element;
    // A user's class may well be called `float32`, so only C++'s own names skip the question.
    const known = capture && /\d$/.test(name) ? undefined : numberType(name);
    if (known) {
      return known;
    }
    let type: CppType | null = capture?.route ? this.object.type : null;
    for (const step of capture?.route ?? []) {
      if (type) {
        type =
          step !== 'target'
            ? await this.context.inspector.argument(type, step)
            : 'target' in type
              ? type.target
              : null;
      }
    }
    if (!type) {
      throw new SpecMismatch(
        `Element is ${name}, which is not a type that the kernel can describe.`
      );
    }
    return type;
  }

  private async dimensions(source: Dimensions): Promise<number[]> {
    const values: bigint[] = [];
    if (Array.isArray(source)) {
      for (const formula of source) {
        values.push(await this.evaluator.integer(formula));
      }
      return values.map(Number);
    }
    if (source.kind === 'capture') {
      return this.evaluator.pack(source.name).map(Number);
    }
    const { type, shape, pieces } = await this.evaluator.container(source);
    if (!isInteger(type)) {
      throw new SpecMismatch(`A shape or stride is ${aType(type)}, but an integer is needed.`);
    }
    const rank = elementCount(shape);
    if (rank > 64) {
      throw uninitialized(this.label, `claims ${rank} dimensions`);
    }
    if (rank > MAX_DIMENSIONS) {
      throw new ScopeError(
        'limit',
        `${this.label} has ${rank} dimensions, and the limit is ${MAX_DIMENSIONS}. Reshape it in C++.`
      );
    }
    for (const [address] of pieces.flatMap(piece => [...positions(piece)])) {
      values.push(await this.context.integer({ type, address }));
    }
    return values.map(Number);
  }
}
