import { elementCount, isComplex } from '../dtype';
import { formatValue } from '../format';
import { colorMap } from '../math/colors';
import { Numbers } from '../math/numbers';
import type { Task } from '../math/task';
import type { Snapshot } from '../snapshot';
import { blank, EMPTY, grouped, nonFinite, planeOf, WAITING, type SliceOptions } from './common';
import { drawLines } from './lines';
import type { Drawing } from './type';

/** More lines than this hide each other, and slow every frame. */
export const MAX_LINES = 32;
/** Up to this many lines get a colour and a legend entry each; more share a ramp. */
const MAX_KEYS = 8;

/** A line for each row, or each column, of a matrix. */
export function* drawMatrixLines(
  snapshot: Snapshot,
  { slice }: SliceOptions,
  each: 'row' | 'column'
): Task<Drawing> {
  const { dtype, shape } = snapshot;
  const { data } = snapshot.values;
  if (!elementCount(shape) || !data) {
    return blank(elementCount(shape) ? WAITING : EMPTY);
  }
  const { offset, rows, columns, subscript, notes } = planeOf(shape, slice);
  const byRow = each === 'row';
  const [total, length] = byRow ? [rows, columns] : [columns, rows];
  const [between, along] = byRow ? [columns, 1] : [1, columns];
  const name = (line: number, index: number | ':') =>
    byRow ? subscript(line, index) : subscript(index, line);

  const count = Math.min(total, MAX_LINES);
  const strands = Array.from({ length: count }, (_, i) => {
    const line = count === total ? i : Math.round((i * (total - 1)) / (count - 1));
    const start = offset + line * between;
    return {
      line,
      numbers: Numbers.of(dtype, data).slice(start, length, along),
      // The ends of the map are too faint against a dark or a light background.
      color: count <= MAX_KEYS ? i : colorMap('plasma').at(0.15 + (0.7 * i) / (count - 1)),
      describe: (index: number) =>
        `${name(line, index)} = ${formatValue(dtype, data, start + index * along)}`
    };
  });
  const keys =
    count <= MAX_KEYS
      ? strands.map(({ line, color }) => ({ suffix: name(line, ':'), colors: [color] }))
      : [{ suffix: ` ${each}s 0 to ${total - 1}`, colors: strands.map(({ color }) => color) }];
  if (count < total) {
    notes.push(
      `showing ${count} of ${grouped(total)} ${each}s, evenly spaced; a heatmap shows them all`
    );
  }
  if (isComplex(dtype)) {
    notes.push('showing magnitudes');
  }
  if (nonFinite(snapshot)) {
    notes.push(`${nonFinite(snapshot)} in the array`);
  }
  return { ...(yield* drawLines(strands, length)), keys, notes };
}
