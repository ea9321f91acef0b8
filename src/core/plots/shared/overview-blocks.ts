import { Numbers } from '../../data/numbers';
import { extentOf } from '../../data/range';
import type { Arrays } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { gridOf } from '../../draw/raster/downsample';
import { buildMipmap, type MipLevel } from '../../draw/raster/mipmap';
import type { Plane } from '../../transform/slice';
import type { Drawing } from './drawing';
import { spanText } from './overview';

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
  { rows, columns, subscript }: Plane,
  shows: string,
  describe: (value: number) => string
): Task<{ levels: MipLevel[]; note: string; read: Drawing['read'] }> {
  const [down, across] = gridOf([rows, columns], block);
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
    read: (view, x, y) => {
      const [row, column] = [Math.round(view.y.value(y ?? NaN)), Math.round(view.x.value(x))];
      if (!(row >= 0 && row < rows && column >= 0 && column < columns)) {
        return undefined;
      }
      const [i, j] = [Math.floor(row / block[0]), Math.floor(column / block[1])];
      const [top, left] = [i * block[0], j * block[1]];
      const [bottom, right] = [Math.min(rows, top + block[0]), Math.min(columns, left + block[1])];
      const wide = extentOf([left, right].map(at => view.x.pixel(at - 0.5)));
      const tall = extentOf([top, bottom].map(at => view.y.pixel(at - 0.5)));
      const place = subscript(spanText(top, bottom), spanText(left, right));
      return {
        text: `${place} ${describe(cells[i * across + j])} (overview)`,
        distance: 0,
        box: { x: wide.min, y: tall.min, width: wide.max - wide.min, height: tall.max - tall.min }
      };
    }
  };
}
