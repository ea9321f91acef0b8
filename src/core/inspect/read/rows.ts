import { hasCode } from '../../data/errors';
import type { Place } from '../inspector';
import type { Context } from '../memory/context';
import { SpecMismatch } from '../memory/mismatch';
import { isInteger } from '../memory/types';
import { packed, type Contents, type View } from '../memory/view';
import type { Formula } from '../spec/formula';
import type { Match } from '../spec/specs';
import { Evaluator } from './evaluate';

/** Opens the object at an address at once, or gives undefined to leave it to the full evaluator. */
export type FastPath<Inner> = (address: number) => Inner | undefined;

/** NaN if the bytes are not fetched yet, or are no exact and non-negative number. */
type Field = (address: number) => number;

/**
 * Evaluating formulas anew for each of a million rows takes a minute. Where an entry only names
 * plain members, as for std::vector, their offsets are found once. Whatever looks wrong is left to
 * the full evaluator, which words the refusal.
 */
export async function rowFastPath(
  context: Context,
  element: Place,
  { type, role, match }: Contents
): Promise<FastPath<Contents> | undefined> {
  const conditions = context.specs.matches(element.type.name).flat();
  if (!match || role !== 'array' || !conditions.includes(match)) {
    return undefined;
  }
  const { recipe, assert } = match.entry;
  const fields = new Fields(context, element, match);
  for (const other of conditions) {
    const { when } = other.entry;
    if (when && (await new Fields(context, element, other).constant(when)) === undefined) {
      return undefined;
    }
  }
  if (recipe.kind !== 'range' && recipe.kind !== 'array') {
    return undefined;
  }
  const start = await fields.pointer(recipe.pointer);
  const holds = assert ? await fields.ordered(assert) : () => true;
  let extents: (Field | undefined)[] = [undefined];
  let rowMajor: number | undefined = 1;
  if (recipe.kind === 'range') {
    const last = await fields.pointer(recipe.last);
    extents = [start && last && (address => (last(address) - start(address)) / type.size)];
  } else if (Array.isArray(recipe.shape) && !recipe.strides && !recipe.byteStrides) {
    extents = [];
    for (const formula of recipe.shape) {
      extents.push(await fields.count(formula));
    }
    rowMajor = recipe.rowMajor ? await fields.constant(recipe.rowMajor) : 1;
  }
  if (!start || !holds || rowMajor === undefined || !extents.every(extent => !!extent)) {
    return undefined;
  }
  const origin = extents.map(() => 0);
  const flat = [type.size];
  return object => {
    const address = start(object);
    const shape = extents.map(extent => extent(object));
    const count = shape.reduce((product, extent) => product * extent, 1);
    const sound =
      shape.every(extent => extent >>> 0 === extent && extent < 2 ** 31) &&
      Number.isSafeInteger(address + count * type.size) &&
      (address > 0 || !count) &&
      holds(object);
    const strides = shape.length === 1 ? flat : packed(shape, type.size, !!rowMajor);
    const pieces: View['pieces'] = count ? [{ address, origin, shape, strides }] : [];
    return sound ? { role, type, shape, pieces } : undefined;
  };
}

/** Finds what a formula means for every object of a type: that is so if it reads nothing. */
class Fields {
  private readonly blind: Context;
  private readonly evaluator: Evaluator;

  constructor(
    context: Context,
    private readonly element: Place,
    { captures }: Match
  ) {
    this.blind = context.blinded();
    this.evaluator = new Evaluator(this.blind, element, captures, '', () => Promise.resolve(null));
  }

  async constant(formula: Formula): Promise<number | undefined> {
    const value = await this.fixed(() => this.evaluator.integer(formula));
    return value === undefined ? value : Number(value);
  }

  async pointer(formula: Formula): Promise<Field | undefined> {
    const place = await this.fixed(() => this.evaluator.place(formula));
    return place?.type.kind === 'pointer' ? this.field(place) : undefined;
  }

  async count(formula: Formula): Promise<Field | undefined> {
    const value = await this.constant(formula);
    if (value !== undefined) {
      return () => value;
    }
    const place = await this.fixed(() => this.evaluator.place(formula));
    return place && isInteger(place.type) && place.type.size === 8 ? this.field(place) : undefined;
  }

  /** `a <= b` of two pointers. */
  async ordered(formula: Formula): Promise<((address: number) => boolean) | undefined> {
    if (formula.kind !== 'binary' || formula.operator !== '<=') {
      return undefined;
    }
    const [left, right] = [await this.pointer(formula.left), await this.pointer(formula.right)];
    return left && right && (address => left(address) <= right(address));
  }

  private field(place: Place): Field {
    const offset = place.address - this.element.address;
    return address => {
      const value = this.blind.memory.word(address + offset) ?? NaN;
      return value <= Number.MAX_SAFE_INTEGER ? value : NaN;
    };
  }

  private async fixed<T>(evaluate: () => Promise<T>): Promise<T | undefined> {
    const reads = this.blind.reads;
    try {
      const value = await evaluate();
      return this.blind.reads === reads ? value : undefined;
    } catch (error) {
      if (error instanceof SpecMismatch || hasCode(error, 'unmapped', 'unplottable')) {
        return undefined;
      }
      throw error;
    }
  }
}
