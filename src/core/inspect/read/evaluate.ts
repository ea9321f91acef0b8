import type { CppType, Place } from '../inspector';
import type { Context } from '../memory/context';
import { WORD } from '../memory/memory';
import { aType, badPointer, noValue, uninitialized } from '../memory/messages';
import { SpecMismatch, MissingMember } from '../memory/mismatch';
import { isInteger } from '../memory/types';
import { filledCount, span, type Contents } from '../memory/view';
import type { Formula, FunctionName } from '../spec/formula';
import { typeNameOf } from '../spec/names';
import type { Captures } from '../spec/pattern';
import { BUILT_IN_SPECS, type Specs } from '../spec/specs';
import { argumentsOf, printTypeName, type TypeName } from '../spec/typename';
import { calculate } from './arithmetic';

/** Where elements start. A plain number has no type, and only a container knows its end. */
export interface Pointer {
  target?: CppType;
  address: number;
  end?: number;
}

type Value = bigint | Place | Pointer;

const isPlace = (value: Value): value is Place => typeof value === 'object' && 'type' in value;

/** Computes a spec's formulas for one object. */
export class Evaluator {
  /** A view of a view asks much of its parent, which would take time exponential in the depth. */
  private readonly opened = new Map<string, Contents | null>();

  constructor(
    readonly context: Context,
    readonly self: Place,
    readonly captures: Captures,
    readonly label: string,
    private readonly open: (place: Place, specs?: Specs) => Promise<Contents | null>
  ) {}

  async integer(formula: Formula): Promise<bigint> {
    const value = await this.scalar(await this.value(formula));
    if (typeof value !== 'bigint') {
      throw new SpecMismatch(
        `${describe(formula)} is a pointer or an array, but an integer is needed.`
      );
    }
    return value;
  }

  async truth(formula: Formula): Promise<boolean> {
    return numeric(await this.scalar(await this.value(formula))) !== 0n;
  }

  async pointer(formula: Formula): Promise<Pointer> {
    const value = await this.scalar(await this.value(formula));
    return typeof value === 'bigint' ? { address: Number(value) } : value;
  }

  async place(formula: Formula): Promise<Place> {
    const value = await this.value(formula);
    if (!isPlace(value)) {
      throw new SpecMismatch(`${describe(formula)} is not a member.`);
    }
    return value;
  }

  /** The array that a member is, holds or points to. */
  async container(formula: Formula): Promise<Contents> {
    const place = await this.place(formula);
    const contents = await this.contents(place);
    if (contents?.role !== 'array') {
      throw new SpecMismatch(
        `${describe(formula)} is ${aType(place.type)}, but a container is needed.`
      );
    }
    return contents;
  }

  /** The arguments of a `$Name` that matched a list of integers, such as `Sizes<2, 3>`. */
  pack(name: string): bigint[] {
    const list = this.captures.get(name)!.name;
    if (!list.parts.at(-1)?.args) {
      throw new SpecMismatch(
        `${name} is ${printTypeName(list)}, but a template of integers is needed.`
      );
    }
    return argumentsOf(list).map(item => constant(item, `An argument of ${name}`));
  }

  private async contents(place: Place): Promise<Contents | null> {
    const key = `${place.address} ${place.type.id}`;
    if (!this.opened.has(key)) {
      this.opened.set(key, await this.innermost(place, true));
    }
    return this.opened.get(key) ?? null;
  }

  private async value(formula: Formula): Promise<Value> {
    switch (formula.kind) {
      case 'integer':
        return formula.value;
      case 'self':
        return this.self;
      case 'capture':
        return constant(this.captures.get(formula.name)!.name, formula.name);
      case 'member':
        return this.member(await this.place(formula.of), formula.name);
      case 'index':
        return this.element(await this.pointer(formula.of), await this.integer(formula.index));
      case 'vectorEdge':
        return this.vectorEdge(await this.place(formula.of), formula.edge);
      case 'choice':
        return this.value((await this.truth(formula.condition)) ? formula.yes : formula.no);
      case 'unary':
        return this.unary(formula.operator, formula.operand);
      case 'binary':
        return this.binary(formula.operator, formula.left, formula.right);
      case 'call':
        return this.call(formula.name, formula.args);
    }
  }

