import type { Numbers } from '../../data/numbers';
import { eachPoint, extentsOf } from '../../data/points';
import type { Extent } from '../../data/range';
import type { Task } from '../../data/task';

/** A subset of the points that keeps their order and their outline. */
export interface PointCloud {
  indices: Int32Array;
  xyz: Float64Array;
  /** One flag: whether a line through them would follow the path, and leave its gaps open. */
  joinable: Uint8Array;
}

export const MOST_DOTS = 50_000;
export const MOST_JOINED = 120_000;

/** The x, y and z of an Nx3 or a 3xN matrix. In a 3x3 one, each row is a point. */
export function coordinatesOf(numbers: Numbers, shape: readonly number[]): Numbers[] {
  const count = numbers.length / 3;
  return [0, 1, 2].map(k =>
    shape[1] === 3 ? numbers.slice(k, count, 3) : numbers.slice(k * count, count)
  );
}

/** All the points, or about `most` of them. */
export function* decimateCloud(
  coordinates: readonly Numbers[],
  most: number,
  joined: boolean
): Task<PointCloud> {
  const { length } = coordinates[0];
  const kept = new Uint8Array(length).fill(length <= most ? 1 : 0);
  let joinable = true;
  if (length > most) {
    const extents = yield* extentsOf(coordinates);
    const room = Math.max(most, 16);
    joinable = joined && (yield* keepPathExtremes(coordinates, extents, room, kept));
    if (!joinable) {
      yield* keepSample(coordinates, extents, room, kept.fill(0));
    }
  }
  const found: number[] = [];
  kept.forEach((keep, i) => keep && found.push(i));
  const xyz = new Float64Array(3 * found.length);
  return {
    joinable: Uint8Array.of(Number(joinable)),
    indices: Int32Array.from(found),
    xyz: xyz.map((_, i) => coordinates[i % 3].at(found[Math.floor(i / 3)]))
  };
}

/** The points that lie furthest along each axis, either way. */
class Extremes {
  readonly indices = new Int32Array(6);
  private readonly reach = new Float64Array(6).fill(-Infinity);

  add(index: number, x: number, y: number, z: number): void {
    for (let k = 0; k < 6; k++) {
      const value = (k < 2 ? x : k < 4 ? y : z) * (k % 2 ? 1 : -1);
      if (value > this.reach[k]) {
        this.reach[k] = value;
        this.indices[k] = index;
      }
    }
  }

  flush(kept: Uint8Array): void {
    if (this.reach[0] > -Infinity) {
      this.indices.forEach(index => (kept[index] = 1));
    }
    this.reach.fill(-Infinity);
  }
}

/** An even sample shows the density, and one point for each cell of a grid shows the outliers. */
function* keepSample(
  coordinates: readonly Numbers[],
  extents: readonly Extent[],
  most: number,
  kept: Uint8Array
): Task<void> {
  const side = Math.floor(Math.cbrt(most / 4));
  const taken = new Uint8Array(side ** 3);
  const share = (most - taken.length - 6) / kept.length;
  const cell = (at: number) => Math.min(side - 1, Math.floor(at * side));
  const extremes = new Extremes();
  yield* eachPoint(coordinates, extents, (i, x, y, z) => {
    const at = (cell(x) * side + cell(y)) * side + cell(z);
    // Golden-ratio sampling, since a fixed stride would alias with the rows of a grid.
    kept[i] = !taken[at] || (i * 0.6180339887498949) % 1 < share ? 1 : 0;
    taken[at] = 1;
    extremes.add(i, x, y, z);
  });
  extremes.flush(kept);
}

/** Each run of a path keeps its extremes, and gaps stay open. False if there are too many gaps. */
function* keepPathExtremes(
  coordinates: readonly Numbers[],
  extents: readonly Extent[],
  most: number,
  kept: Uint8Array
): Task<boolean> {
  const extremes = new Extremes();
  // A smooth path has about two distinct extremes in a run; noise has six.
  for (let run = Math.ceil((2.5 * kept.length) / most); ; run = Math.ceil(run * 1.6)) {
    let [end, broken, last] = [0, false, -1];
    kept.fill(0);
    const visit = (i: number, x: number, y: number, z: number) => {
      if (i >= end) {
        extremes.flush(kept);
        end = i + run;
      }
      kept[i] = last < 0 || broken ? 1 : 0;
      last = i;
      broken = false;
      extremes.add(i, x, y, z);
    };
    let gaps = 0;
    yield* eachPoint(coordinates, extents, visit, i => {
      if (!broken && last >= 0) {
        kept[i] = kept[last] = 1;
        gaps++;
      }
      broken = true;
    });
    extremes.flush(kept);
    kept[Math.max(0, last)] = 1;
    if (gaps > most / 6) {
      return false;
    }
    if (kept.reduce((sum, keep) => sum + keep, 0) <= most || run >= kept.length) {
      return true;
    }
  }
}
