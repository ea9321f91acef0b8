import { groupBlocks } from '../core/inspect/client/blocks';
import type { Program } from '../core/inspect/client/program';
import { planWatched } from '../core/inspect/client/watched';
import type { Entries } from './protocol';

/** For each watch of the cell that has just ended, how to copy its variable, or null. */
export function findWatched(
  program: Program,
  { watches }: Entries['findWatched']['args']
): Promise<Entries['findWatched']['body']> {
  return program.whenStill(async context => {
    const plans = [];
    for (const watched of watches) {
      const plan = await planWatched(context, watched);
      const request = plan && { ...plan.request, blocks: groupBlocks(plan.request.blocks) };
      plans.push(request ? { ...plan, request } : null);
    }
    return { epoch: context.moment.epoch, plans };
  });
}
