import type { Task } from '../../data/task';

/** Heights at the crossings of some rows and columns, which lie at rising coordinates. */
export interface Lattice {
  xs: readonly number[];
  ys: readonly number[];
  at(row: number, column: number): number;
}

/** `points` holds x and y in turn. A closed line ends on its first point. */
export interface Isoline {
  level: number;
  points: number[];
}

/** From `first` to `last` in steps, with `last` itself even if the last step is short. */
export function everyNth(first: number, last: number, step: number): number[] {
  const length = Math.ceil((last - first) / step) + 1;
  return Array.from({ length }, (_, i) => Math.min(last, first + i * step));
}

export function sublattice(of: Lattice, rows: number[], columns: number[]): Lattice {
  return {
    xs: columns.map(column => of.xs[column]),
    ys: rows.map(row => of.ys[row]),
    at: (row, column) => of.at(rows[row], columns[column])
  };
}

/**
 * The lines on which a lattice has each of the rising `levels`, by marching squares. A cell with a
 * corner that is not finite is a hole. Undefined if there are more than `limit` segments.
 */
export function* traceIsolines(
  lattice: Lattice,
  levels: readonly number[],
  limit = Infinity
): Task<Isoline[] | undefined> {
  const [height, width] = [lattice.ys.length, lattice.xs.length];
  // For each level, from the edge where a segment starts to the one where it ends. Point p has the
  // edge 2p along its row, and 2p + 1 along its column.
  const links = levels.map(() => new Map<number, number>());
  let [before, bands] = [new Int16Array(width), new Int16Array(width)];
  let count = 0;
  for (let row = 0; row < height; row++) {
    [before, bands] = [bands, before];
    findBands(bands, lattice, row, levels);
    for (let column = 1; row && column < width; column++) {
      const [a, b, c, d] = [before[column - 1], before[column], bands[column], bands[column - 1]];
      const [low, high] = [Math.min(a, b, c, d), Math.max(a, b, c, d)];
      for (let k = low; k >= 0 && k < high; k++, count++) {
        linkCell(links[k], lattice, row - 1, column - 1, levels[k]);
      }
    }
    if (count > limit) {
      return undefined;
    }
    if (row % 32 === 31) {
      yield;
    }
  }
  return levels.flatMap((level, k) =>
    chains(links[k]).map(edges => ({
      level,
      points: edges.flatMap(edge => crossing(lattice, edge, level))
    }))
  );
}

/** How many levels lie under each height of a row, or -1 if it is not finite. */
function findBands(bands: Int16Array, { at }: Lattice, row: number, levels: readonly number[]) {
  for (let column = 0, band = 0; column < bands.length; column++) {
    const value = at(row, column);
    while (band < levels.length && levels[band] < value) band++;
    while (band > 0 && levels[band - 1] >= value) band--;
    bands[column] = Number.isFinite(value) ? band : -1;
  }
}

/** Each segment has the higher values on the same side, so that segments join head to tail. */
function linkCell(
  links: Map<number, number>,
  { xs, at }: Lattice,
  row: number,
  column: number,
  level: number
): void {
  const point = row * xs.length + column;
  const corners = [
    at(row, column),
    at(row, column + 1),
    at(row + 1, column + 1),
    at(row + 1, column)
  ];
  const edges = [2 * point, 2 * point + 3, 2 * (point + xs.length), 2 * point + 1];
  const above = (corner: number) => corners[corner % 4] > level;
  // In a saddle, the height of the middle says which corners are joined.
  const turn = corners.reduce((sum, corner) => sum + corner / 4, 0) > level ? 3 : 1;
  for (let from = 0; from < 4; from++) {
    if (!above(from) && above(from + 1)) {
      let to = from + turn;
      while (!above(to) || above(to + 1)) to += turn;
      links.set(edges[from], edges[to % 4]);
    }
  }
}

/** Empties `links`. Open lines are traced first, so that none is entered in its middle. */
function chains(links: Map<number, number>): number[][] {
  const ends = new Set(links.values());
  const starts = [...links.keys()];
  return [...starts.filter(edge => !ends.has(edge)), ...starts].flatMap(start => {
    const edges = [start];
    for (let edge = start; links.has(edge); edge = edges[edges.length - 1]) {
      edges.push(links.get(edge)!);
      links.delete(edge);
    }
    return edges.length > 1 ? [edges] : [];
  });
}

function crossing({ xs, ys, at }: Lattice, edge: number, level: number): number[] {
  const [down, point] = [edge % 2, Math.floor(edge / 2)];
  const [row, column] = [Math.floor(point / xs.length), point % xs.length];
  const [toRow, toColumn] = [row + down, column + 1 - down];
  // Halved, since a difference can overflow.
  const [from, to] = [at(row, column) / 2, at(toRow, toColumn) / 2];
  const t = (level / 2 - from) / (to - from) || 0;
  return [xs[column] + t * (xs[toColumn] - xs[column]), ys[row] + t * (ys[toRow] - ys[row])];
}
