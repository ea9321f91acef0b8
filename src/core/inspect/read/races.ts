import { hasCode, ScopeError } from '../../data/errors';
import type { Snapshot } from '../../data/snapshot';
import type { Memory } from '../memory/memory';

const ATTEMPTS = 8;
/** For numbers that change in place, and for a reading that is slow to repeat. */
const FEW_ATTEMPTS = 3;

const CHANGING = 'Another thread is writing to it, so the values may be of different instants';

/**
 * Threads run on while the kernel is idle. This repeats a reading until the pointers and sizes that
 * it followed stayed as they were, and adds a note if a thread got in its way.
 */
export async function readDespiteThreads(
  label: string,
  newMemory: () => Memory,
  read: (memory: Memory) => Promise<Snapshot>
): Promise<Snapshot> {
  let wasMoved = false;
  for (let attempt = 1, most = ATTEMPTS; attempt <= most; attempt++) {
    const memory = newMemory();
    const snapshot = await memory.owner.during(async () => {
      const result = await readOnce(memory, read);
      wasMoved ||= !result;
      // Where a buffer has moved, numbers that differ between two copies may be freed memory.
      return !memory.unsteady || (!wasMoved && attempt >= FEW_ATTEMPTS) ? result : undefined;
    });
    if (snapshot) {
      return attempt === 1 ? snapshot : { ...snapshot, notes: [...snapshot.notes, CHANGING] };
    }
    most = memory.dependencies.few ? most : FEW_ATTEMPTS;
  }
  throw new ScopeError(
    'changed',
    `${label} kept moving or changing its size while it was read, so another thread is writing to it. Stop that thread, plot a copy that you make under its lock, or call cppscope::watch in that thread.`
  );
}

/** Undefined if a pointer or a size changed meanwhile. */
async function readOnce(
  memory: Memory,
  read: (memory: Memory) => Promise<Snapshot>
): Promise<Snapshot | undefined> {
  try {
    const snapshot = await read(memory);
    if (memory.dependencies.few || (await memory.isUnchanged())) {
      return snapshot;
    }
  } catch (error) {
    // An object that is caught in the middle of a change looks like one that is not initialized.
    const raced = hasCode(error, 'unmapped') && !(await memory.isUnchanged());
    if (!raced && !hasCode(error, 'changed')) {
      throw error;
    }
  }
  return undefined;
}
