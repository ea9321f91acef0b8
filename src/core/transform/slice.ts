import { countWhile } from '../data/bisect';
import { elementCount, isComplex } from '../data/dtype';
import { ScopeError } from '../data/errors';
import { formatShape, formatValue, grouped } from '../data/number-format';
import { Numbers } from '../data/numbers';
import { sizeOf, type Block } from '../data/selection';
import type { Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import { complexPart, type ComplexPart } from './complex';

/** More text than this stalls the page, and the program that it is pasted into. */
const MAX_COPIED = 1_000_000;

/** An element's cell, in the table of its slice. */
export interface Address {
  slice: number[];
  row: number;
  column: number;
}

/** As in `[3]` or `[5, 3, 4]`, and nothing for a scalar. */
export function subscriptOf(shape: readonly number[], { slice, row, column }: Address): string {
  return shape.length ? `[${[...slice, row, column].slice(0, shape.length).join(', ')}]` : '';
}

/** One slice of a snapshot as a table. A vector is one column. */
export class SliceTable {
  readonly plane: Plane;
  private readonly shape: readonly number[];

  constructor(
    readonly snapshot: Snapshot,
    slice: readonly number[] = [],
    readonly part: ComplexPart | 'both' = 'both'
  ) {
    this.shape = snapshot.shape.length < 2 ? [snapshot.shape[0] ?? 1, 1] : snapshot.shape;
    this.plane = planeOf(this.shape, slice);
  }

  /** Which slice and which complex part it shows. */
  get notes(): string[] {
    const whole = this.part === 'both' || !isComplex(this.snapshot.dtype);
    const what =
      this.part === 'real' || this.part === 'imaginary' ? `${this.part} part` : this.part;
    return [...this.plane.notes, ...(whole ? [] : [`showing the ${what}`])];
  }

  /** The values of this slice, by magnitude if both parts show. Undefined until they arrive. */
  get numbers(): Numbers | undefined {
    const { offset, rows, columns } = this.plane;
    return this.snapshot.sparse ? this.all : this.all?.slice(offset, rows * columns);
  }

  /** Undefined for a value that has not arrived, or that a sparse matrix does not store. */
  number(row: number, column: number): number | undefined {
    const index = this.indexOf(row, column);
    return index < 0 ? undefined : this.all?.at(index);
  }

  /** The same as text, by default exact. */
  text(row: number, column: number, format = formatValue): string | undefined {
    const { dtype, values } = this.snapshot;
    const index = this.indexOf(row, column);
    if (!values.data || index < 0) {
      return undefined;
    }
    if (!isComplex(dtype) || this.part === 'both') {
      return format(dtype, values.data, index);
    }
    const single = dtype === 'complex64';
    const value = (single ? Float32Array : Float64Array).of(this.all!.at(index));
    return format(single ? 'float32' : 'float64', value, 0);
  }

  /** Tab-separated lines of exact values. */
  copy({ rows, columns }: Block): string {
    const count = sizeOf(rows) * sizeOf(columns);
    if (count > MAX_COPIED) {
      throw new ScopeError(
        'limit',
        `${grouped(count)} values are too many to copy. Select at most ${grouped(MAX_COPIED)}, or write a file with %plot --save.`
      );
    }
    this.needData();
    const line = (row: number) =>
      Array.from({ length: sizeOf(columns) }, (_, i) => this.text(row, columns[0] + i) ?? '0');
    return Array.from({ length: sizeOf(rows) }, (_, i) => `${line(rows[0] + i).join('\t')}\n`).join(
      ''
    );
  }

  /** Reads `3`, `3, 4` or `[5, 3, 4]`. Negative indices count from the end. */
  find(text: string): Address {
    const { shape } = this.snapshot;
    const words = text.split(/[\s,[\]()]+/).filter(Boolean);
    // Two indices address a cell of the current slice.
    const sizes = words.length === 2 && shape.length > 2 ? shape.slice(-2) : shape;
    if (words.length !== sizes.length || !words.every(word => /^-?\d+$/.test(word))) {
      const example = shape.map(() => 0).join(', ');
      throw new ScopeError('syntax', `Give a whole number for each dimension, as in [${example}].`);
    }
    const indices = words.map((word, i) => Number(word) + (Number(word) < 0 ? sizes[i] : 0));
    if (indices.some((index, i) => index < 0 || index >= sizes[i])) {
      throw new ScopeError(
        'syntax',
        `[${words.join(', ')}] is outside the size ${formatShape(sizes)}. Indices start at 0.`
      );
    }
    const [row = 0, column = 0] = indices.slice(-2);
    const slice =
      indices.length > 2 ? indices.slice(0, -2) : this.addressOf(this.plane.offset).slice;
    return { slice, row, column };
  }

  /** The first NaN or infinity after a cell, or from the top. It goes through all slices and round. */
  *nextNonFinite(after?: { row: number; column: number }): Task<Address | undefined> {
    const { dtype, stats } = this.snapshot;
    if (!stats.nan && !stats.infinite) {
      return undefined;
    }
    this.needData();
    // Each part by itself, since the magnitude of finite parts can overflow.
    const scalars = Numbers.of('float64', this.snapshot.values.data!);
    const each = isComplex(dtype) ? 2 : 1;
    const start = each * (after ? this.firstFrom(after.row, after.column + 1) : this.plane.offset);
    for (const [from, to] of [
      [start, scalars.length],
      [0, start]
    ]) {
      let found = -1;
      const scan = scalars.slice(from, to - from).scan((run, offset) => {
        const at = run.findIndex(value => !Number.isFinite(value));
        found = at < 0 ? at : from + offset + at;
      });
      while (found < 0 && !scan.next().done) {
        yield;
      }
      if (found >= 0) {
        return this.addressOf(Math.floor(found / each));
      }
    }
    return undefined;
  }

  /** A cell's index in the data, or -1 if a sparse matrix does not store it. */
  indexOf(row: number, column: number): number {
    const { sparse } = this.snapshot;
    const index = this.firstFrom(row, column);
    return !sparse || (sparse.rows[index] === row && sparse.columns[index] === column) ? index : -1;
  }

  /** The cell of an index in the data. */
  addressOf(index: number): Address {
    const { sparse } = this.snapshot;
    if (sparse) {
      return { slice: [], row: sparse.rows[index], column: sparse.columns[index] };
    }
    const indices = this.shape.map(
      (size, i) => Math.floor(index / elementCount(this.shape.slice(i + 1))) % size
    );
    const [row, column] = indices.splice(-2);
    return { slice: indices, row, column };
  }

  private get all(): Numbers | undefined {
    const { snapshot, part } = this;
    return snapshot.values.data && complexPart(snapshot, part === 'both' ? 'magnitude' : part);
  }

  private needData(): void {
    if (!this.snapshot.values.data) {
      throw new ScopeError(
        'unavailable',
        this.snapshot.values.reduced
          ? 'Only an overview is stored. Plot a slice to get exact values.'
          : 'The values have not arrived yet. Try again when they show.'
      );
    }
  }

  /** The index in the data of the first element at or after a cell. */
  private firstFrom(row: number, column: number): number {
    const { sparse } = this.snapshot;
    if (!sparse) {
      return this.plane.offset + row * this.plane.columns + column;
    }
    const { rows, columns } = sparse;
    return countWhile(rows.length, i => (rows[i] - row || columns[i] - column) < 0);
  }
}

/** The matrix that is shown of an array. A vector counts as one row. */
export interface Plane {
  /** The index of its first element in the array. */
  offset: number;
  rows: number;
  columns: number;
  notes: string[];
  /** Such as `[5, 2, :]`. */
  subscript(row: number | string, column: number | string): string;
}

export function planeOf(shape: readonly number[], slice: readonly number[]): Plane {
  if (!Array.isArray(slice) || !slice.every(Number.isInteger)) {
    throw new ScopeError('syntax', 'The option slice must be a list of whole numbers, as in [5].');
  }
  const [rows, columns] = [1, 1, ...shape].slice(-2);
  const outer = shape.slice(0, -2);
  // An array can shrink under a slice that was chosen earlier; the note names the one shown.
  const indices = outer.map((size, i) => Math.max(0, Math.min(slice[i] ?? 0, size - 1)));
  const subscript: Plane['subscript'] = (row, column) =>
    `[${[...indices, row, column].join(', ')}]`;
  return {
    offset: indices.reduce((sum, index, i) => sum + index * elementCount(shape.slice(i + 1)), 0),
    rows,
    columns,
    notes: outer.length ? [`showing the slice ${subscript(':', ':')} of ${shape.join('×')}`] : [],
    subscript
  };
}
