/** What the types of the Curve session share. */
import { isComplex } from '../../data/dtype';
import type { Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { blank, EMPTY, nonFinite, OVERVIEW, WAITING } from './common';
import type { Controls } from './controls';
import type { Drawing } from './drawing';
import { pairsOf, pointCount, rangeNotes, type Pairs, type ParameterRange } from './pairs';
import { drawBounds, type Style, type UnlabelledDrawing } from './points';
import { colorOf, POINT_CONTROLS, POINT_STYLE, type PointStyle } from './style';
import type { Frame } from './type';

export type CurveOptions = PointStyle & { parameter: ParameterRange };

export const CURVE_DEFAULTS: CurveOptions = { ...POINT_STYLE, parameter: null };

export const CURVE_CONTROLS: Controls<CurveOptions> = {
  ...POINT_CONTROLS,
  parameter: {
    kind: 'range',
    label: 'Parameter range',
    hint: 'Draws only these indices, or these values of t in y vs x by t.'
  }
};

export const CURVE_FRAME: Frame = {
  id: 'plane',
  shared: true,
  ghosts: true,
  x: { padding: 0.02, wheel: true },
  y: { padding: 0.05, wheel: true }
};

/** Calls `draw` once the data has arrived. Until then it shows the overview's bounding boxes. */
export function* prepareCurve(
  snapshot: Snapshot,
  options: CurveOptions,
  draw: (pairs: Pairs) => Task<Drawing>
): Task<Drawing> {
  const { data, overview } = snapshot.values;
  if (!pointCount(snapshot)) {
    return blank(EMPTY);
  }
  if (data) {
    return yield* draw(yield* pairsOf(snapshot, options.parameter));
  }
  // A block that spans both columns mixes x with y.
  if (overview?.block[1] !== 1 || snapshot.shape[1] !== 2 || options.parameter) {
    return blank(WAITING);
  }
  const bounds = yield* drawBounds(overview.min, overview.max, colorOf(options), 1.25);
  return asCurve(snapshot, options, bounds, OVERVIEW);
}

/** Adds the legend entry and the notes that all curve types share. */
export function asCurve(
  snapshot: Snapshot,
  options: CurveOptions & Style,
  drawing: UnlabelledDrawing,
  ...notes: string[]
): Drawing {
  const { dtype, role } = snapshot;
  const yRange = options.parameter ? undefined : snapshot.yRange;
  const holes = nonFinite(snapshot);
  // The gaps of a function were put there by the sampler, so their count says nothing.
  const gaps =
    role === 'function'
      ? 'gaps mark where it jumps or is not finite'
      : `${holes}, ${options.steps ? 'left as gaps' : 'left out'}`;
  return {
    ...drawing,
    y: yRange ? { ...drawing.y, min: yRange[0], max: yRange[1] } : drawing.y,
    keys: [{ suffix: isComplex(dtype) ? ' (imaginary vs real)' : '', colors: [colorOf(options)] }],
    notes: [
      ...notes,
      ...rangeNotes(snapshot, options.parameter),
      ...(holes ? [gaps] : []),
      ...(yRange ? ['the largest values are out of view'] : [])
    ]
  };
}
