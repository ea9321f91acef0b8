import type { Arrays, Snapshot } from '../../data/snapshot';
import { localSnapshot, statsFrom } from '../../data/values';
import type { Size } from '../../draw/box';
import { composeFigure, type FigurePart } from '../../edit/compose';
import { hasLooseItems, withFixedColumns } from '../../edit/fixed-columns';
import { sameJson } from '../../edit/following';
import { rectOfPlot } from '../../edit/sharing';
import type { Figure } from '../../figure/document';
import { plotTypes, typesFor } from '../../plots';
import { defaultDisplay, type Display } from '../../plots/shared/display';
import { reducedValues, type Reduction } from '../../plots/shared/reduction';
import { damaged, type StoredValue } from './format';
import { OUTPUT_LIMIT } from './limits';
import { unpack } from './pack';
import { validate } from './validate';
import type { View } from './view';

export interface Restored {
  figure: Figure;
  /** The figure, if it is more than the parts and the display settings make by themselves. */
  design?: Figure;
  /** An overview has values that are `reduced`: they have no data, and `load` rejects. */
  data: Map<string, Snapshot>;
  parts: FigurePart[];
  display: Display;
  size: Size;
  view?: View;
  dock: boolean;
  line: string;
  /** By name, the ids of the plot types that what is stored can show truthfully. */
  types: Map<string, string[]>;
}

const MAX_IMAGES = 4;

/** Throws a ScopeError with the code `damaged` or `newer`. A figure file needs `FILE_LIMIT`. */
export function restore(json: unknown, limit = OUTPUT_LIMIT): Restored {
  const stored = validate(json, limit);
  const { figure, size, dock, line } = stored;
  const display = { ...defaultDisplay, ...stored.display };
  const data = new Map(stored.data.map(value => [value.key, snapshotOf(value)]));
  const types = new Map(
    [...data].map(([key, snapshot]) => [key, typesFor(snapshot).map(({ id }) => id)])
  );
  const fitting = (key: string, id: string) => {
    const type = known(id);
    if (!types.get(key)!.includes(id)) {
      throw damaged(`a value cannot be drawn as ${id}`);
    }
    return type;
  };
  const layers = new Map<string, number>();
  for (const plot of figure.plots) {
    const { chart } = fitting(plot.data, plot.type);
    const rect = rectOfPlot(figure, plot)!;
    const colored = plot.colorScale !== undefined;
    if (!chart || !!chart.frame.colorScale !== colored || !chart.frame.space !== !rect.space) {
      throw damaged(`a ${plot.type} plot does not suit its axis rect`);
    }
    layers.set(rect.id, (layers.get(rect.id) ?? 0) + (chart.frame.shared ? 0 : 1));
    if (layers.get(rect.id)! > MAX_IMAGES) {
      throw damaged(`an axis rect has more than ${MAX_IMAGES} plots that each fill it`);
    }
  }
  stored.parts.forEach(part => fitting(part.name, part.type));
  const parts = stored.parts.map(part => ({
    ...part,
    snapshot: data.get(part.name)!,
    live: true,
    firstColor: figure.plots.find(plot => plot.data === part.name)?.firstColor
  }));
  const design = sameJson(figure, composeFigure(parts, display)) ? undefined : figure;
  return { figure, design, data, parts, display, size, dock, line, types, view: stored.view };
}

/**
 * For showing it at another size than its own. Automatic grids keep the columns that they have at
 * its own size, either `always` or if an item lies over them.
 */
export function keepColumns(restored: Restored, always = false): Restored {
  const { figure, size } = restored;
  const fixed = always || hasLooseItems(figure) ? withFixedColumns(figure, size) : figure;
  return fixed === figure ? restored : { ...restored, figure: fixed, design: fixed };
}

function known(id: string) {
  const type = plotTypes.find(candidate => candidate.id === id);
  if (!type) {
    throw damaged('it has a plot type that this version of CppScope does not know');
  }
  return type;
}

function snapshotOf(value: StoredValue): Snapshot {
  const { cppType, dtype, shape, role, extent, yRange, evaluated, notes, whole } = value;
  const about = { cppType, role, extent, yRange, evaluated, notes };
  if (!whole) {
    return overviewOf(value, about);
  }
  const sparse = value.sparse ? placesOf(value) : undefined;
  const snapshot = localSnapshot(dtype, shape, unpack(whole.values), { ...about, sparse });
  return {
    ...snapshot,
    inputs: value.inputs && new Map(value.inputs.map(input => [input.key, snapshotOf(input)])),
    digest: snapshot.digest + (whole.rows?.checksum ?? '') + (whole.columns?.checksum ?? '')
  };
}

function placesOf({ whole, shape: [height, width = 1] }: StoredValue): Snapshot['sparse'] {
  const [rows, columns] = [whole!.rows!, whole!.columns!].map(unpack) as Int32Array[];
  // Entries that repeat could each cover the whole plot, and take minutes to paint.
  const valid = rows.every(
    (row, i) =>
      (!i || (row - rows[i - 1] || columns[i] - columns[i - 1]) > 0) &&
      row >= 0 &&
      row < height &&
      columns[i] >= 0 &&
      columns[i] < width
  );
  if (!valid) {
    throw damaged('the entries of a sparse matrix are out of order, or outside it');
  }
  return { rows, columns };
}

function overviewOf(
  { dtype, shape, sparse, overview }: StoredValue,
  about: Pick<Snapshot, 'cppType' | 'notes'>
): Snapshot {
  const { stats, reductions } = overview!;
  const reduced = new Map<string, Reduction>();
  const checksums = reductions.flatMap(({ arrays }) =>
    Object.values(arrays).map(array => array.checksum)
  );
  const refusal =
    'Only an overview of this value is stored. Plot it again to get its exact values.';
  const snapshot: Snapshot = {
    ...about,
    dtype,
    shape,
    sparse: sparse ? { rows: new Int32Array(), columns: new Int32Array() } : undefined,
    stats: statsFrom(stats),
    digest: `overview ${dtype}[${shape}]${checksums.sort()}`,
    origin: { paused: false },
    values: reducedValues(refusal, reduced)
  };
  for (const { type: id, options, arrays: packed } of reductions) {
    const type = known(id);
    const arrays = Object.fromEntries(
      Object.entries(packed).map(([name, array]) => [name, unpack(array)])
    ) as Arrays;
    if (
      !type.accepts(snapshot) ||
      !type.reducer?.holds(snapshot, { ...type.defaults, ...options }, arrays)
    ) {
      throw damaged(`the overview for ${id} does not match its value`);
    }
    reduced.set(id, { options, arrays });
  }
  return snapshot;
}
