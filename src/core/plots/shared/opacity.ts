import { isComplex } from '../../data/dtype';
import { formatShape } from '../../data/number-format';
import { summarize } from '../../data/numbers';
import { hasCoordinates, type Outline, type Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { indexedShading } from '../../draw/colors';
import type { Pixels } from '../../draw/marks';
import { rasterize } from '../../draw/raster/heatmap';
import type { MipLevel } from '../../draw/raster/mipmap';
import { cellsOf, type SliceOptions } from './common';
import type { Viewport } from './drawing';
import { roughly } from './overview';

export type OpacityOptions = SliceOptions & {
  /** The expression of a matrix with the opacity of each cell, or nothing. */
  opacity: string;
};

const OPAQUE = 255;

/** What stops a value from being the opacity of an array. One matrix may serve every slice. */
export function opacityMisfit({ shape }: Outline, input: Outline): string | undefined {
  if (input.sparse || hasCoordinates(input)) {
    return 'It must be a dense matrix.';
  }
  return [`${shape}`, `${shape.slice(-2)}`].includes(`${input.shape}`)
    ? undefined
    : `Its shape is ${formatShape(input.shape)}, but the heatmap needs ${formatShape(shape.slice(-2))}.`;
}

export interface Opacity {
  /** From 0 to `OPAQUE`, for each cell on show. */
  alphas: Uint8Array;
  /** The magnitude that is opaque. */
  full: number;
}

/** NaN is clear. */
export function* opacityOf(input: Snapshot, { slice }: SliceOptions): Task<Opacity> {
  const cells = cellsOf(input, { slice, part: 'magnitude' });
  const { min, max } = (yield* summarize(cells)).extent;
  const isFraction = !isComplex(input.dtype) && min >= 0 && max <= 1;
  const full = isFraction ? 1 : Math.max(-min, max, 0) || 1;
  const alphas = new Uint8Array(cells.length);
  yield* cells.scan((run, start) => {
    for (let i = 0; i < run.length; i++) {
      alphas[start + i] = Math.round(OPAQUE * Math.min(1, Math.abs(run[i]) / full));
    }
  });
  return { alphas, full };
}

export function opacityNote({ opacity }: OpacityOptions, full: number): string {
  return `opacity ${full === 1 ? `from ${opacity}` : `is |${opacity}| / ${roughly(full)}`}`;
}

const ALPHAS = indexedShading(Uint32Array.from({ length: OPAQUE + 1 }, (_, alpha) => alpha));

/** Gives each pixel the greatest opacity of the cells that it covers. */
export function fade(
  { rgba }: Pixels,
  levels: readonly MipLevel[],
  shape: readonly [number, number],
  view: Viewport
): void {
  const alphas = new Uint32Array(rasterize(levels, shape, view, ALPHAS, 0).rgba.buffer);
  for (let i = 0; i < alphas.length; i++) {
    rgba[4 * i + 3] &= alphas[i];
  }
}
