type Point = readonly [number, number];

const STRIPS = 128;

/** The convex hull of points in the unit square, from the outermost ones in thin strips. */
export class ConvexHull {
  /** For each side and strip, how far out its outermost point is. `places` has its x and y. */
  private readonly reach = new Float64Array(4 * STRIPS).fill(-Infinity);
  private readonly places = new Float64Array(8 * STRIPS);

  add(x: number, y: number): void {
    for (let side = 0; side < 4; side++) {
      const strip = Math.min(STRIPS - 1, Math.floor((side < 2 ? y : x) * STRIPS));
      const at = side * STRIPS + strip;
      const out = (side < 2 ? x : y) * (side % 2 ? 1 : -1);
      if (out > this.reach[at]) {
        this.reach[at] = out;
        this.places[2 * at] = x;
        this.places[2 * at + 1] = y;
      }
    }
  }

  /** The x and y of each corner, anticlockwise. */
  corners(): Float64Array {
    const points = [...this.reach]
      .flatMap((out, i): Point[] =>
        out > -Infinity ? [[this.places[2 * i], this.places[2 * i + 1]]] : []
      )
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    return Float64Array.from([...monotoneChain(points), ...monotoneChain(points.reverse())].flat());
  }
}

function monotoneChain(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    for (; kept.length > 1; kept.pop()) {
      const [[ax, ay], [bx, by]] = kept.slice(-2);
      if ((bx - ax) * (point[1] - ay) - (by - ay) * (point[0] - ax) > 1e-9) {
        break;
      }
    }
    kept.push(point);
  }
  return kept.slice(0, -1);
}

/** The least and the greatest x of a convex polygon at a height. */
export function chordOf(corners: ArrayLike<number>, y: number): [number, number] {
  let [left, right] = [Infinity, -Infinity];
  for (let i = 0; i < corners.length; i += 2) {
    const next = (i + 2) % corners.length;
    const t =
      corners[i + 1] === y ? 0 : (y - corners[i + 1]) / (corners[next + 1] - corners[i + 1]);
    if (t >= 0 && t <= 1) {
      const x = corners[i] + t * (corners[next] - corners[i]);
      [left, right] = [Math.min(left, x), Math.max(right, x)];
    }
  }
  return [left, right];
}
