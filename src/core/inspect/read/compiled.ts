import { allocate } from '../../data/dtype';
import { hasCode, ScopeError } from '../../data/errors';
import type { SnapshotOwner } from '../../data/owner';
import type { Snapshot } from '../../data/snapshot';
import { localCopy } from '../../data/values';
import { DEFAULT_SAMPLES, type Domain, type Sampling } from '../evaluation';
import type { Evaluation, Inspector, Place, Samples } from '../inspector';
import { RemediableError } from '../memory/advice';
import { parseExpression } from '../memory/expression';
import { NeedsCpp } from '../memory/messages';
import { canonicalName } from '../spec/names';
import { refuseFlattened } from './flattening';
import { roundingNotes } from './numbers';
import { commonLength, joinSides, requireRealVector, swapSides } from './versus';

const DEFAULT_INTERVAL = [-10, 10] as const;

/** The name under which the specs get to see an evaluated value. */
const VALUE = '__cppscope_value';

/** A method or a literal that a path may hold, and that is C++ wherever the specs do not reach. */
const ONLY_CPP = /(\.|->)\s*at\s*\(|["']|\b\d+\.|\.\d/;

/** Shapes, slices and negative indices mean something else in C++. */
function differsInCpp(text: string): boolean {
  return /[,]|\[[^\]]*[:-]/.test(text);
}

/** Reads through the specs alone. */
type Read = (inspector: Inspector, text: string) => Promise<Snapshot>;

/** Reads what the specs can, and has the compiler evaluate the rest. */
export class CompiledReader {
  private readonly sampling: Sampling;

  constructor(
    private readonly inspector: Inspector,
    private readonly readPlain: Read,
    private readonly owner: SnapshotOwner,
    { x = DEFAULT_INTERVAL, y = x, samples, side = samples }: Domain = {}
  ) {
    this.sampling = {
      x,
      y,
      samples: samples ?? DEFAULT_SAMPLES.samples,
      side: side ?? DEFAULT_SAMPLES.side
    };
  }

  async read(source: string): Promise<Snapshot> {
    const { kind, text } = parseExpression(source);
    const sides = splitVersus(text);
    if (kind === 'cpp') {
      return sides ? this.versus(sides) : this.evaluate(text);
    }
    try {
      return this.owner.take(await this.readPlain(this.inspector, text));
    } catch (error) {
      const plainlyCpp = ONLY_CPP.test(text);
      const mayCompile =
        error instanceof NeedsCpp ||
        hasCode(error, 'unplottable') ||
        (plainlyCpp && hasCode(error, 'missing', 'limit'));
      if (!mayCompile || this.inspector.origin.paused) {
        throw error;
      }
      if (kind === 'versus' && sides) {
        return this.versus(sides);
      }
      if (error instanceof NeedsCpp) {
        return this.evaluateInstead(text, error, plainlyCpp);
      }
      if (!plainlyCpp && differsInCpp(text)) {
        throw error;
      }
      // After an operator or a method, the compiler may reach a value that the specs have not seen.
      return this.evaluate(text, !/[[(*]/.test(text)).catch(cause => {
        throw hasCode(cause, 'unplottable', 'syntax', 'unavailable') ? error : cause;
      });
    }
  }

  private async evaluateInstead(
    text: string,
    { reading, fault }: NeedsCpp,
    plainlyCpp: boolean
  ): Promise<Snapshot> {
    const refusal = new ScopeError(
      'syntax',
      `${fault} What C++ evaluates takes no slice, shape or negative index. Assign it to a variable, and plot a part of that.`
    );
    if (reading && !(await this.compiles(reading.part))) {
      const snapshot = await this.read(text.replace(reading.part, () => reading.otherwise));
      // Only the compiler could rule the operator out, so the plot does not refresh by itself.
      return { ...snapshot, evaluated: true };
    }
    // Neither a qualified name nor a subtraction is a slice or a negative index.
    const bare = text.replace(/(?<=\w)(::(?=[A-Za-z_])|\s*-)/g, '');
    return !plainlyCpp && differsInCpp(bare) ? Promise.reject(refusal) : this.evaluate(text);
  }

  private async compiles(text: string): Promise<boolean> {
    try {
      await (await this.inspector.evaluate?.(text, this.sampling))?.discard();
      return true;
    } catch (error) {
      if (hasCode(error, 'moved', 'cancelled', 'unavailable')) {
        throw error;
      }
      return !hasCode(error, 'syntax');
    }
  }

  private async evaluate(text: string, specsTried = false): Promise<Snapshot> {
    if (this.inspector.origin.paused || !this.inspector.evaluate) {
      throw new ScopeError(
        'syntax',
        `${text} has to run as C++, which needs an idle kernel. Let the cell finish, or assign it to a variable and plot that.`
      );
    }
    const evaluation = await this.inspector.evaluate(text, this.sampling);
    try {
      const snapshot = await this.value(evaluation, text, specsTried);
      return { ...snapshot, cppType: canonicalName(evaluation.typeName), evaluated: true };
    } finally {
      await evaluation.discard();
    }
  }

  private async value(
    evaluation: Evaluation,
    text: string,
    specsTried: boolean
  ): Promise<Snapshot> {
    const { inspector } = evaluation;
    let refusal = new ScopeError('unplottable', `${text} holds no numbers to plot.`);
    if (evaluation.place && !specsTried) {
      try {
        return await this.readAt(inspector, evaluation.place, text);
      } catch (error) {
        if (!hasCode(error, 'unplottable')) {
          throw error;
        }
        refusal = error;
      }
    }
    const { place, shape, samples } = await evaluation.convert();
    if (samples) {
      return this.sampled(inspector, samples);
    }
    if (!place) {
      throw refusal;
    }
    const snapshot = await this.readAt(inspector, place, text).catch(error => {
      throw evaluation.place && hasCode(error, 'unplottable') ? refusal : error;
    });
    if (evaluation.place && snapshot.shape.length) {
      await refuseFlattened(inspector, evaluation.place, snapshot.shape[0], text);
    }
    return shape ? reshaped(snapshot, shape) : snapshot;
  }

  private async readAt(inspector: Inspector, place: Place, text: string): Promise<Snapshot> {
    const named = Object.create(inspector) as Inspector;
    named.locate = async name => ({ ...place, name, scope: 'global' });
    try {
      return this.owner.take(await this.readPlain(named, VALUE));
    } catch (error) {
      if (!(error instanceof ScopeError)) {
        throw error;
      }
      // No slice, shape or member of every element can follow what the compiler evaluates.
      const message =
        error instanceof RemediableError
          ? `${error.fault} Assign it to a variable in a cell, and plot that.`
          : error.message;
      throw new ScopeError(error.code, message.split(VALUE).join(text));
    }
  }

  private async sampled(inspector: Inspector, samples: Samples): Promise<Snapshot> {
    const { arity, address, shape, yRange } = samples;
    const { x, y } = this.sampling;
    const copy = await inspector.copy({
      scalar: 'float64',
      dtype: 'float64',
      shape,
      blocks: [{ address, shape, strides: [8 * shape[1], 8], at: 0 }]
    });
    const over = `Sampled for x from ${x[0]} to ${x[1]}`;
    return {
      ...this.owner.take(copy),
      cppType: '',
      dtype: 'float64',
      shape,
      role: 'function',
      ...(yRange && { yRange }),
      // Equal values over another domain are other data.
      ...(arity === 2 && { extent: { x, y }, digest: `${copy.digest} ${x} ${y}` }),
      notes: [arity === 2 ? `${over} and y from ${y[0]} to ${y[1]}` : over],
      origin: inspector.origin
    };
  }

  private async versus(texts: readonly string[]): Promise<Snapshot> {
    const sides: Snapshot[] = [];
    for (const text of texts) {
      sides.push(await this.read(text));
      requireRealVector(sides[sides.length - 1], text);
    }
    const { length, notes } = commonLength(
      sides.map(side => side.shape[0]),
      texts
    );
    const dtype = sides.every(side => side.dtype === sides[0].dtype) ? sides[0].dtype : 'float64';
    const shape = [length, sides.length];
    const data = allocate(dtype, sides.length * length);
    for (const [column, side] of swapSides(sides).entries()) {
      const values = await side.values.load();
      for (let row = 0; row < length; row++) {
        data[sides.length * row + column] =
          side.dtype === dtype ? values[row] : Number(values[row]);
      }
      notes.push(...side.notes, ...(side.dtype === dtype ? [] : roundingNotes(side.dtype)));
    }
    return {
      ...localCopy(dtype, shape, data),
      cppType: joinSides(sides.map(side => side.cppType)),
      dtype,
      shape,
      role: 'versus',
      ...(sides.some(side => side.evaluated) && { evaluated: true }),
      notes: [...new Set(notes)],
      origin: sides[0].origin
    };
  }
}

/** The y, the x and perhaps the t of `y vs x by t`. */
export function splitVersus(text: string): string[] | undefined {
  const sides = splitAt('vs', text);
  return sides && [sides[0], ...(splitAt('by', sides[1]) ?? [sides[1]])];
}

/** The sides of the first `word` that stands between two operands, outside brackets and quotes. */
function splitAt(word: string, text: string): [string, string] | undefined {
  let depth = 0;
  for (const match of text.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|[\p{L}\p{N}_]+|\S/gu)) {
    depth += Number('([{'.includes(match[0])) - Number(')]}'.includes(match[0]));
    if (match[0] === word && depth === 0) {
      const left = text.slice(0, match.index).trim();
      const right = text.slice(match.index + word.length).trim();
      if (right && /([\p{L}\p{N}_)\]}]|\d\.)$/u.test(left)) {
        return [left, right];
      }
    }
  }
  return undefined;
}

async function reshaped(run: Snapshot, extents: number[]): Promise<Snapshot> {
  const shape = extents.length === 2 && extents.includes(1) ? [extents[0] * extents[1]] : extents;
  if (shape.length === 1) {
    return run;
  }
  return { ...run, shape, ...localCopy(run.dtype, shape, await run.values.load()) };
}
