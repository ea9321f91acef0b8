import { allocate, elementCount, isComplex, itemSize, type NumericArray } from '../../data/dtype';
import { hasCode, ScopeError } from '../../data/errors';
import { SnapshotOwner } from '../../data/owner';
import type { Outline, Snapshot } from '../../data/snapshot';
import type { Copy } from '../../data/values';
import type { ReadOptions } from '../evaluation';
import type { CopyRequest, Inspector, Place } from '../inspector';
import { advise, postfix, RemediableError } from '../memory/advice';
import { Context } from '../memory/context';
import { parseExpression, type Expression, type Operand, type Path } from '../memory/expression';
import { Memory } from '../memory/memory';
import { amount, byteSize, uninitialized, Unreadable } from '../memory/messages';
import { nameOf, scalarOf } from '../memory/types';
import { packed, slice, sliceRange, solidRange, squeeze, type View } from '../memory/view';
import type { Specs } from '../spec/specs';
import { CompiledReader } from './compiled';
import { enter, roleOf, sample } from './descend';
import { listEntries, mapsIn } from './keys';
import { copyRequest, numbersIn, type Numbers } from './numbers';
import { MAX_DEPTH } from './open';
import { readDespiteThreads } from './races';
import { sparsePlan, type SparsePlan } from './sparse-plan';
import { copyPair, joinSides, pairUp, requireRealVector, type Pair } from './versus';
import { walk, walkOperand } from './walk';

const MAX_SNAPSHOT_BYTES = 2 ** 30;

/** `head` judges the width of nested containers by this many rows, so that it stays cheap. */
const HEAD_ROWS = 1024;

type Readable = Exclude<Expression, { kind: 'cpp' }>;
type TypedNumbers = Numbers & { cppType: string };

interface Plan {
  outline: Pick<Snapshot, 'cppType' | 'dtype' | 'shape' | 'role'>;
  source: Numbers | Pair;
  sparse?: undefined;
}

/** Turns expressions into snapshots, for one still moment of the program. */
export class Reader {
  private readonly maxBytes: number;

  constructor(
    private readonly inspector: Inspector,
    private readonly specs: Specs,
    options: { maxBytes?: number } = {}
  ) {
    this.maxBytes = options.maxBytes ?? MAX_SNAPSHOT_BYTES;
  }

  /** Nothing here runs the user's code, but for this with `evaluate`. */
  async read(text: string, { evaluate, domain }: ReadOptions = {}): Promise<Snapshot> {
    const plain = (inspector: Inspector, path: string): Promise<Snapshot> =>
      new Reader(inspector, this.specs, { maxBytes: this.maxBytes }).readOptimistically(path);
    try {
      return await (evaluate
        ? new SnapshotOwner().during(owner =>
            new CompiledReader(this.inspector, plain, owner, domain).read(text)
          )
        : this.readOptimistically(text));
    } catch (error) {
      throw error instanceof RemediableError
        ? await advise(error, other => this.try(other))
        : error;
    }
  }

  /** What `read` would give, without the copy and whatever the size. */
  outline(text: string): Promise<Outline> {
    return this.attempt(
      text,
      async (context, expression) => (await plan(context, expression, Infinity)).outline
    );
  }

  /** How to copy a dense value, for whoever makes the copy elsewhere. */
  request(text: string): Promise<{ request: CopyRequest; notes: string[] }> {
    return this.attempt(text, async (context, expression) => {
      const { outline, source } = await densePlan(context, expression);
      if ('columns' in source || bytesIn(outline) > this.maxBytes) {
        throw new ScopeError('limit', `${expression.text} cannot be copied in one piece.`);
      }
      return { request: context.memory.checked(copyRequest(source)), notes: source.notes };
    });
  }

  /** The `cppType` that `read` would report, even while the value cannot be read. */
  cppType(text: string): Promise<string> {
    return this.attempt(text, async (context, expression) => {
      const names: string[] = [];
      for (const operand of operandsOf(expression)) {
        const { type } = await walkOperand(context, operand).catch(error =>
          hasCode(error, 'unmapped', 'failed', 'limit')
            ? walkOperand(context.blinded(), operand)
            : Promise.reject(error)
        );
        names.push(nameOf(type));
      }
      return joinSides(names);
    });
  }

  /** The first elements in row-major order, and none of a sparse matrix. */
  head(text: string, count: number): Promise<{ outline: Outline; data: NumericArray }> {
    return this.attempt(text, async (context, expression) => {
      const { outline, source } = await plan(context, expression, Math.max(2 * count, HEAD_ROWS));
      if (!source) {
        return { outline, data: allocate(outline.dtype, 0) };
      }
      const corner =
        'columns' in source
          ? { ...source, columns: source.columns.map(column => leading(column, count)) }
          : leading(source, count);
      const { values } = await copy(context.memory, corner);
      const data = await values.load();
      return { outline, data: data.slice(0, count * (isComplex(outline.dtype) ? 2 : 1)) };
    });
  }

