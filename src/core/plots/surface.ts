import { formatValue } from '../data/number-format';
import { valueAt } from '../data/range';
import { cellAt, clip, spread, type Block } from '../data/selection';
import { hasCoordinates, type Arrays, type Snapshot } from '../data/snapshot';
import { finish, type Task } from '../data/task';
import { localSnapshot } from '../data/values';
import { isAlone, MOST_VERTICES, sampleField, type HeightField } from '../draw/3d/height-field';
import type { Shape } from '../draw/3d/shape';
import { planeOf } from '../transform/slice';
import { contour } from './contour';
import {
  blankIfNoData,
  cellsOf,
  MATRIX_CONTROLS,
  MATRIX_DEFAULTS,
  nonFinite,
  partSuffix,
  type MatrixOptions
} from './shared/common';
import type { Drawing } from './shared/drawing';
import { COLOR_CONTROL, drawShapes, FRAME_3D, topView } from './shared/drawing-3d';
import {
  EXTENT_CONTROLS,
  EXTENT_DEFAULTS,
  extentFor,
  placed,
  type ExtentOptions
} from './shared/extent';
import { roughly } from './shared/overview';
import type { PlotType } from './shared/type';

type SurfaceOptions = MatrixOptions & ExtentOptions & { color: string };

/** The bytes of an index and a height, plus an allowance for dots. */
const VERTEX_BYTES = 13.5;
/** A selected block is marked by at most this many dots a side. */
const MARKED_SIDE = 20;

/** A matrix or f(x, y) as a height field: x runs along a row, and y down a column. */
export const surface: PlotType<SurfaceOptions> = {
  id: 'surface',
  label: 'Surface',
  session: 'surface',
  defaults: { ...MATRIX_DEFAULTS, ...EXTENT_DEFAULTS, color: 'auto' },
  controls: {
    ...MATRIX_CONTROLS,
    ...EXTENT_CONTROLS,
    color: { ...COLOR_CONTROL, hint: 'Automatic colours it by height.' }
  },
  accepts: contour.accepts,
  prefers: ({ role }) => role === 'function',
  chart: {
    colors: () => 0,
    frame: FRAME_3D,
    placed: true,
    *prepare(snapshot, options) {
      return (
        blankIfNoData(snapshot) ??
        draw(snapshot, options, yield* fieldOf(snapshot, options, MOST_VERTICES))
      );
    }
  },
  reducer: {
    reduce(snapshot, options, bytes): Arrays {
      const most = Math.min(MOST_VERTICES, bytes / VERTEX_BYTES);
      const { indices, heights, columns, count } = finish(fieldOf(snapshot, options, most));
      return { indices, heights, grid: Int32Array.of(count / columns, columns) };
    },
    holds: (_, __, { indices, heights, grid }) =>
      indices instanceof Int32Array &&
      heights instanceof Float64Array &&
      grid instanceof Int32Array &&
      grid[0] > 0 &&
      grid[1] > 0 &&
      Math.max(grid[0], grid[1]) <= 2048 &&
      heights.length === indices.length &&
      grid[0] * grid[1] <= Math.min(indices.length, MOST_VERTICES),
    *prepare(snapshot, options, { indices, heights, grid }) {
      yield;
      const field = { indices, heights, columns: grid[1], count: grid[0] * grid[1] } as HeightField;
      return draw(snapshot, options, field);
    }
  }
};

function fieldOf(snapshot: Snapshot, options: MatrixOptions, most: number): Task<HeightField> {
  const { rows, columns } = planeOf(snapshot.shape, options.slice);
  return sampleField(cellsOf(snapshot, options), rows, columns, most);
}

function draw(snapshot: Snapshot, options: SurfaceOptions, field: HeightField): Drawing {
  const { slice, color } = options;
  const { dtype, shape, role, values } = snapshot;
  const { offset, rows, columns, subscript, notes } = planeOf(shape, slice);
  const given = extentFor(snapshot, options);
  const extent = given ?? { x: [0, columns - 1], y: [0, rows - 1] };
  const { indices, heights, count } = field;
  const cellOf = (i: number): [number, number] => [
    Math.floor(indices[i] / columns),
    indices[i] % columns
  ];
  const pointAt = ([row, column]: number[], height: number) => {
    if (!given) {
      return [column, row, height];
    }
    const x = valueAt(extent.x, 'linear', column / (columns - 1) || 0);
    return [x, valueAt(extent.y, 'linear', row / (rows - 1) || 0), height];
  };
  const pointOf = (i: number) => pointAt(cellOf(i), heights[i]);
  const within = (block: Block) => {
    const [inside, cells] = [clip(block, rows, columns), cellsOf(snapshot, options)];
    return (inside ? spread(inside.rows, MARKED_SIDE) : []).flatMap(row =>
      spread(inside!.columns, MARKED_SIDE).flatMap(column =>
        pointAt([row, column], cells.at(row * columns + column))
      )
    );
  };
  const describe = (i: number) => {
    const [[row, column], [x, y]] = [cellOf(i), pointOf(i)];
    const value = values.data
      ? `= ${formatValue(dtype, values.data, offset + indices[i])}`
      : `≈ ${roughly(heights[i])} (overview)`;
    const place = `(${roughly(x)}, ${roughly(y)})`;
    const where = given ? ` at ${place}` : '';
    return hasCoordinates({ role })
      ? `${place} ${value}`
      : `${subscript(row, column)} ${value}${where}`;
  };
  const shapeOf = (kind: Shape['kind'], vertices: number[]): Shape => {
    const xyz = new Float64Array(3 * vertices.length);
    vertices.forEach((vertex, i) => xyz.set(pointOf(vertex), 3 * i));
    const paint = color === 'auto' ? undefined : color;
    return {
      kind,
      xyz,
      columns: field.columns,
      color: paint,
      describe: i => describe(vertices[i]),
      elements: values.data && { at: i => cellAt(...cellOf(vertices[i])), within }
    };
  };
  const all = [...indices.keys()];
  const grid = heights.subarray(0, count);
  const alone = all.filter(
    i => Number.isFinite(heights[i]) && (i >= count || isAlone(grid, field.columns, i))
  );
  const shapes = [shapeOf('mesh', all.slice(0, count)), shapeOf('dots', alone)];
  const size = [count / field.columns, field.columns];
  if (count < rows * columns || !values.data) {
    const kept = `${size.join('×')} of ${rows}×${columns} values, with the extremes`;
    notes.push(values.data ? `showing ${kept}` : `overview: ${kept}`);
  }
  const holes = nonFinite(snapshot);
  notes.push(...(holes ? [`${holes}, left as holes`] : []));
  const drawing = drawShapes(shapes, notes, function* () {
    const levels = yield* values.data
      ? levelsOf(snapshot, options)
      : levelsOf(localSnapshot('float64', size, grid, { extent }));
    return yield* topView(shapes.slice(0, 1), notes, levels);
  });
  const suffix = partSuffix(snapshot, options);
  return { ...drawing, keys: drawing.keys.map(key => ({ ...key, suffix })) };
}

/** The level lines of a matrix, at its coordinates. */
export function* levelsOf(
  snapshot: Snapshot,
  options: Partial<SurfaceOptions> = {}
): Task<Drawing> {
  const drawing = yield* contour.chart!.prepare(snapshot, { ...contour.defaults, ...options }, {});
  return placed(drawing, snapshot, options);
}