  private async member(object: Place, name: string): Promise<Place> {
    const member = await this.context.member(object, name);
    if (member) {
      return member;
    }
    const mayPoint =
      object !== this.self &&
      object.type.kind === 'class' &&
      this.context.specs
        .matches(object.type.name)
        .flat()
        .some(({ entry }) => entry.recipe.kind === 'pointer');
    if (object.type.kind !== 'pointer' && !mayPoint) {
      throw new MissingMember(object, name);
    }
    const target = this.element((await this.scalar(object)) as Pointer, 0n);
    if (target.address === 0 && !this.context.blind) {
      throw badPointer(`The pointer to ${name} in ${this.label}`, 0);
    }
    return (
      (await this.context.member(target, name)) ?? Promise.reject(new MissingMember(target, name))
    );
  }

  private element({ target, address, end = Infinity }: Pointer, index: bigint): Place {
    if (!target) {
      throw new SpecMismatch('A number has no elements.');
    }
    const place = { type: target, address: address + Number(index) * target.size };
    if (place.address >= end && !this.context.blind) {
      throw uninitialized(this.label, `has no element ${index} in a member that its spec reads`);
    }
    return place;
  }

  /** The built-in entry knows each library's members, whatever a user's file says of std::vector. */
  private async vectorEdge(vector: Place, edge: 'first' | 'last'): Promise<Pointer> {
    const contents = await this.open(vector, BUILT_IN_SPECS);
    if (contents?.role !== 'array') {
      throw new MissingMember(vector, '_Mypair');
    }
    const first = startOf(contents);
    return edge === 'first' ? first : { ...first, address: first.end ?? first.address };
  }

  private async unary(operator: string, operand: Formula): Promise<Value> {
    switch (operator) {
      case '&': {
        const { type, address } = await this.place(operand);
        return { target: type, address };
      }
      case '*':
        return this.element(await this.pointer(operand), 0n);
      case '!':
        return BigInt(!(await this.truth(operand)));
      default:
        return -(await this.integer(operand));
    }
  }

  private async binary(operator: string, first: Formula, second: Formula): Promise<Value> {
    switch (operator) {
      case '??':
        return this.value(first).catch(error =>
          error instanceof MissingMember ? this.value(second) : Promise.reject(error)
        );
      case '&&':
        return BigInt((await this.truth(first)) && (await this.truth(second)));
      case '||':
        return BigInt((await this.truth(first)) || (await this.truth(second)));
    }
    const left = await this.scalar(await this.value(first));
    const right = await this.scalar(await this.value(second));
    if ((typeof left === 'bigint' && typeof right === 'bigint') || /[<>=]/.test(operator)) {
      const result = calculate(operator, numeric(left), numeric(right));
      if (result === undefined && !this.context.blind) {
        throw uninitialized(this.label, 'makes its spec divide by zero');
      }
      return result ?? 0n;
    }
    if (typeof left === 'object' && (operator === '+' || operator === '-')) {
      const size = left.target?.size || 1;
      if (typeof right === 'bigint') {
        const offset = Number(operator === '+' ? right : -right) * size;
        return { ...left, address: left.address + offset };
      }
      if (operator === '-') {
        return (numeric(left) - numeric(right)) / BigInt(size);
      }
    }
    throw new SpecMismatch(
      `${operator} cannot take a pointer there. Write pointer + n, pointer - n or pointer - pointer.`
    );
  }

