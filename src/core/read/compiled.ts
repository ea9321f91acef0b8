import { allocate } from '../dtype';
import { hasCode, ScopeError } from '../errors';
import type { Snapshot } from '../snapshot';
import { canonicalName } from '../spec/names';
import { localCopy } from '../values';
import {
  DEFAULT_SAMPLES,
  type Domain,
  type Evaluation,
  type Samples,
  type Sampling
} from './evaluation';
import { parseExpression } from './expression';
import type { Inspector, Place } from './inspector';
import { roundingNotes } from './numbers';
import { commonLength, joinSides, requireRealVector, swapSides } from './versus';

const DEFAULT_INTERVAL = [-10, 10] as const;

/** The name under which the specs get to see an evaluated value. */
const VALUE = '__cppscope_value';

/** Reads through the specs alone. */
type Read = (inspector: Inspector, text: string) => Promise<Snapshot>;

/** Reads what the specs can, and has the compiler evaluate the rest. */
export class CompiledReader {
  private readonly sampling: Sampling;

  constructor(
    private readonly inspector: Inspector,
    private readonly readPlain: Read,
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
      return await this.readPlain(this.inspector, text);
    } catch (error) {
      if (!hasCode(error, 'unplottable') || this.inspector.origin.paused) {
        throw error;
      }
      if (kind === 'versus' && sides) {
        return this.versus(sides);
      }
      // Shapes, slices and negative indices mean something else in C++.
      if (/[,]|\[[^\]]*[:-]/.test(text)) {
        throw error;
      }
      return this.evaluate(text, true).catch(cause => {
        throw hasCode(cause, 'unplottable', 'syntax', 'unavailable') ? error : cause;
      });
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
    return shape ? reshaped(snapshot, shape) : snapshot;
  }

  private async readAt(inspector: Inspector, place: Place, text: string): Promise<Snapshot> {
    const named = Object.create(inspector) as Inspector;
    named.locate = async name => ({ ...place, name, scope: 'global' });
    try {
      return await this.readPlain(named, VALUE);
    } catch (error) {
      throw error instanceof ScopeError
        ? new ScopeError(error.code, error.message.split(VALUE).join(text))
        : error;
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
      ...copy,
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
    try {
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
    } finally {
      sides.forEach(side => side.values.release());
    }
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
  try {
    return { ...run, shape, ...localCopy(run.dtype, shape, await run.values.load()) };
  } finally {
    run.values.release();
  }
}