  /** The object at a path. A pointer there is not followed. */
  place(text: string): Promise<Place> {
    return this.attempt(text, async (context, expression) => {
      const { view } = await walk(context, pathOf(expression));
      if (view.shape.length || !view.pieces.length) {
        throw new ScopeError('unplottable', `${expression.text} is not a single object. Index it.`);
      }
      return sample(context, view)[1];
    });
  }

  /** The data members of the struct at a path. A raw pointer to a container lists its target. */
  members(text: string): Promise<{ name: string; expression: string }[]> {
    return this.attempt(text, async (context, expression) => {
      const path = pathOf(expression);
      const label = postfix(path.text);
      let { view } = await walk(context, path);
      let separator = '.';
      const role = (): Promise<string | undefined> => roleDespiteSpec(context, view, label);
      for (let depth = 0; depth < MAX_DEPTH && (await role()) === 'pointer'; depth++) {
        view = (await enter(context, view, label)) ?? view;
        separator = '->';
      }
      if (view.shape.length || scalarOf(view.type)) {
        return [];
      }
      if (separator === '->' && (await role()) === 'array') {
        return [{ name: `*${label}`, expression: `(*${label})` }];
      }
      const names = await context.memberNames(sample(context, view)[1]);
      return names.map(name => ({ name, expression: `${label}${separator}${name}` }));
    });
  }

  /** The data members of each element of the container at a path. */
  memberNamesOfEach(text: string): Promise<string[]> {
    return this.attempt(`${postfix(text)}[:1]`, async (context, expression) => {
      let { view } = await walk(context, pathOf(expression));
      for (let depth = 0; depth < MAX_DEPTH; depth++) {
        const role = await roleDespiteSpec(context, view, text);
        if (!role) {
          const [inner, element] = sample(context, view);
          return inner.memberNames(element);
        }
        view = (await enter(context, view, text, 1)) ?? view;
      }
      return [];
    });
  }

  /** The first entries of the map at a path, by key where they can be. Null for what is no map. */
  entries(text: string, most: number): Promise<{ name: string; expression: string }[] | null> {
    return this.attempt(text, async (context, expression) => {
      const { view } = await walk(context, pathOf(expression));
      const maps = view.shape.length ? undefined : await mapsIn(context, view, text);
      return maps ? listEntries(context, maps, postfix(text), most) : null;
    });
  }

  /** How many `text[i]` there are. Null for what is no container, raw pointers included. */
  length(text: string): Promise<number | null> {
    return this.attempt(text, async (context, expression) => {
      const selection = await walk(context, pathOf(expression));
      let view = selection.view;
      for (let depth = 0; view.shape.length <= selection.axis; depth++) {
        const contents =
          view.type.kind !== 'pointer' &&
          depth < MAX_DEPTH &&
          (await enter(context, view, expression.text, view.shape.length ? undefined : 0));
        if (!contents) {
          return null;
        }
        view = squeeze(contents, selection.axis);
      }
      return view.shape[selection.axis];
    });
  }

  /**
   * Saves a round trip, since a copy of a whole array shows that it is mapped. Otherwise that is
   * asked afterwards, and a value that is not mapped is read again for the right message.
   */
  private readOptimistically(text: string): Promise<Snapshot> {
    const task = this.snapshot.bind(this);
    const read = async (memory: Memory): Promise<Snapshot> => {
      const reading = this.attempt(text, task, memory);
      await reading.catch(() => undefined);
      if (await memory.assumptionHeld().catch(() => false)) {
        return reading;
      }
      memory.stopAssuming();
      return this.attempt(text, task, memory);
    };
    return readDespiteThreads(text.trim(), () => new Memory(this.inspector, true), read);
  }

  /** Rejects if `read` would, but copies nothing. */
  private try(text: string): Promise<void> {
    return this.attempt(text, async (context, expression) => {
      context.trial = true;
      const { outline, sparse } = await plan(context, expression);
      if (!sparse && bytesIn(outline) > this.maxBytes) {
        throw new ScopeError('limit', `${text} is too large.`);
      }
    });
  }

  private async snapshot(context: Context, expression: Readable): Promise<Snapshot> {
    const { outline, source, sparse } = await plan(context, expression);
    const { origin } = this.inspector;
    if (sparse) {
      return { cppType: outline.cppType, origin, ...(await sparse.copy(this.maxBytes)) };
    }
    if (bytesIn(outline) > this.maxBytes) {
      throw tooLarge(expression, outline, this.maxBytes);
    }
    const { values, stats, digest } = await copy(context.memory, source);
    const isPlain = 'view' in source && source.scalar !== 'bit' && !source.secondScalar;
    const range = isPlain && solidRange(source.view);
    if (range) {
      context.memory.copied(...range);
    }
    return { ...outline, values, stats, digest, notes: source.notes, origin };
  }

  private async attempt<T>(
    text: string,
    task: (context: Context, expression: Readable) => Promise<T>,
    memory?: Memory
  ): Promise<T> {
    const expression = parseExpression(text);
    if (expression.kind === 'cpp') {
      throw new ScopeError(
        'syntax',
        `${expression.text} is not a variable, a member, a slice, p,n or y vs x. Assign it to a variable and plot that.`
      );
    }
    try {
      const context = new Context(this.inspector, this.specs, false, memory);
      const work = (): Promise<T> => task(context, expression);
      // Whoever gives a memory decides when its copies go.
      return await (memory ? work() : context.memory.owner.during(work));
    } catch (error) {
      // The inspector's own refusal has an address, but neither a name nor a way out.
      const bare = hasCode(error, 'unmapped') && !(error instanceof Unreadable);
      throw bare ? uninitialized(expression.text, 'has data in unmapped memory') : error;
    }
  }
}