  private async call(name: FunctionName, [subject, axis]: Formula[]): Promise<Value> {
    if (name === 'sizeof') {
      return BigInt((await this.place(subject)).type.size);
    }
    if (name === 'pointer') {
      const { type, address } = await this.place(subject);
      const offset = axis ? Number(await this.integer(axis)) : 0;
      if (offset < 0 || type.size < offset + 8) {
        throw new SpecMismatch(`${describe(subject)} is too small to hold a pointer.`);
      }
      const word = { type: WORD, address: address + offset };
      return { address: Number(await this.context.integer(word)) };
    }
    if (name === 'argument') {
      const { type } = await this.place(subject);
      const at = Number(await this.integer(axis));
      const found = argumentsOf(typeNameOf(type.name))[at];
      if (!found) {
        throw new SpecMismatch(`${describe(subject)} has no template argument ${at}.`);
      }
      return constant(found, `Template argument ${at} of ${describe(subject)}`);
    }
    if (name === 'rank') {
      const contents = await this.contents(await this.place(subject));
      return BigInt(contents?.role === 'array' ? contents.shape.length : 0);
    }
    const { type, shape, pieces } = await this.container(subject);
    if (name === 'first') {
      if (pieces.length > 1) {
        throw new SpecMismatch(`${describe(subject)} is not stored in one piece.`);
      }
      return { target: type, address: pieces[0]?.address ?? 0 };
    }
    if (name === 'size') {
      return shape.reduce((count, extent) => count * BigInt(extent), 1n);
    }
    const at = Number(await this.integer(axis));
    if (!(at in shape)) {
      throw new SpecMismatch(`${describe(subject)} has no dimension ${at}.`);
    }
    const result = name === 'extent' ? shape[at] : (pieces[0]?.strides[at] ?? 0) / type.size;
    if (!Number.isInteger(result) || pieces.length > 1) {
      throw new SpecMismatch(`${describe(subject)} has no stride in whole elements.`);
    }
    return BigInt(result);
  }

  /** As C++ reads a value: an integer as itself, and an array as a pointer to its start. */
  private async scalar(value: Value): Promise<bigint | Pointer> {
    if (!isPlace(value)) {
      return value;
    }
    if (isInteger(value.type)) {
      return this.context.integer(value);
    }
    if (value.type.kind === 'pointer') {
      return { target: value.type.target, address: Number(await this.context.integer(value)) };
    }
    const contents = await this.innermost(value, false);
    if (!contents) {
      throw new SpecMismatch(
        `It reads ${aType(value.type)} where an integer, a pointer or a container is needed.`
      );
    }
    return contents.role === 'wrapper'
      ? this.scalar({ type: contents.type, address: contents.pieces[0].address })
      : startOf(contents);
  }

  /** Opens wrappers, and pointers if asked, down to the last thing that opens. */
  private async innermost(place: Place, throughPointers: boolean): Promise<Contents | null> {
    let contents = this.present(await this.open(place));
    const roles = throughPointers ? ['wrapper', 'pointer'] : ['wrapper'];
    for (let steps = 0; contents && roles.includes(contents.role); steps++) {
      if (steps > 16) {
        throw new SpecMismatch('Its wrappers lead back to themselves.');
      }
      const inner = await this.open({ type: contents.type, address: contents.pieces[0].address });
      if (!inner) {
        break;
      }
      contents = this.present(inner);
    }
    return contents;
  }

  private present(contents: Contents | null): Contents | null {
    if (contents?.role === 'wrapper' && !contents.pieces.length) {
      throw noValue(`A member of ${this.label}`);
    }
    return contents;
  }
}

function constant(argument: TypeName, label: string): bigint {
  const text = printTypeName(argument);
  if (!/^(-?\d+|true|false)$/.test(text)) {
    throw new SpecMismatch(`${label} is ${text}, but an integer is needed.`);
  }
  return BigInt(text === 'true' ? 1 : text === 'false' ? 0 : text);
}

function numeric(value: bigint | Pointer): bigint {
  if (typeof value === 'object' && !Number.isFinite(value.address)) {
    throw new SpecMismatch('A formula moves a pointer beyond all memory. Correct its offset.');
  }
  return typeof value === 'bigint' ? value : BigInt(value.address);
}

function describe(formula: Formula): string {
  return formula.kind === 'member' ? formula.name : 'A formula';
}

/** A container as a pointer to its first element, as C++ lets an array decay. */
function startOf(contents: Contents): Pointer {
  const { type, pieces, role } = contents;
  const address = pieces[0]?.address ?? 0;
  if (role === 'pointer') {
    return { target: type, address };
  }
  const length = filledCount(contents) * type.size;
  const [low, spanned] = pieces.length ? span(pieces[0], type.size) : [0, 0];
  if (pieces.length > 1 || low !== address || spanned !== length) {
    throw new SpecMismatch(`It takes the start of a container whose elements are not consecutive.`);
  }
  return { target: type, address, end: address + length };
}
