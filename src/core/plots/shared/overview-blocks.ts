import { Numbers } from '../../data/numbers';
import type { Arrays } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { gridOf } from '../../draw/raster/downsample';
import { buildMipmap, type MipLevel } from '../../draw/raster/mipmap';
import type { Plane } from '../../transform/slice';
import { blockReader } from './cells';
import type { Drawing } from './drawing';

/** Whether `cells` has one number for each block of a plane, and `block` is the size of those. */
export function holdsBlocks({ block, cells }: Arrays, { rows, columns }: Plane): boolean {
  if (block?.length !== 2 || !block.every(side => Number.isInteger(side) && side >= 1)) {
    return false;
  }
  const [down, across] = gridOf([rows, columns], block);
  return cells?.length === down * across;
}

/** Draws stored blocks for a heatmap or a sparsity plot. `shows` names what a block holds. */
export function* viewBlocks(
  { block, cells }: Arrays,
  plane: Plane,
  shows: string,
  describe: (value: number) => string
): Task<{ levels: MipLevel[]; note: string; read: Drawing['read'] }> {
  const [down, across] = gridOf([plane.rows, plane.columns], block);
  const levels = (yield* buildMipmap(Numbers.of('float64', cells), down, across)).map(
    (level): MipLevel => ({
      ...level,
      block: [level.block[0] * block[0], level.block[1] * block[1]]
    })
  );
  const single = block[0] * block[1] === 1;
  return {
    levels,
    note: `overview: ${single ? 'only what is shown is stored' : `each block of ${block.join('×')} shows ${shows}`}`,
    read: blockReader(plane, block, (place, i, j) => ({
      text: `${place} ${describe(cells[i * across + j])} (overview)`
    }))
  };
}
