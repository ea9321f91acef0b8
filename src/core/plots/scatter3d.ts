import { isComplex } from '../data/dtype';
import { formatValue, grouped } from '../data/number-format';
import { Numbers } from '../data/numbers';
import { clip, spread } from '../data/selection';
import { hasCoordinates, type Arrays, type Outline, type Snapshot } from '../data/snapshot';
import { finish } from '../data/task';
import {
  coordinatesOf,
  decimateCloud,
  MOST_DOTS,
  MOST_JOINED,
  type PointCloud
} from '../draw/3d/point-cloud';
import type { Shape } from '../draw/3d/shape';
import { blankIfNoData, denseRank, nonFinite } from './shared/common';
import type { Drawing } from './shared/drawing';
import { COLOR_CONTROL, drawShapes, FRAME_3D } from './shared/drawing-3d';
import { roughly } from './shared/overview';
import { pointBlock } from './shared/pairs';
import type { PlotType } from './shared/type';

type ScatterOptions = { join: boolean; color: string };

/** An index and three coordinates. */
export const POINT_BYTES = 28;
/** A longer path is a line alone, since its dots would hide it. */
const MOST_MARKED = 300;

export const scatter3d: PlotType<ScatterOptions> = {
  id: 'scatter3d',
  label: '3-D Scatter',
  session: 'surface',
  defaults: { join: false, color: 'auto' },
  controls: {
    join: { kind: 'boolean', label: 'Join points', hint: 'Draws a line through them, in order.' },
    color: COLOR_CONTROL
  },
  accepts: isTriples,
  chart: {
    frame: FRAME_3D,
    *prepare(snapshot, options) {
      const { join } = options;
      return (
        blankIfNoData(snapshot) ??
        draw(snapshot, options, yield* decimateCloud(triplesOf(snapshot), mostFor(join), join))
      );
    }
  },
  reducer: {
    reduce(snapshot, { join }, bytes): Arrays {
      const most = Math.min(mostFor(join), bytes / POINT_BYTES);
      return { ...finish(decimateCloud(triplesOf(snapshot), most, join)) };
    },
    holds: (_, __, arrays) => holdsCloud(arrays),
    *prepare(snapshot, options, arrays) {
      yield;
      return draw(snapshot, options, arrays as unknown as PointCloud);
    }
  }
};

function mostFor(join: boolean): number {
  return join ? MOST_JOINED : MOST_DOTS;
}

export function isTriples(outline: Outline): boolean {
  const { shape, role, dtype } = outline;
  return (
    denseRank(outline) === 2 && shape.includes(3) && !hasCoordinates({ role }) && !isComplex(dtype)
  );
}

export function triplesOf({ dtype, shape, values }: Snapshot): Numbers[] {
  return coordinatesOf(Numbers.of(dtype, values.data!), shape);
}

export function holdsCloud({ indices, xyz, joinable }: Arrays): boolean {
  return (
    !!joinable &&
    indices instanceof Int32Array &&
    xyz instanceof Float64Array &&
    xyz.length === 3 * indices.length
  );
}

/** The points as dots, and any notes about them. */
export function dotsOf(
  snapshot: Snapshot,
  { indices, xyz }: PointCloud,
  color: string
): { dots: Shape; notes: string[] } {
  const { dtype, shape, values } = snapshot;
  const byRow = shape[1] === 3;
  const count = shape[byRow ? 0 : 1];
  const describe = (i: number) => {
    const index = indices[i];
    const parts = [0, 1, 2].map(k =>
      values.data
        ? formatValue(dtype, values.data, byRow ? 3 * index + k : k * count + index)
        : roughly(xyz[3 * i + k])
    );
    const value = values.data ? `= (${parts.join(', ')})` : `≈ (${parts.join(', ')}), overview`;
    return `[${byRow ? index : `:, ${index}`}] ${value}`;
  };
  const elements: Shape['elements'] = values.data && {
    at: i => pointBlock(indices[i], 3, byRow),
    within: block => {
      const inside = clip(block, shape[0], shape[1]);
      const chosen = inside ? spread(byRow ? inside.rows : inside.columns, MOST_MARKED) : [];
      const sides = triplesOf(snapshot);
      return chosen.flatMap(index => sides.map(side => side.at(index)));
    }
  };
  // The palette's second colour, since its first is lost on the default colour map.
  const paint = color === 'auto' ? 1 : color;
  const dots: Shape = { kind: 'dots', xyz, color: paint, describe, elements };
  const kept = `${grouped(indices.length)} of ${grouped(count)} points, with the extremes`;
  const holes = nonFinite(snapshot);
  const notes = [
    ...(!values.data ? [`overview: ${kept}`] : indices.length < count ? [`showing ${kept}`] : []),
    ...(holes ? [`${holes}; points that have one are left out`] : [])
  ];
  return { dots, notes };
}

function draw(snapshot: Snapshot, { join, color }: ScatterOptions, cloud: PointCloud): Drawing {
  const { dots, notes } = dotsOf(snapshot, cloud, color);
  const { xyz } = cloud;
  const isGap = (i: number) =>
    !Number.isFinite(xyz[3 * i] * 0 + xyz[3 * i + 1] * 0 + xyz[3 * i + 2]);
  const vertices = [...cloud.indices.keys()];
  let shapes = [dots];
  if (join && !cloud.joinable[0]) {
    notes.push('not joined, since it has too many gaps');
  } else if (join) {
    // A point between two gaps has no line to show it.
    const marked = vertices.filter(
      i => !isGap(i) && (vertices.length <= MOST_MARKED || (isGap(i - 1) && isGap(i + 1)))
    );
    shapes = [
      { ...dots, kind: 'line' },
      {
        ...dots,
        xyz: Float64Array.from(marked.flatMap(i => [...xyz.subarray(3 * i, 3 * i + 3)])),
        describe: i => dots.describe(marked[i]),
        elements: dots.elements && { ...dots.elements, at: i => dots.elements!.at(marked[i]) }
      }
    ];
  }
  return drawShapes(shapes, notes);
}
