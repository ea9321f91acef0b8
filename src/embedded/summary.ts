import { elementCount, isComplex, type Dtype } from '../core/data/dtype';
import { hasCode, messageOf } from '../core/data/errors';
import { formatBrief, formatValue } from '../core/data/number-format';
import type { Outline } from '../core/data/snapshot';
import type { ExecutionContext } from '../core/inspect/client/program';
import type { Place } from '../core/inspect/inspector';
import { NoValue, NullPointer } from '../core/inspect/memory/messages';
import type { Reader } from '../core/inspect/read/reader';
import { canonicalName, shortName } from '../core/inspect/spec/names';
import { quotedText, wordAt } from './text';

const SHOWN = 6;

const CPP_NAMES: Partial<Record<Dtype, string>> = {
  int32: 'int',
  uint32: 'unsigned',
  float32: 'float',
  float64: 'double',
  complex64: 'complex<float>',
  complex128: 'complex<double>',
  bool: 'bool'
};

/** One line about a value, for the debugger's sidebar. */
export interface Summary {
  type: string;
  value: string;
  expandable: boolean;
  /** Present when the value holds numbers that can be read. */
  outline?: Outline;
}

async function numbers(reader: Reader, expression: string): Promise<Omit<Summary, 'type'>> {
  const { outline, data } = await reader.head(expression, SHOWN);
  const { dtype, shape } = outline;
  if (shape.length === 0) {
    return { value: formatValue(dtype, data, 0), expandable: false, outline };
  }
  const extents = shape.map(extent => `[${extent}]`).join('');
  const type = `${CPP_NAMES[dtype] ?? `${dtype}_t`}${extents}`;
  if (outline.sparse) {
    return { value: `sparse ${type}, ${outline.stored} stored`, expandable: false, outline };
  }
  const shown = data.length / (isComplex(dtype) ? 2 : 1);
  const items = Array.from({ length: shown }, (_, index) => formatBrief(dtype, data, index));
  if (shown < elementCount(shape)) {
    items.push('...');
  }
  return { value: `${type} {${items.join(', ')}}`, expandable: true, outline };
}

async function other(
  context: ExecutionContext,
  expression: string,
  place: Place,
  type: string
): Promise<Summary> {
  const name = shortName(type);
  const quoted = await quotedText(context.inspector, place, type);
  if (quoted) {
    return { type: name, value: quoted, expandable: false };
  }
  if (place.type.kind === 'pointer') {
    const address = await wordAt(context.inspector, place.address);
    const value = address ? `${name} 0x${address.toString(16)}` : 'nullptr';
    const { kind } = place.type.target;
    return { type: name, value, expandable: !!address && kind !== 'other' && kind !== 'function' };
  }
  const length = await context.reader.length(expression);
  const value = length === null ? name : `${name} of ${length}`;
  return { type: name, value, expandable: length !== null || place.type.kind === 'class' };
}

/** Never rejects for a bad value: the summary then says what is wrong with it. */
export async function summarize(context: ExecutionContext, expression: string): Promise<Summary> {
  const reraise = (error: unknown): void => {
    if (hasCode(error, 'moved')) {
      throw error;
    }
  };
  // A row of a matrix has numbers but is no object, so it has no place.
  const place = await context.reader.place(expression).catch(reraise);
  const type = place ? canonicalName(place.type.name) : '';
  try {
    try {
      const summary = await numbers(context.reader, expression);
      return { type: shortName(type || summary.outline!.cppType), ...summary };
    } catch (error) {
      const isPointer = place?.type.kind === 'pointer';
      if (place && (hasCode(error, 'unplottable') || (isPointer && !hasCode(error, 'moved')))) {
        return await other(context, expression, place, type);
      }
      throw error;
    }
  } catch (error) {
    reraise(error);
    if (error instanceof NoValue && type.startsWith('std::optional<')) {
      return { type: shortName(type), value: 'nullopt', expandable: false };
    }
    if (error instanceof NullPointer && /^std::(unique|shared)_ptr</.test(type)) {
      return { type: shortName(type), value: 'nullptr', expandable: false };
    }
    const value = hasCode(error, 'unmapped') ? '<not initialized>' : `<${messageOf(error)}>`;
    return { type: shortName(type), value, expandable: false };
  }
}
