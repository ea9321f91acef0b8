/** Draws a value's history together with the snapshot that is on show. */
import { formatValue } from '../data/number-format';
import { clamp, union, type Extent } from '../data/range';
import type { Snapshot } from '../data/snapshot';
import type { Mark } from '../draw/marks';
import { positionMark, type TimeSeries, type Trend } from '../plots/over-time';
import type { Drawing, Viewport } from '../plots/shared/drawing';
import { sampleAt } from '../transform/trend';

/** What the axes and the colour scale of a plot must have room for. */
export type Limits = Readonly<Record<'x' | 'y' | 'z' | 'color', Extent>>;

/** What a plot shows of its value's history. It is never stored. */
export interface PlotHistory {
  /** Earlier snapshots to draw faded behind it, the latest first. */
  ghosts?: readonly Snapshot[];
  /** Those of the whole history, while the user holds them steady. */
  limits?: Limits;
  /** A line over time, which is drawn instead of the snapshot. */
  trend?: Trend;
  /** The plot's snapshot is the stack of this series, with a row for each time. */
  stacked?: TimeSeries;
}

/** By the key of the data. */
export type Histories = ReadonlyMap<string, PlotHistory | undefined>;

/** From the latest ghost to the earliest. */
export const GHOST_OPACITIES = [0.45, 0.3, 0.19, 0.1];

function faded(mark: Mark, opacity: number): Mark[] {
  if (mark.kind === 'dots') {
    return [{ ...mark, radius: 0.7 * mark.radius, opacity }];
  }
  return mark.kind === 'path' ? [{ ...mark, width: Math.min(mark.width, 1.3), opacity }] : [];
}

export function withGhosts(own: Drawing, ghosts: readonly Drawing[]): Drawing {
  const all = [own, ...ghosts];
  return {
    ...own,
    x: union(all.map(({ x }) => x)),
    y: union(all.map(({ y }) => y)),
    marks: view => [
      ...ghosts
        .map((ghost, age) => ghost.marks(view).flatMap(mark => faded(mark, GHOST_OPACITIES[age])))
        .reverse()
        .flat(),
      ...own.marks(view)
    ]
  };
}

export function withLimits(drawing: Drawing, limits: Limits): Drawing {
  const { x, y, color, solid } = drawing;
  return {
    ...drawing,
    x: union([x, limits.x]),
    y: union([y, limits.y]),
    color: color && { ...color, extent: union([color.extent, limits.color]) },
    solid: solid && {
      ...solid,
      z: union([solid.z, limits.z]),
      *plan() {
        return withLimits(yield* solid.plan(), limits);
      }
    }
  };
}

/** Marks the timeline's position on the heatmap of a stack, and reads out the exact values. */
export function withTimeRows(heatmap: Drawing, series: TimeSeries): Drawing {
  const { snapshots, times, instants, position } = series;
  const rowAt = (view: Viewport, y: number) =>
    sampleAt(series, clamp(Math.round(view.y.value(y)), times[0], times.at(-1)!));
  return {
    ...heatmap,
    aspect: undefined,
    marks: view => {
      const y = view.y.pixel(position);
      const points = [0, y, view.x.length, y];
      // Two tones, so that one of them shows on any colour.
      return [
        ...heatmap.marks(view),
        { kind: 'path', points, width: 1, color: '#000000' },
        { ...positionMark(points), color: '#ffffff', opacity: 1 }
      ];
    },
    read: (view, x, y = NaN) => {
      const [row, index] = [rowAt(view, y), Math.round(view.x.value(x))];
      const box = heatmap.read?.(view, x, y)?.box;
      const { dtype, shape, values } = snapshots[row] ?? {};
      if (!box || !values?.data || shape.length !== 1 || index < 0 || index >= shape[0]) {
        return undefined;
      }
      const text = `[${index}] = ${formatValue(dtype, values.data, index)} at snapshot ${times[row]}`;
      return { text, distance: 0, box };
    },
    instantAt: (view, _, y) => instants[rowAt(view, y)]
  };
}
