import { isComplex, type NumericArray } from '../../data/dtype';
import { formatValue } from '../../data/number-format';
import { hasCoordinates, type Snapshot } from '../../data/snapshot';
import { utf8 } from '../../data/utf8';
import { splitVersus } from '../../inspect/read/compiled';
import type { Encoder } from './format';

const PART_LENGTH = 1 << 20;

/** One header line, and then a line for each element of a vector or row of a matrix. */
export const csv: Encoder = (name, snapshot, data) => ({
  parts: partsOf(name, snapshot, data),
  note:
    snapshot.shape.length > 2
      ? `saved as rows of ${snapshot.shape.at(-1)}; a .npy keeps the shape`
      : undefined
});

function* partsOf(name: string, snapshot: Snapshot, data: NumericArray): Iterable<Uint8Array> {
  const { dtype, shape, sparse } = snapshot;
  const suffixes = isComplex(dtype) ? ['_real', '_imag'] : [''];
  const columns = sparse || shape.length < 2 ? 1 : shape[shape.length - 1];
  const width = columns * suffixes.length;
  const heading = headingsOf(name, snapshot);
  let text = sparse ? 'row,column,' : '';
  // The header's cells come first, at negative indices; a very wide one needs parts as well.
  for (let i = -width; i < data.length; i++) {
    const place = (i + width) % width;
    if (i < 0) {
      const column = Math.floor(place / suffixes.length);
      text += textCell(heading(column) + suffixes[place % suffixes.length]);
    } else {
      text += sparse && !place ? `${sparse.rows[i / width]},${sparse.columns[i / width]},` : '';
      text += numberCell(data, i);
    }
    text += place === width - 1 ? '\n' : ',';
    if (text.length >= PART_LENGTH) {
      yield utf8(text);
      text = '';
    }
  }
  yield utf8(width ? text : `${textCell(name)}\n`);
}

function headingsOf(name: string, snapshot: Snapshot): (column: number) => string {
  const { shape, sparse, role, extent } = snapshot;
  if (hasCoordinates(snapshot) && !extent) {
    const [y, x, t] = (role === 'versus' && splitVersus(name)) || [name, 'x'];
    return column => [x, y, t][column];
  }
  return column => (sparse || shape.length < 2 ? name : `${name}_${column}`);
}

/** A spreadsheet would run text that starts like a formula. */
function textCell(text: string): string {
  const safe = text.replace(/\s+/g, ' ').replace(/^(?= ?[=+\-@])/, "'");
  return /[",;]/.test(safe) ? `"${safe.replace(/"/g, '""')}"` : safe;
}

/** Each part of a complex number is a real one here, and a bool is 0 or 1. */
function numberCell(data: NumericArray, index: number): string {
  const value = data[index];
  if (typeof value === 'number' && !Number.isFinite(value)) {
    return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  }
  return formatValue('float64', data, index);
}