function bytesIn({ shape, dtype }: Outline): number {
  return elementCount(shape) * itemSize(dtype);
}

function tooLarge(expression: Readable, outline: Outline, maxBytes: number): ScopeError {
  const { shape } = outline;
  const [count, bytes] = [elementCount(shape), bytesIn(outline)];
  const every = `::${Math.ceil(bytes / maxBytes) * 2}`;
  const refusal = new RemediableError(
    'limit',
    `${expression.text} has ${amount(count)} elements (${byteSize(bytes)}), over the limit of ${byteSize(maxBytes)} for one snapshot.`,
    'Plot fewer elements.',
    {
      candidates: ({ text }) => [
        ...(text.includes('[:]') ? [text.replace('[:]', `[${every}]`)] : []),
        ...shape.map((_, axis) => `${postfix(text)}[${':, '.repeat(axis)}${every}]`)
      ],
      advice: slice => `Plot a slice, such as ${slice}.`
    }
  );
  refusal.operand = expression.kind === 'path' ? expression : undefined;
  return refusal;
}

function copy(memory: Memory, source: Numbers | Pair): Promise<Copy> {
  return 'columns' in source ? copyPair(memory, source) : memory.copy(copyRequest(source));
}

/** A struct whose spec has a mistake still has members to show. */
function roleDespiteSpec(context: Context, view: View, label: string): Promise<string | undefined> {
  return roleOf(context, view, label).catch(error =>
    hasCode(error, 'unplottable') ? undefined : Promise.reject(error)
  );
}

function operandsOf(expression: Readable): Operand[] {
  return expression.kind === 'versus'
    ? [expression.y, expression.x, ...(expression.by ? [expression.by] : [])]
    : [expression];
}

function pathOf(expression: Readable): Path {
  if (expression.kind !== 'path') {
    throw new ScopeError(
      'syntax',
      `${expression.text} is not a path. Name a variable or a member.`
    );
  }
  return expression.path;
}

function plan(context: Context, expression: Readable, rows?: number): Promise<Plan | SparsePlan> {
  return densePlan(context, expression, rows).catch(
    async error =>
      (hasCode(error, 'unplottable') &&
        expression.kind === 'path' &&
        (await sparsePlan(context, expression.path).catch(about(expression)))) ||
      Promise.reject(error)
  );
}

async function densePlan(context: Context, expression: Readable, rows?: number): Promise<Plan> {
  if (expression.kind !== 'versus') {
    const source = await numbersOf(context, expression, rows).catch(about(expression));
    const outline = { cppType: source.cppType, dtype: source.dtype, shape: source.view.shape };
    return { source, outline: source.isMap ? { ...outline, role: 'map' } : outline };
  }
  const operands = operandsOf(expression);
  const sides = [];
  for (const operand of operands) {
    sides.push(await vectorOf(context, operand).catch(about(operand)));
  }
  const labels = operands.map(({ text }) => text);
  const source = pairUp(sides, labels);
  const cppType = joinSides(sides.map(side => side.cppType));
  const shape = [source.columns[0].view.shape[0], sides.length];
  return { source, outline: { cppType, dtype: source.dtype, shape, role: 'versus' } };
}

/** Tells a refusal which operand its advice is to replace. */
function about(operand: Operand): (error: unknown) => never {
  return error => {
    throw error instanceof RemediableError ? Object.assign(error, { operand }) : error;
  };
}

async function vectorOf(context: Context, operand: Operand): Promise<TypedNumbers> {
  const numbers = await numbersOf(context, operand);
  requireRealVector({ shape: numbers.view.shape, dtype: numbers.dtype }, operand.text);
  return numbers;
}

async function numbersOf(context: Context, operand: Operand, rows?: number): Promise<TypedNumbers> {
  const { view, type } = await walkOperand(context, operand);
  try {
    const numbers = await numbersIn(context, view, operand.text, rows);
    return { ...numbers, cppType: nameOf(type), notes: [...context.notes, ...numbers.notes] };
  } catch (error) {
    if (hasCode(error, 'unmapped')) {
      // If the type could never be plotted, say that: waiting for a value would not help.
      await numbersIn(context.blinded(), view, operand.text).catch(cause => {
        throw hasCode(cause, 'unplottable', 'moved') ? cause : error;
      });
    }
    throw error;
  }
}

/** A corner of the view that starts with its first `count` elements and has fewer than twice as many. */
function leading(numbers: Numbers, count: number): Numbers {
  let { view } = numbers;
  for (const [axis, inner] of packed(view.shape, 1).entries()) {
    view = slice(view, axis, sliceRange(view.shape[axis], 0, Math.ceil(count / (inner || 1))));
  }
  return { ...numbers, view };
}
