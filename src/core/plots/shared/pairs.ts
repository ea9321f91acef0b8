/** Which elements of a value are the points of a curve, and in what order. */
import { argsort, gather } from '../../data/argsort';
import { countWhile } from '../../data/bisect';
import { isComplex } from '../../data/dtype';
import { formatValue, grouped } from '../../data/number-format';
import { Numbers } from '../../data/numbers';
import { cellAt, type Block, type Span } from '../../data/selection';
import type { Outline, Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import type { Limits } from '../../figure/axis';
import { denseRank } from './common';

/** Limits on the index or the parameter, both included. */
export type ParameterRange = Limits | null;

/** Where each point is: in an element of a complex vector, in a row or in a column. */
type PointLayout = 'complex' | 'rows' | 'columns';

export function layoutOf(outline: Outline): PointLayout | undefined {
  const { dtype, shape, role } = outline;
  if (isComplex(dtype)) {
    return denseRank(outline) === 1 ? 'complex' : undefined;
  }
  if (denseRank(outline) !== 2 || (outline as Partial<Snapshot>).extent) {
    return undefined;
  }
  return shape[1] === 2 || role === 'versus' ? 'rows' : shape[0] === 2 ? 'columns' : undefined;
}

export function pointCount(outline: Outline): number {
  return outline.shape[layoutOf(outline) === 'columns' ? 1 : 0];
}

/** The points to draw, in order. */
export interface Pairs {
  xs: Numbers;
  ys: Numbers;
  /** The given parameter of each. */
  ts?: Numbers;
  /** The index that a point has in the value. */
  indexOf(position: number): number;
  describe(position: number): string;
  blockOf?(position: number): Block;
  /** The x and y of the points among some elements. */
  within?(block: Block): [number, number][];
}

/** Of a larger selection, evenly spaced points are marked. */
const MOST_MARKED = 2000;

export function* pairsOf(snapshot: Snapshot, stretch: ParameterRange): Task<Pairs> {
  const { dtype, shape, role } = snapshot;
  const data = snapshot.values.data!;
  const layout = layoutOf(snapshot);
  const count = pointCount(snapshot);
  const width = layout === 'rows' ? shape[1] : 2;
  const [across, along] = layout === 'columns' ? [count, 1] : [1, width];
  const sides = [0, 1, 2].slice(0, width);
  const columns = sides.map(side => Numbers.of('float64', data).slice(side * across, count, along));
  // A hash table's keys are in no order, and a line through them would zigzag.
  const given = role === 'function' || role === 'map' ? columns[0] : columns.at(2);
  const [low, high] = [stretch?.[0] ?? -Infinity, stretch?.[1] ?? Infinity];
  const keyOf = (index: number) => (given ? given.at(index) : index);
  const order = given && (yield* argsort(given, low, high));
  const first = order ? 0 : countWhile(count, index => keyOf(index) < low);
  const length = order?.length ?? countWhile(count, index => keyOf(index) <= high) - first;
  const drawn: Numbers[] = [];
  for (const column of columns) {
    drawn.push(order ? yield* gather(column, order) : column.slice(first, Math.max(0, length)));
  }
  const [xs, ys, ts] = drawn;
  const indexOf = (position: number) => (order ? order[position] : first + position);
  return {
    xs,
    ys,
    ts,
    indexOf,
    describe(position) {
      const index = indexOf(position);
      if (layout === 'complex') {
        return `[${index}] = ${formatValue(dtype, data, index)}`;
      }
      const [x, y, t] = sides.map(side => formatValue(dtype, data, side * across + index * along));
      return `[${layout === 'columns' ? ':, ' : ''}${index}] = (${x}, ${y})${t ? ` at ${t}` : ''}`;
    },
    blockOf(position) {
      const index = indexOf(position);
      return layout === 'complex' ? cellAt(index) : pointBlock(index, width, layout === 'rows');
    },
    within(block) {
      const [from, to] = layout === 'columns' ? block.columns : block.rows;
      const last = Math.min(to, count - 1);
      const found: [number, number][] = [];
      for (let i = from; i <= last; i += Math.ceil((last - from + 1) / MOST_MARKED)) {
        if (keyOf(i) >= low && keyOf(i) <= high) {
          found.push([columns[0].at(i), columns[1].at(i)]);
        }
      }
      return found;
    }
  };
}

/** The row, or the column, that holds the `width` coordinates of one point. */
export function pointBlock(index: number, width: number, byRow: boolean): Block {
  const point: Span = [index, index];
  const all: Span = [0, width - 1];
  return byRow ? { rows: point, columns: all } : { rows: all, columns: point };
}

/** Computed points that are not elements of a value, given as x and y in turn. */
export function plainPairs(points: Float64Array, describe: Pairs['describe'] = () => ''): Pairs {
  const [xs, ys] = [0, 1].map(side =>
    Numbers.of('float64', points).slice(side, points.length / 2, 2)
  );
  return { xs, ys, indexOf: position => position, describe };
}

/** The notes about points that lie outside the parameter range. */
export function rangeNotes(snapshot: Snapshot, stretch: ParameterRange): string[] {
  const [low, high] = stretch ?? [null, null];
  const { role, shape } = snapshot;
  // `y vs x by t` has a third column.
  const along = role === 'versus' && shape[1] === 3 ? 'parameter' : 'index';
  const what = role === 'function' ? 'x' : role === 'map' ? 'key' : along;
  const ends = [low !== null && `from ${low}`, high !== null && `up to ${high}`].filter(Boolean);
  return ends.length
    ? [`of ${grouped(pointCount(snapshot))} points, only those with ${what} ${ends.join(' ')}`]
    : [];
}
