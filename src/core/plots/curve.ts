import { formatValue } from '../format';
import { Numbers } from '../math/numbers';
import type { Task } from '../math/task';
import type { Snapshot } from '../snapshot';
import { blank, denseRank, EMPTY, OVERVIEW, WAITING } from './common';
import { asCurve, drawBounds, drawPoints } from './points';
import { curveReducer } from './reduced/curve';
import type { Drawing, PlotType } from './type';

export const curve: PlotType = {
  id: 'curve',
  label: 'Curve',
  session: 'curve',
  defaults: {},
  accepts: outline => !!outline.role && denseRank(outline) === 2 && outline.shape[1] === 2,
  chart: {
    frame: {
      id: 'plane',
      shared: true,
      x: { padding: 0.02, wheel: true },
      y: { padding: 0.05, wheel: true }
    },
    prepare
  },
  reducer: curveReducer
};

function* prepare(snapshot: Snapshot): Task<Drawing> {
  const { dtype, shape } = snapshot;
  const { data, overview } = snapshot.values;
  if (!shape[0]) {
    return blank(EMPTY);
  }
  if (!data) {
    // A block that spans both columns mixes x with y.
    return overview?.block[1] === 1
      ? asCurve(snapshot, yield* drawBounds(overview.min, overview.max), OVERVIEW)
      : blank(WAITING);
  }
  const describe = (index: number) =>
    `[${index}] = (${[0, 1].map(side => formatValue(dtype, data, 2 * index + side)).join(', ')})`;
  return asCurve(snapshot, yield* drawPoints(Numbers.of(dtype, data), describe));
}
