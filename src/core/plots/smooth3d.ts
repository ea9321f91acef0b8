import { extentOf, valueAt } from '../data/range';
import type { Arrays, Snapshot } from '../data/snapshot';
import { finish } from '../data/task';
import { localSnapshot } from '../data/values';
import { decimateCloud, MOST_DOTS, type PointCloud } from '../draw/3d/point-cloud';
import type { Shape } from '../draw/3d/shape';
import { chordOf } from '../transform/fit/convex-hull';
import { fitSurface, splineOf, type SurfaceFit } from '../transform/fit/surface';
import { dotsOf, holdsCloud, isTriples, POINT_BYTES, triplesOf } from './scatter3d';
import { blankIfNoData } from './shared/common';
import { displayControls } from './shared/display';
import type { Drawing } from './shared/drawing';
import { COLOR_CONTROL, drawShapes, FRAME_3D, topView } from './shared/drawing-3d';
import { roughly } from './shared/overview';
import type { PlotType } from './shared/type';
import { levelsOf } from './surface';

type SmoothOptions = { smoothing: number | 'auto'; color: string };

/** Vertices along each side of the fitted surface. */
const SIDE = 97;
/** More dots would hide the surface. The fit uses every point. */
const MOST_SHOWN = MOST_DOTS / 10;

export const smooth3d: PlotType<SmoothOptions> = {
  id: 'smooth3d',
  label: 'Smooth Surface',
  session: 'surface',
  defaults: { smoothing: 'auto', color: 'auto' },
  controls: { smoothing: displayControls.smoothing, color: COLOR_CONTROL },
  accepts: isTriples,
  chart: {
    frame: FRAME_3D,
    *prepare(snapshot, options) {
      return (
        blankIfNoData(snapshot) ??
        draw(
          snapshot,
          options,
          yield* decimateCloud(triplesOf(snapshot), MOST_SHOWN, false),
          yield* fitSurface(triplesOf(snapshot), options.smoothing)
        )
      );
    }
  },
  reducer: {
    costly: true,
    reduce(snapshot, { smoothing }, bytes): Arrays {
      const fit = finish(fitSurface(triplesOf(snapshot), smoothing));
      const left = bytes - (fit ? fit.coefficients.byteLength + fit.hull.byteLength : 0);
      const most = Math.min(MOST_SHOWN, left / POINT_BYTES);
      return { ...finish(decimateCloud(triplesOf(snapshot), most, false)), ...fit };
    },
    holds: (_, __, arrays) => holdsCloud(arrays) && (!arrays.frame || holdsFit(arrays)),
    *prepare(snapshot, options, arrays) {
      yield;
      const stored = arrays as unknown as PointCloud & SurfaceFit;
      return draw(snapshot, options, stored, stored.frame && stored);
    }
  }
};

function holdsFit({ frame, coefficients, hull }: Arrays): boolean {
  const side = Math.sqrt(coefficients?.length);
  return frame.length === 7 && Number.isInteger(side) && side >= 4 && hull?.length <= 1024;
}

function draw(
  snapshot: Snapshot,
  options: SmoothOptions,
  cloud: PointCloud,
  fit?: SurfaceFit
): Drawing {
  const { dots, notes } = dotsOf(snapshot, cloud, options.color);
  if (!fit) {
    notes.push('no surface, since it takes three points whose x and y are not on one line');
    return drawShapes([dots], notes);
  }
  const { frame, hull } = fit;
  const chosen = options.smoothing === 'auto' ? ', chosen by cross-validation' : '';
  notes.push(`smoothing ${roughly(frame[6])}${chosen}`);
  const spline = splineOf(fit);
  const [x, y, z] = [0, 2, 4].map(at => [frame[at], frame[at + 1]] as const);
  const pointAt = (u: number, v: number) => [
    valueAt(x, 'linear', u),
    valueAt(y, 'linear', v),
    valueAt(z, 'linear', spline(u, v))
  ];
  const steps = Array.from({ length: SIDE }, (_, i) => i / (SIDE - 1));
  // Each row spans the points' hull and no more, since a fit says nothing beyond its data.
  const { min, max } = extentOf(hull.filter((_, i) => i % 2));
  const xyz = Float64Array.from(
    steps.flatMap(step => {
      const v = valueAt([min, max], 'linear', step);
      const chord = chordOf(hull, v);
      return steps.flatMap(along => pointAt(valueAt(chord, 'linear', along), v));
    })
  );
  const describe = (i: number) =>
    ` fitted: (${[...xyz.subarray(3 * i, 3 * i + 3)].map(roughly).join(', ')})`;
  const shapes: Shape[] = [{ kind: 'mesh', xyz, columns: SIDE, describe }, dots];
  return drawShapes(shapes, notes, function* () {
    const heights = steps.flatMap(v => {
      const [left, right] = chordOf(hull, v);
      return steps.map(u => (u >= left && u <= right ? pointAt(u, v)[2] : NaN));
    });
    const grid = localSnapshot('float64', [SIDE, SIDE], Float64Array.from(heights), {
      extent: { x, y }
    });
    // The cells of this grid are not elements of the value, so they are not read out.
    return yield* topView(shapes, notes, { ...(yield* levelsOf(grid)), read: undefined });
  });
}
