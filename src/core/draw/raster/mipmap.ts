import { Numbers, valueOfFlags } from '../../data/numbers';
import { CHUNK, type Task } from '../../data/task';
import { addBlocks, addValues, emptyBlocks, type Blocks } from '../lines/pyramid';

/** A matrix at one resolution: its own cells, or the extremes of blocks of them. */
export interface MipLevel {
  /** Cells of the matrix per block, as rows and columns. */
  block: readonly [number, number];
  rows: number;
  columns: number;
  source: { cells: Numbers } | Blocks;
  /** Set if each block keeps only its value farthest from this one. */
  around?: number;
}

/** Finer levels would take more memory than the matrix itself. */
const MAX_BLOCKS = 1 << 21;
/** A level with this few blocks is quick enough to draw in every frame. */
const MIN_BLOCKS = 1 << 16;

/** A matrix at ever coarser resolutions, finest first. */
export function* buildMipmap(cells: Numbers, rows: number, columns: number): Task<MipLevel[]> {
  let level: MipLevel = { block: [1, 1], rows, columns, source: { cells } };
  const levels = [level];
  while (level.rows * level.columns > MIN_BLOCKS) {
    level = yield* downsampleLevel(level);
    levels.push(level);
  }
  return levels;
}

/**
 * The extremes of the smallest blocks take over half as much memory as the matrix. This keeps the
 * one of each pair that a linear colour scale shows.
 */
export function* compactMipmap(levels: readonly MipLevel[], around: number): Task<MipLevel[]> {
  const [cells, fine, ...coarse] = levels;
  if (!fine || 'cells' in fine.source || fine.block[0] * fine.block[1] > 4) {
    return [...levels];
  }
  const { source } = fine;
  const values = new Float64Array(source.min.length);
  for (let start = 0; start < values.length; start += CHUNK) {
    fillOutliers(values, source, around, start, Math.min(start + CHUNK, values.length));
    yield;
  }
  return [cells, { ...fine, source: { cells: Numbers.of('float64', values) }, around }, ...coarse];
}

/** Of each block, a value that is not finite, or else the one farthest from `around`. */
export function fillOutliers(
  values: Float64Array | Float32Array,
  { min, max, flags }: Blocks,
  around: number,
  from = 0,
  to = values.length
): void {
  for (let i = from; i < to; i++) {
    if (flags[i]) {
      values[i] = valueOfFlags(flags[i]);
    } else {
      values[i] = max[i] - around >= around - min[i] ? max[i] : min[i];
    }
  }
}

/** Estimates the mean logarithm of the positive values. Golden-ratio sampling avoids aliasing. */
export function meanLogarithm([{ rows, columns, source }]: readonly MipLevel[]): number {
  const logarithms = Array.from({ length: 1024 }, (_, i) => {
    const at = Math.floor(((i * 0.6180339887) % 1) * rows * columns);
    return Math.log('cells' in source ? source.cells.at(at) : source.max[at]);
  }).filter(Number.isFinite);
  return logarithms.reduce((sum, each) => sum + each / logarithms.length, 0);
}

function* downsampleLevel(finer: MipLevel): Task<MipLevel> {
  let { rows, columns } = finer;
  let [down, across] = [0, 0];
  // Only the long side of a thin matrix shrinks, because the screen resolves the short one.
  do {
    const [tall, wide] = [rows * 2 > columns, columns * 2 > rows];
    [rows, down] = tall ? [Math.ceil(rows / 2), down + 1] : [rows, down];
    [columns, across] = wide ? [Math.ceil(columns / 2), across + 1] : [columns, across];
  } while (rows * columns > MAX_BLOCKS);

  const blocks = emptyBlocks(rows * columns);
  const scratch = new Float64Array(Math.min(CHUNK, finer.columns));
  const { source } = finer;
  let work = 0;
  for (let row = 0; row < finer.rows; row++) {
    const base = (row >> down) * columns;
    for (let start = 0; start < finer.columns; start += CHUNK) {
      const count = Math.min(CHUNK, finer.columns - start);
      const from = row * finer.columns + start;
      if ('cells' in source) {
        addValues(blocks, base, start, across, source.cells.read(from, count, scratch));
      } else {
        addBlocks(blocks, base + (start >> across), across, source, from, count);
      }
      if ((work += count + 16) >= CHUNK) {
        work = 0;
        yield;
      }
    }
  }
  const block = [finer.block[0] << down, finer.block[1] << across] as const;
  return { block, rows, columns, source: blocks };
}
